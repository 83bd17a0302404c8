#include "machine/oric/drives.hpp"

#include "base/format.hpp"

namespace shoebox {

Value describe_drives(const OricDrives& drives, char first_name) {
  Value rows = Value::list();
  for (const OricDrive& drive : drives)
    rows.push(Value().set("drive", std::string(1, first_name++)).set("tracks", drive.tracks).set("sides", drive.sides));
  return rows;
}

std::optional<OricDrives> typed_drives(const Settings& settings) {
  constexpr int most_tracks = 101;
  const auto text = settings.text("drives");
  if (!text) return std::nullopt;

  OricDrives drives;
  const std::vector<std::string> items = split(*text, ',');
  if (items.empty() || items.size() > drives.size()) fail("drives takes one to four drives, such as 80x2,40x1");
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i] == "0") continue;
    const std::vector<std::string> shape = split(items[i], 'x');
    if (shape.size() != 2) fail("a drive is TRACKSxSIDES, such as 80x2, or 0; not \"{}\"", items[i]);
    drives[i] = {static_cast<int>(parse_number(shape[0], 1, most_tracks, "a drive's tracks")),
                 static_cast<int>(parse_number(shape[1], 1, 2, "a drive's sides"))};
  }
  return drives;
}

}  // namespace shoebox
