// CP/M on C64 and C128 disks, which is only read.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::cpm {

extern const FileSystem file_system;

}  // namespace shoebox::cpm
