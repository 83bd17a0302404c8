// Writing to an FT-DOS disk, checking it, and rescuing what is on it.
#pragma once

#include "fs/ftdos/structures.hpp"

namespace shoebox::ftdos {

void write_empty_system(Disk& disk, ByteView label);
void write_file(Disk& disk, const File& file);
void remove_files(Disk& disk, const std::vector<Entry>& entries);

/// What is wrong with a file's descriptors.
Findings extent_findings(const Slot& slot, const Extent& extent, const Where& where);
Findings check_disk(const Disk& disk);
void repair_disk(Disk& disk, bool free_orphans);

std::vector<LostFile> find_lost(const Disk& disk, bool orphans);
Restored restore_file(Disk& disk, const LostFile& lost, const Spared& spared);

}  // namespace shoebox::ftdos
