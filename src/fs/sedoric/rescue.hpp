// Checking, repairing and recovering a Sedoric disk.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::sedoric {

Findings check_disk(const Disk& disk);
void repair_disk(Disk& disk, bool free_orphans);

/// DEL leaves no trace in the directory, but a file's descriptors stay until they are overwritten.
std::vector<LostFile> find_orphans(const Disk& disk);
Restored restore_file(Disk& disk, Address directory, const LostFile& lost, const Spared& spared);

}  // namespace shoebox::sedoric
