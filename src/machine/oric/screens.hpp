// Files that were saved from the Oric's screen.
#pragma once

#include "machine/picture.hpp"
#include "volume/file.hpp"

namespace shoebox {

/// By where the file loads, and its size.
FileKind oric_screen_kind(const File& file);
/// Refuses a file that is no screen.
Picture draw_oric_screen(const File& file);
/// The characters on a TEXT screen.
std::string oric_screen_text(const File& file);

}  // namespace shoebox
