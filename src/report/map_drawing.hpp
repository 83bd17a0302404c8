// A disk map as text, and as a picture of the round disk.
#pragma once

#include "ops/map.hpp"
#include "report/text.hpp"

namespace shoebox {

/// A row for each track and a character for each sector, with a legend.
std::string map_text(const DiskMap& map, Style style);

/// Each sector is a path with `data-track`, `data-sector` and, in a file, `data-entry`, for a page to work with.
std::string map_svg(const DiskMap& map, bool with_legend);

struct LegendItem {
  std::string name;
  std::string colour;
  char symbol;
  std::size_t sectors;
};

/// The kinds of sector that the disk has, and then, if wanted, its files.
std::vector<LegendItem> map_legend(const DiskMap& map, bool with_files);

}  // namespace shoebox
