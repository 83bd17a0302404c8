// FT-DOS, on the Oric's Jasmin drive.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::ftdos {

extern const FileSystem file_system;

}  // namespace shoebox::ftdos
