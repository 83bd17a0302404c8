// Disks whose directory is destroyed, so that no file system knows them.
#pragma once

#include "ops/medium.hpp"

namespace shoebox {

struct Ruin {
  const FileSystem* system;
  std::shared_ptr<Volume>
      volume;   ///< On a copy of the disk that has an empty directory, so all its files are lost ones.
  bool proven;  ///< Its files are too many or too long to be a loader's raw data.
};

/// The file system that finds the most files on a disk that has none; nothing if none finds any.
std::optional<Ruin> examine_ruin(const Medium& medium);

}  // namespace shoebox
