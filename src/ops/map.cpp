#include "ops/map.hpp"

#include <numeric>

namespace shoebox {
namespace {

Use use_of(const SectorMap& map, const Disk& disk, Address at) {
  const SectorMap::Cell& cell = map[at];
  if (is_bad(disk.status(at))) return Use::bad;
  if (cell.shared()) return Use::shared;
  if (disk.mended(at)) return Use::mended;
  if (!cell.owned())
    return cell.orphan() ? Use::orphan : cell.mark == SectorMap::Mark::free ? Use::free : Use::unmapped;
  const Owner::Role role = map.owners()[cell.owner].role;
  return role == Owner::Role::file || role == Owner::Role::remnant ? Use::file
         : role == Owner::Role::directory                          ? Use::directory
                                                                   : Use::system;
}

}  // namespace

std::string_view use_name(Use use) {
  constexpr std::array<std::string_view, 9> names{"free",   "file", "directory", "system", "orphaned",
                                                  "shared", "bad",  "unmapped",  "mended"};
  return names.at(static_cast<std::size_t>(use));
}

std::string DiskMap::describe(Address at) const {
  const Cell& cell = (*this)[at];
  std::vector<std::string> words;
  for (const int owner : {cell.owner, cell.rival}) {
    if (owner != SectorMap::nobody) words.push_back(owners[owner].name);
  }
  if (words.empty() || cell.use == Use::shared || cell.use == Use::bad || cell.use == Use::mended)
    words.emplace_back(use_name(cell.use));
  return at.text() + ": " + join(words, ", ");
}

DiskMap map_disk(const Medium& medium) {
  const Disk& disk = medium.sectors();
  disk.read_ahead();
  const SectorMap map =
      (medium.has_volume() ? medium.volume()->map() : std::nullopt).value_or(SectorMap(disk.geometry()));
  DiskMap result{medium.has_volume() ? medium.volume()->list().label.text() : "", disk.formatted_geometry(), {}, {}};
  // Owners claim in order of precedence, but are shown in listing order.
  std::vector<int> order(map.owners().size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(map.owners()[a].entry, a) < std::pair(map.owners()[b].entry, b); });
  std::vector<int> shown_as(order.size());
  for (const int owner : order) {
    shown_as[owner] = static_cast<int>(result.owners.size());
    result.owners.push_back(map.owners()[owner]);
  }
  const auto shown = [&](int owner) { return owner == SectorMap::nobody ? owner : shown_as[owner]; };
  for (const Address at : result.geometry.addresses())
    result.cells.push_back({use_of(map, disk, at), shown(map[at].owner), shown(map[at].rival)});
  return result;
}

}  // namespace shoebox
