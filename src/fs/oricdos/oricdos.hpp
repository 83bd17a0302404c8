// Oric DOS, the Microdisc's first system.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::oricdos {

extern const FileSystem file_system;

}  // namespace shoebox::oricdos
