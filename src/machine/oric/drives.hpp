// The table of connected drives that Sedoric and OricDOS keep on a disk.
#pragma once

#include "base/settings.hpp"
#include "base/value.hpp"

namespace shoebox {

struct OricDrive {
  int tracks = 0;  ///< None if it is not connected.
  int sides = 0;
};
using OricDrives = std::array<OricDrive, 4>;

/// `first_name` is what the DOS calls the first drive.
Value describe_drives(const OricDrives& drives, char first_name);
/// The setting `drives`, such as 80x2,40x1. Those that it leaves out are not connected.
std::optional<OricDrives> typed_drives(const Settings& settings);

}  // namespace shoebox
