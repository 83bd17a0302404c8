// Everything that a disk's directory leads to, and the ownership map that follows from it.
#pragma once

#include "fs/cbmdos/bam.hpp"
#include "fs/cbmdos/footprint.hpp"
#include "volume/sector_map.hpp"

namespace shoebox::cbmdos {

struct SurveyedFile {
  Footprint footprint;
  Where where;
  int owner = SectorMap::nobody;
  int loop_of = 0;  ///< The index of an earlier entry for the very same blocks.
};

struct Survey {
  Directory directory;
  std::vector<SurveyedFile> files;  ///< In listing order: the directory's, those on a GEOS desktop's border, and those
                                    ///< of every other native directory.
  SectorMap map;

  static Survey of(const Dos& dos);
};

/// The C128's boot sector and those that it loads.
std::vector<Address> boot_sectors(const Dos& dos);

/// The sector that holds the files lying on a GEOS desktop's border.
std::optional<Address> border_block(const Dos& dos);
/// Names the files there, since neither the drive's directory nor an extraction has them.
std::vector<Slot> border_files(const Dos& dos);

/// The blocks that an entry should show, or nothing where any figure is as good as another.
std::optional<int> true_block_count(const Dos& dos, const Footprint& footprint);

}  // namespace shoebox::cbmdos
