// A run of one disk's sectors as a disk of another drive: a partition.
#pragma once

#include "image/disk.hpp"

namespace shoebox {

class Window final : public Disk {
 public:
  /// The sectors from the index `first` on must exist.
  Window(std::shared_ptr<Disk> outer, std::size_t first, Geometry geometry)
      : outer_(std::move(outer)), first_(first), geometry_(std::move(geometry)) {}

  const Geometry& geometry() const override { return geometry_; }
  ByteView read(Address at) const override { return outer_->read(outside(at)); }
  Status status(Address at) const override { return outer_->status(outside(at)); }
  Bytes save() const override { return outer_->save(); }
  void describe(Value& facts) const override { describe_shape(facts); }

  const Geometry& outer_geometry() const { return outer_->geometry(); }
  std::size_t first() const { return first_; }
  Address outside(Address at) const { return outer_geometry().address(first_ + geometry_.index(at)); }

 private:
  void replace(Address at, ByteView data, Write extent) override { outer_->write(outside(at), data, extent); }

  std::shared_ptr<Disk> outer_;
  std::size_t first_;
  Geometry geometry_;
};

}  // namespace shoebox
