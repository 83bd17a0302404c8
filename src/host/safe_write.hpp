// Writing a file whole or not at all: to a temporary file beside it, flushed, and then renamed over it.
#pragma once

#include <set>

#include "base/findings.hpp"
#include "host/lock.hpp"

namespace shoebox::host {

/// Told before each step of a write. Tests throw or die in it to prove that every step can fail safely.
enum class WriteStep : std::uint8_t { create, write, flush, rename };
using WriteObserver = std::function<void(WriteStep)>;

/// A whole, flushed file beside its target, which is removed again unless it has been renamed.
class Temporary {
 public:
  /// `model` is the file that it will replace. A `tag` is for a caller whose lock keeps others from using it too.
  Temporary(const std::string& target, ByteView bytes, const sys::File* model, const std::string& tag = "",
            const WriteObserver& observer = nullptr);

  const std::string& path() const { return file_.path; }
  /// What the new file will lack that the model has.
  const Findings& cautions() const { return cautions_; }
  void was_renamed() { file_.path.clear(); }

 private:
  struct Litter {
    std::string path;
    Litter() = default;
    Litter(const Litter&) = delete;
    Litter& operator=(const Litter&) = delete;
    ~Litter();
  };

  Uninterrupted shield_;
  Litter file_;
  Findings cautions_;
};

/// A name beside the file that no other process, on any machine, will choose.
std::string unique_companion(const std::string& path);

/// An existing file, locked against other edits from before it is read until it has been replaced.
class LockedFile {
 public:
  /// Waits for the lock. Follows symbolic links, so that they are written through.
  explicit LockedFile(const std::string& path);

  Bytes read() const { return read_all(file()); }
  /// Refuses a read-only file.
  void require_writable() const;
  /// Refuses if something that takes no lock has changed the file meanwhile. Returns any warnings.
  Findings replace(ByteView bytes, const WriteObserver& observer = nullptr) const;
  /// Must come before anything else replaces it, and after the last use of it.
  void make_way() const;
  /// Saves `bytes` beside the file under a name that is not taken, and returns its path.
  std::string back_up(ByteView bytes) const;

 private:
  const sys::File& file() const { return lock_ ? lock_->file() : read_only_; }

  std::string path_;
  std::optional<Lock> lock_;
  sys::File read_only_;
  FileInfo opened_;
};

/// Whether a command may write over what exists. It never may over a file that it reads.
class Overwriting {
 public:
  explicit Overwriting(bool force) : force_(force) {}

  /// Takes the host file that a path, which may run on into an archive, begins with.
  Overwriting& spare(const std::string& path);
  /// Refuses a path that may not be written. Returns what is there.
  std::optional<FileInfo> require_allowed(const std::string& path) const;
  bool forced() const { return force_; }

 private:
  bool force_;
  std::set<FileInfo::Identity> spared_;
};

/// Makes a file, or replaces one. "-" is standard output. Returns any warnings.
Findings write_new_file(const std::string& path, ByteView bytes, const Overwriting& overwriting);

}  // namespace shoebox::host
