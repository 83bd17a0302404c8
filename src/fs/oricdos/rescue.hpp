// Checking, repairing and recovering an OricDOS disk.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::oricdos {

Findings check_disk(const Disk& disk);
void repair_disk(Disk& disk, bool free_orphans);

/// A deleted !SAVE file lies whole in the free list until its blocks are used again.
std::vector<LostFile> find_orphans(const Disk& disk);
Restored restore_file(Disk& disk, const LostFile& lost, const Spared& spared);

}  // namespace shoebox::oricdos
