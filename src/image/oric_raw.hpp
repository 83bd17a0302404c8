// ORICDISK: plain sectors after a header.
#pragma once

#include "image/disk.hpp"

namespace shoebox::oric_raw {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);

}  // namespace shoebox::oric_raw
