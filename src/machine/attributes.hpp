// What a file has besides its name, type and bytes is one machine's. This is the one header of this layer that
// `volume` sees, since a File holds the variant by value.
#pragma once

#include <variant>

#include "machine/commodore/attributes.hpp"
#include "machine/oric/attributes.hpp"

namespace shoebox {

/// Bytes of no machine: a ROM, or a file on its way from one machine to another.
struct PlainAttributes {
  std::optional<int> load;
};

using Attributes = std::variant<CommodoreAttributes, OricAttributes, PlainAttributes>;

}  // namespace shoebox
