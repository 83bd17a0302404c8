#pragma once

#include "volume/file.hpp"

namespace shoebox {

/// The numbers and strings of a sequential, direct-access or array file, one a line. Any other file as plain text.
std::string oric_items_text(const File& file);

}  // namespace shoebox
