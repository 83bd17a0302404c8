#include "volume/machine.hpp"

namespace shoebox {

void lose(Losses& losses, const File& file, std::string_view what, Loss::Kind kind) {
  losses.push_back({str("\"{}\": {}", file.name.text(), what), kind});
}

void lose_name(Losses& losses, File& file, const Name& name, std::string_view rule) {
  if (name.bytes != file.name.bytes)
    lose(losses, file, str("{}; \"{}\" would do", rule, name.text()), Loss::Kind::name);
  file.name = name;
}

void lose_flags(Losses& losses, File& file) {
  if (file.locked) lose(losses, file, "that it is locked", Loss::Kind::flag);
  if (file.hidden) lose(losses, file, "that it is invisible", Loss::Kind::flag);
  if (!file.closed) lose(losses, file, "that it was never closed", Loss::Kind::flag);
  file.locked = file.hidden = false;
  file.closed = true;
}

void lose_disk_attributes(Losses& losses, File& file) {
  if (file.is_decoration()) {
    lose(losses, file, "directory art, which only a Commodore disk holds", Loss::Kind::file);
  } else if (file.geos && file.geos->vlir) {
    lose(losses, file, "a GEOS VLIR file, which only a Commodore disk or a CVT holds", Loss::Kind::file);
  } else if (file.geos) {
    lose(losses, file, "its GEOS info block");
    file.geos.reset();
  }
  if (!loses_file(losses)) lose_flags(losses, file);
}

bool loses_file(const Losses& losses) {
  return std::any_of(losses.begin(), losses.end(), [](const Loss& loss) { return loss.kind == Loss::Kind::file; });
}

}  // namespace shoebox
