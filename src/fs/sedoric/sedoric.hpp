// Sedoric 1 to 4, and Stratsed, which has the same layout.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::sedoric {

extern const FileSystem file_system;

}  // namespace shoebox::sedoric
