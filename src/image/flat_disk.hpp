// Sectors end to end, perhaps after a header and before an error table: the body of Dxx, X64 and ORICDISK.
#pragma once

#include "image/disk.hpp"

namespace shoebox {

class FlatDisk : public Disk {
 public:
  /// The file may end early, or go on after the error table.
  FlatDisk(Blob file, std::size_t header_size, Geometry geometry, bool has_error_table);

  const Geometry& geometry() const override { return geometry_; }
  ByteView read(Address at) const override;
  Status status(Address at) const override;
  void replace(Address at, ByteView data, Write extent) override;
  ByteView error_bytes() const override { return swapped_ ? ByteView() : stored_errors(); }
  /// For an image in which the halves of each track, which are a 1581's sides, have changed places.
  void swap_sides() { swapped_ = true; }
  void read_ahead() const override;

  Bytes save() const override { return file_.view().bytes(); }
  void describe(Value& facts) const override;
  Findings findings() const override;
  Losses extras() const override;
  std::vector<Piece> pieces_to_keep() const override { return {{"the bytes after the last sector", trailing()}}; }

 protected:
  ByteView header() const { return file_.view().clip(0, header_size_); }
  std::span<Byte> writable_header() { return std::span(file_.writable()).first(header_size_); }

 private:
  std::size_t index(Address at) const;
  std::size_t offset(Address at) const { return header_size_ + index(at) * sector_size; }
  ByteView stored_errors() const { return file_.view().clip(sectors_end(), error_count_); }
  std::size_t sectors_end() const { return header_size_ + geometry_.sector_count() * sector_size; }
  ByteView trailing() const { return file_.view().clip(sectors_end() + error_count_); }

  Blob file_;
  std::size_t header_size_;
  Geometry geometry_;
  std::size_t error_count_ = 0;
  bool swapped_ = false;
};

/// The plan's sectors in image order.
Bytes flat_sectors(const DiskPlan& plan);

/// The plan's error table: the source's own bytes where it has some, and nothing if it needs none.
Bytes error_table(const DiskPlan& plan);

}  // namespace shoebox
