// G64: the bits of each 1541 track and half track.
#pragma once

#include "image/disk.hpp"

namespace shoebox::g64 {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Services& services);
Bytes build(const DiskPlan& plan, const Services& services);

}  // namespace shoebox::g64
