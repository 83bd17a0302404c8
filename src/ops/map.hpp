// What each sector of a disk is used for, ready to be drawn.
#pragma once

#include "ops/medium.hpp"

namespace shoebox {

enum class Use : std::uint8_t { free, file, directory, system, orphan, shared, bad, unmapped, mended };
std::string_view use_name(Use use);

struct DiskMap {
  struct Cell {
    Use use = Use::unmapped;
    int owner = SectorMap::nobody;
    int rival = SectorMap::nobody;
  };

  std::string label;
  Geometry geometry;
  std::vector<Cell> cells;    ///< By sector index.
  std::vector<Owner> owners;  ///< The system's first, and then the files in listing order.

  const Cell& operator[](Address at) const { return cells[geometry.index(at)]; }
  /// "17/3: game", "5/0: free".
  std::string describe(Address at) const;
};

DiskMap map_disk(const Medium& medium);

}  // namespace shoebox
