#include "archive/single_file.hpp"

#include "machine/commodore/geos.hpp"

namespace shoebox {

Listing SingleFile::list() const {
  const File file = content().file;
  Listing listing;
  Entry& entry = listing.add(
      {.name = file.name, .type = file.type, .blocks = commodore_blocks(file.data.size()), .locked = file.locked});
  if (file.type == FileType::rel) entry.record_length = commodore_of(file).record_length;
  if (!commodore_of(file).geos) return listing;
  entry.blocks = static_cast<int>(geos_blocks(file));
  const CommodoreAttributes& own = commodore_of(file);
  describe_geos(own.geos->type, own.geos->vlir, own.geos->info, own.timestamp, entry);
  return listing;
}

}  // namespace shoebox
