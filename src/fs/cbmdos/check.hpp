#pragma once

#include "fs/cbmdos/survey.hpp"

namespace shoebox::cbmdos {

/// What is unusual about the directory, but for how its chain ends.
Findings directory_findings(const Dos& dos, const Directory& directory);

/// Everything that is wrong with a disk and its sub-directories.
Findings check_disk(const Dos& dos);

/// The drive can leave a new relative file's size at 0.
bool has_uncounted_blocks_quirk(const Slot& slot);

}  // namespace shoebox::cbmdos
