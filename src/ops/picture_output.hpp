// A picture for a file, or for a terminal.
#pragma once

#include <string>

#include "machine/picture.hpp"

namespace shoebox {

Bytes to_png(const Picture& picture);

/// Half blocks in 24-bit colour, shrunk to at most `columns`.
std::string to_terminal(const Picture& picture, std::size_t columns);

}  // namespace shoebox
