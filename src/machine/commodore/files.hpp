// What every volume of Commodore files needs.
#pragma once

#include "machine/machine.hpp"

namespace shoebox {

inline constexpr std::size_t commodore_name_size = 16;

/// The length of the chain that holds this many bytes.
inline int commodore_blocks(std::size_t size) {
  return static_cast<int>(std::max<std::size_t>(pieces(size, 254), 1));
}

/// Those of a plain file, if it is not a Commodore one.
const CommodoreAttributes& commodore_of(const File& file);
/// To change them. The file must be a Commodore one.
inline CommodoreAttributes& commodore_in(File& file) {
  return std::get<CommodoreAttributes>(file.attributes);
}

/// Shortens a name to fit.
Losses fit_commodore_name(Name& name);
/// Translates a file for any Commodore volume, and shortens its name to fit.
Losses fit_commodore(File& file);
/// For a target that holds a file's plain chain and nothing more.
void lose_disk_attributes(Losses& losses, File& file);

}  // namespace shoebox
