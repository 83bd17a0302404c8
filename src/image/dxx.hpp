// D64, D71, D81, D80 and D82: bare Commodore sectors, told apart by their size and their header sector.
#pragma once

#include "base/blob.hpp"
#include "image/disk.hpp"

namespace shoebox::dxx {

Match probe(ByteView file, const Drive& drive);

// A CMD floppy is signed in its last track, which a D81 of the same size is not.
inline constexpr int cmd_system_sector = 5;
inline constexpr std::size_t cmd_signature_at = 0xF0;
inline constexpr std::string_view cmd_signature = "CMD FD SERIES   ";
Match probe_floppy_of_cmd(ByteView file, const Drive& drive);

/// DNP: one of CMD's native partitions, whose BAM says how long it is.
Match probe_native(ByteView file);
std::unique_ptr<Disk> open_native(Blob file);

/// How a run of bare sectors divides, whether it is whole, cut off or padded.
struct Shape {
  int tracks = 0;
  bool has_error_table = false;
};
Shape shape_of(ByteView body, const Drive& drive);

std::unique_ptr<Disk> open(Blob file, const Drive& drive);
Bytes build(const DiskPlan& plan);

}  // namespace shoebox::dxx
