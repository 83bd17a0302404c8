// Scratched files, and chains that no entry leads to any more.
#pragma once

#include "fs/cbmdos/drive.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

std::vector<LostFile> find_scratched(const Dos& dos);

/// Entries in directory sectors that a quick format unlinked, and then chains without any entry.
std::vector<LostFile> find_orphans(const Dos& dos);

bool restore_file(const Dos& dos, const LostFile& lost);

}  // namespace shoebox::cbmdos
