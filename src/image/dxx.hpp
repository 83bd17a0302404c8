// D64, D71, D81, D80 and D82: bare Commodore sectors, told apart by their size and their header sector.
#pragma once

#include "image/disk.hpp"

namespace shoebox::dxx {

Match probe(ByteView file, Mechanism mechanism);

/// How a run of bare sectors divides, whether it is whole, cut off or padded.
struct Shape {
  int tracks = 0;
  bool has_error_table = false;
};
Shape shape_of(ByteView body, Mechanism mechanism);

std::unique_ptr<Disk> open(Blob file, Mechanism mechanism);
Bytes build(const DiskPlan& plan);

}  // namespace shoebox::dxx
