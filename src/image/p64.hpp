// P64: the flux pulses of each 1541 track and half track, in range-coded chunks.
#pragma once

#include "image/disk.hpp"

namespace shoebox::p64 {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);

}  // namespace shoebox::p64
