// Commodore DOS: one engine for every drive.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::cbmdos {

extern const FileSystem file_system;

}  // namespace shoebox::cbmdos
