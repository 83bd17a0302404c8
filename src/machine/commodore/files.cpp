#include "machine/commodore/files.hpp"

#include "text/petscii.hpp"

namespace shoebox {

const CommodoreAttributes& commodore_of(const File& file) {
  static const CommodoreAttributes plain;
  const auto* const own = std::get_if<CommodoreAttributes>(&file.attributes);
  return own != nullptr ? *own : plain;
}

Losses fit_commodore_name(Name& name) {
  Losses losses;
  name.bytes = ByteView(name.bytes).without_trailing(shifted_space).bytes();
  lose_name(losses, name, {ByteView(name.bytes).clip(0, commodore_name_size).bytes(), name.charset},
            str("the name has {} characters, and a Commodore name at most 16", name.bytes.size()));
  return losses;
}

Losses fit_commodore(File& file) {
  Losses losses;
  translate(file, commodore_machine, losses);
  add_all(losses, fit_commodore_name(file.name));
  return losses;
}

void lose_disk_attributes(Losses& losses, File& file) {
  const CommodoreAttributes& own = commodore_of(file);
  if (is_decoration(file)) {
    lose(losses, file, "directory art, which only a Commodore disk holds", Loss::Kind::file);
  } else if (own.geos && own.geos->vlir) {
    lose(losses, file, "a GEOS VLIR file, which only a Commodore disk or a CVT holds", Loss::Kind::file);
  } else if (own.geos) {
    lose(losses, file, "its GEOS info block");
  }
  if (loses_file(losses)) return;

  lose_lock(losses, file);
  if (!own.closed) lose(losses, file, "that it was never closed", Loss::Kind::flag);
  if (own.timestamp != Timestamp{}) lose(losses, file, "the date", Loss::Kind::flag);
  if (auto* const changed = std::get_if<CommodoreAttributes>(&file.attributes)) {
    changed->closed = true;
    changed->timestamp = {};
    changed->geos.reset();
  }
}

}  // namespace shoebox
