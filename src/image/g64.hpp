// G64: the bits of each 1541 track and half track.
#pragma once

#include "image/disk.hpp"

namespace shoebox::g64 {

Match probe(ByteView file);
/// G71, which has a second side.
Match probe_two_sided(ByteView file);
Bytes build_two_sided(const DiskPlan& plan, const Source& source);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);

}  // namespace shoebox::g64
