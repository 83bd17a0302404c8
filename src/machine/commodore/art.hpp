// Directory art as people draw it.
#pragma once

#include "volume/file.hpp"

namespace shoebox {

/// A name for each row of a text, or of a saved screen of 40 columns.
std::vector<Name> commodore_art(ByteView drawing);

}  // namespace shoebox
