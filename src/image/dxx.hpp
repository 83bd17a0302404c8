// D64, D71, D81, D80 and D82: bare Commodore sectors, told apart by their size and their header sector.
#pragma once

#include "base/blob.hpp"
#include "image/disk.hpp"

namespace shoebox::dxx {

Match probe(ByteView file, const Drive& drive);

/// How a run of bare sectors divides, whether it is whole, cut off or padded.
struct Shape {
  int tracks = 0;
  bool has_error_table = false;
};
Shape shape_of(ByteView body, const Drive& drive);

std::unique_ptr<Disk> open(Blob file, const Drive& drive);
Bytes build(const DiskPlan& plan);

}  // namespace shoebox::dxx
