// X64: a 64-byte header before any Commodore sector image.
#pragma once

#include "image/disk.hpp"

namespace shoebox::x64 {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Services& services);
Bytes build(const DiskPlan& plan, const Services& services);

}  // namespace shoebox::x64
