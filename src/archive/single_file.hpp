// The base of the formats that wrap exactly one Commodore file.
#pragma once

#include "machine/commodore/files.hpp"
#include "machine/commodore/screen.hpp"

namespace shoebox {

class SingleFile : public Archive {
 public:
  SingleFile(const VolumeKind& kind, Bytes file) : bytes_(std::move(file)), kind_(kind) {}

  const VolumeKind& kind() const override { return kind_; }
  Bytes save() const override { return bytes_; }
  Listing list() const override;
  Content read(const Entry& /*entry*/) const override { return content(); }
  Screen screen(const Listing& listing, LetterCase letters) const override {
    return commodore_screen(listing, letters);
  }
  std::optional<File> payload() const override { return content().file; }

 protected:
  virtual Content content() const = 0;

  Bytes bytes_;

 private:
  const VolumeKind& kind_;
};

}  // namespace shoebox
