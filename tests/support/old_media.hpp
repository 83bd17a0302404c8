// Small images of the formats that Shoebox does not write.
#pragma once

#include "support/images.hpp"

namespace shoebox::test {

/// With the program ONE.
Bytes ark_archive();
/// With ONE and TWO.
Bytes lbr_archive();
/// Tracks 13 to 18 of a 1541 disk.
Bytes sixpack_third_part(const Medium& disk);
/// The pulses of a Turbo Tape file, as a TAP has them.
Bytes turbo_recording(const std::string& name, const Bytes& program);
/// For the C64, with READ.ME, and A under user 3. Its Commodore directory is empty, and its BAM calls the volume free.
Bytes cpm_disk();

}  // namespace shoebox::test
