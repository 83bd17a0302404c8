// Writing an image whole or not at all: to a temporary file beside it, flushed, and then renamed over it.
#pragma once

#include <functional>

#include "host/file.hpp"

namespace shoebox::host {

/// Told before each step of a write. Tests throw or die in it to prove that every step can fail safely.
enum class WriteStep : std::uint8_t { create, write, flush, rename };
using WriteObserver = std::function<void(WriteStep)>;

/// An existing file, locked against other edits from before it is read until it has been replaced.
class LockedFile {
 public:
  /// Waits for the lock. Follows symbolic links, so that they are written through.
  explicit LockedFile(const std::string& path);

  Bytes read() const { return read_all(file_); }
  /// Refuses a read-only file.
  void require_writable() const;
  /// Keeps the file's mode and, where the system allows, its owner.
  void replace(ByteView bytes, const WriteObserver& observer = nullptr) const;
  /// Saves `bytes` beside the file under a name that is not taken, and returns its path.
  std::string back_up(ByteView bytes) const;

 private:
  std::string path_;
  Descriptor file_;
};

/// Makes a file. One that exists is refused, or with `force` replaced. "-" is standard output.
void write_new_file(const std::string& path, ByteView bytes, bool force);

/// Waits for the lock on a file that is changed in place, making an empty one if there is none.
Descriptor lock_or_create(const std::string& path);

/// Refuses at once what `write_new_file` would refuse later.
void require_absent(const std::string& path, bool force);

}  // namespace shoebox::host
