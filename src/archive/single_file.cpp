#include "archive/single_file.hpp"

#include "volume/geos.hpp"

namespace shoebox {

Listing SingleFile::list() const {
  const File file = content().file;
  Listing listing;
  Entry& entry = listing.add(
      {.name = file.name, .type = file.type, .blocks = commodore_blocks(file.data.size()), .locked = file.locked});
  if (file.type == FileType::rel) entry.record_length = file.record_length;
  if (!file.geos) return listing;
  entry.blocks = static_cast<int>(geos_blocks(file));
  entry.geos = summarise_geos(file.geos->type, file.geos->vlir, file.geos->info, file.timestamp);
  return listing;
}

}  // namespace shoebox
