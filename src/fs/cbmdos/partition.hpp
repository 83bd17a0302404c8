// Making 1581 partitions: runs of sectors without links, which may hold a sub-directory.
#pragma once

#include "fs/cbmdos/write.hpp"

namespace shoebox::cbmdos {

/// Stores a file's bytes as a plain partition: at `start`, else where it was before, else wherever it fits.
void write_partition(Editor& editor, const File& file, std::optional<Address> start, Slot& slot);

struct DirectoryPlan {
  int blocks;
  std::optional<Address> start;
  std::optional<Bytes> id;

  static DirectoryPlan of(const Settings& settings);
};
void make_sub_directory(const Dos& dos, const Name& name, const DirectoryPlan& plan);

}  // namespace shoebox::cbmdos
