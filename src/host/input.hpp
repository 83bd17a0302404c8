#pragma once

#include <memory>

#include "host/file.hpp"

namespace shoebox::host {

/// A file to read: on the host, or already unpacked into memory. Copies share it.
class Input {
 public:
  Input(std::string name, Bytes bytes);
  /// Takes a pipe into memory, since an archive must be read more than once.
  static Input open(const std::string& path);

  const std::string& name() const { return name_; }
  std::uint64_t size() const { return size_; }

  /// Fills as much of the buffer as there is from the offset on. Refuses a file that has shrunk.
  std::size_t read(std::uint64_t offset, std::span<Byte> buffer) const;
  Bytes read(std::uint64_t offset, std::size_t count) const;
  /// All of it. Refuses more than the largest image. Unless there are copies, the input is empty afterwards.
  Bytes take_bytes();

 private:
  Input() = default;

  std::string name_;
  std::uint64_t size_ = 0;
  std::shared_ptr<sys::File> file_;
  std::shared_ptr<Bytes> bytes_;
};

}  // namespace shoebox::host
