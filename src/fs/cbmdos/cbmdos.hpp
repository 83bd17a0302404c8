// Commodore DOS: one engine for every drive.
#pragma once

#include "image/window.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

extern const FileSystem file_system;
/// A CMD floppy, whose partitions are listed as directories.
extern const FileSystem partition_table;

/// Null if it has no directory. Its map and its files' blocks are given by the addresses of the disk around it.
std::shared_ptr<Volume> mount_partition(const std::shared_ptr<Window>& partition);

}  // namespace shoebox::cbmdos
