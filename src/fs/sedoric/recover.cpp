#include <set>

#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/write.hpp"

namespace shoebox::sedoric {
namespace {

/// Ends the extent at the first sector that a live file has taken. Returns whether there was one.
bool keep_own_sectors(const SectorMap& map, Extent& extent) {
  for (std::size_t i = 0; i < extent.parts.size(); ++i) {
    std::vector<Address>& data = extent.parts[i].data;
    const auto taken = std::find_if(data.begin(), data.end(), [&](Address at) { return map.in_use(at); });
    if (taken == data.end()) continue;
    data.erase(taken, data.end());
    extent.parts.resize(i + 1);
    return true;
  }
  return false;
}

Extent loose_extent(const Disk& disk, const SectorMap& map, Address first) {
  return Extent::read(disk, first, [&](Address at) { return !map.in_use(at); });
}

LostFile examine(const Disk& disk, const SectorMap& map, Extent extent) {
  const Address first = extent.descriptors.blocks.front();
  const bool cut = keep_own_sectors(map, extent);
  LostFile lost{.blocks = extent.blocks()};
  lost.file.name = Name::typed(str("T{}S{}.REC", first.track, first.sector), rules.charset);
  lost.file.attributes = OricAttributes{.coding = rules.coding};
  read_content(disk, extent, lost.file);
  const PartExtent& part = extent.parts.front();
  lost.entry = {.name = lost.file.name,
                .type = lost.file.type,
                .blocks = static_cast<int>(lost.blocks.size()),
                .load = part.start,
                .end = part.end,
                .exec = part.exec};
  lost.state = part.data.empty()        ? LostFile::State::gone
               : cut || !extent.sound() ? LostFile::State::partial
                                        : LostFile::State::whole;
  return lost;
}

}  // namespace

std::vector<LostFile> find_orphans(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  std::vector<Extent> extents;
  std::set<Address> inside_another;
  for (const Address at : disk.geometry().addresses()) {
    if (inside_another.contains(at) || survey.map.in_use(at)) continue;
    Extent extent = loose_extent(disk, survey.map, at);
    if (!is_believable(extent)) continue;
    inside_another.insert(extent.descriptors.blocks.begin() + 1, extent.descriptors.blocks.end());
    extents.push_back(std::move(extent));
  }
  std::vector<LostFile> found;
  for (const Extent& extent : extents) {
    if (!inside_another.contains(extent.descriptors.blocks.front())) found.push_back(examine(disk, survey.map, extent));
  }
  return found;
}

Restored restore_file(Disk& disk, Address directory, const LostFile& lost, const Spared& spared) {
  Editor editor(disk);
  editor.spared = spared.blocks;
  const SectorMap& map = editor.survey.map;
  if (std::any_of(lost.blocks.begin(), lost.blocks.end(), [&](Address at) { return map.in_use(at); }))
    return Restored::taken;
  Extent extent = loose_extent(disk, map, lost.blocks.front());
  if (keep_own_sectors(map, extent) || !extent.sound()) {
    const std::vector<Address>& rewritten = extent.descriptors.blocks;
    if (std::any_of(rewritten.begin(), rewritten.end(), [&](Address at) { return map[at].orphan(); }))
      return Restored::unsafe;
    std::size_t needed = 0;
    for (const PartExtent& part : extent.parts) needed += descriptors_for(part.data.size());
    extent.descriptors.blocks.resize(needed);
    write_descriptors(disk, extent);
  }
  for (const Address at : extent.blocks()) editor.survey.bitmap.set_free(at, false);
  editor.add_slot(directory, Slot::make(lost.file.name, extent, 0));
  editor.finish();
  return Restored::done;
}

}  // namespace shoebox::sedoric
