#pragma once

#include "host/safe_write.hpp"
#include "ops/medium.hpp"

namespace shoebox::host {

/// An image opened for editing. It stays locked, and unchanged on the host, until `commit`.
class EditSession {
 public:
  /// Refuses an image inside an archive.
  explicit EditSession(const std::string& path);

  const Medium& medium() const { return medium_; }
  /// Writes nothing if the bytes are those that were read. Returns any warnings.
  Findings commit(const Bytes& bytes) const;

  struct Backup {
    std::string path;
    Findings findings;
  };
  /// Keeps the original beside the image, and commits.
  Backup commit_with_backup(const Bytes& bytes) const;

 private:
  EditSession(const std::string& file, const std::vector<std::string>& folders);

  LockedFile file_;
  Bytes original_;
  Medium medium_;
};

}  // namespace shoebox::host
