#pragma once

#include "volume/file.hpp"

namespace shoebox {

/// The numbers and strings of a sequential, direct-access or array file, one a line. Any other file as plain text.
std::string oric_items_text(const File& file);

/// How many bytes at the start are whole items of a Sedoric sequential file.
std::size_t sedoric_items_size(ByteView data);

}  // namespace shoebox
