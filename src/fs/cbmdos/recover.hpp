// Scratched files, and chains that no entry leads to any more.
#pragma once

#include "fs/cbmdos/dos.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

/// Scratched entries; then, as orphans, those in directory sectors that a quick format unlinked, and bare chains.
std::vector<LostFile> find_lost(const Dos& dos, LostSearch search);

Restored restore_file(Dos dos, const LostFile& lost, const Spared& spared);

}  // namespace shoebox::cbmdos
