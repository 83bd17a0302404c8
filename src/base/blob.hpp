#pragma once

#include <memory>

#include "base/bytes.hpp"

namespace shoebox {

/// A file's bytes: its own, or borrowed from the host until they are first changed. Listing a disk touches three of
/// its sectors, so copying the rest would be most of the work.
class Blob {
 public:
  Blob(Bytes bytes) : own_(std::move(bytes)) {}
  /// `lender` keeps the bytes alive.
  Blob(ByteView borrowed, std::shared_ptr<const void> lender) : borrowed_(borrowed), lender_(std::move(lender)) {}

  ByteView view() const { return borrowed_.empty() ? ByteView(own_) : borrowed_; }
  Bytes& writable() {
    if (!borrowed_.empty()) own_ = std::exchange(borrowed_, {}).bytes();
    return own_;
  }
  Bytes take() { return std::move(writable()); }

 private:
  Bytes own_;
  ByteView borrowed_;
  std::shared_ptr<const void> lender_;
};

}  // namespace shoebox
