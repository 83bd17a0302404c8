#pragma once

#include "fs/cbmdos/dos.hpp"

namespace shoebox::cbmdos {

/// Mends a disk and its sub-directories. Removes no entry and changes no readable file; writes to no bad sector.
void repair_disk(const Dos& dos, bool free_orphans);

}  // namespace shoebox::cbmdos
