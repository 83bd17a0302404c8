// X64: a 64-byte header before any Commodore sector image.
#pragma once

#include "image/disk.hpp"

namespace shoebox::x64 {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);

}  // namespace shoebox::x64
