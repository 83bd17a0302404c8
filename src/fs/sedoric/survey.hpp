// The whole tree of a Sedoric disk, and the ownership map that follows from it.
#pragma once

#include "fs/sedoric/bitmap.hpp"
#include "fs/sedoric/directory.hpp"
#include "volume/sector_map.hpp"

namespace shoebox::sedoric {

struct SurveyedFile {
  Slot slot;
  Extent extent;
  Where where;  ///< Its path, and the index of the root entry that leads to it.
  int owner = SectorMap::nobody;
  bool leads_to_directory = false;
};

struct SurveyedDirectory {
  Directory directory;
  Where where;
};

struct Survey {
  Bitmap bitmap;
  SectorMap map;
  std::vector<SurveyedDirectory> directories;  ///< The root comes first.
  std::vector<SurveyedFile> files;

  static Survey of(const Disk& disk);
  /// What the directory counter should say: a sub-directory's first page is not counted.
  int counted_pages() const;
};

}  // namespace shoebox::sedoric
