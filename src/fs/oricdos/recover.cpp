#include "fs/oricdos/blocks.hpp"
#include "fs/oricdos/rescue.hpp"
#include "fs/oricdos/write.hpp"

namespace shoebox::oricdos {

std::vector<LostFile> find_orphans(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  std::vector<LostFile> found;
  for (const Address first : survey.map.where([](const SectorMap::Cell& cell) { return !cell.owned(); })) {
    const Part part = disk.readable(first) ? classify(disk.read(first)) : Part{.type = FileType::other};
    if (!is_memory(part.type)) continue;
    std::size_t wanted = saved_blocks(part.end - part.load + 1);
    const auto its_own = [&](Address at) {
      if (wanted == 0) return false;
      --wanted;
      return !survey.map[at].owned() && (at == first || !is_memory(classify(disk.read(at)).type));
    };
    LostFile& lost =
        found.emplace_back(LostFile{.blocks = walk_chain(disk, first, LinkStyle::sector_ends, its_own).blocks});
    lost.file.name = Name::typed(str("{}S{}.REC", first.track, first.sector), rules.charset);
    lost.file.attributes = OricAttributes{.coding = rules.coding};
    const bool whole = read_chain(disk, {lost.blocks}, {}, lost.file).empty();
    lost.state = whole ? LostFile::State::whole : LostFile::State::partial;
    lost.entry = {.name = lost.file.name,
                  .type = part.type,
                  .blocks = static_cast<int>(lost.blocks.size()),
                  .load = part.load,
                  .end = part.end,
                  .exec = transfer_word(part)};
  }
  return found;
}

Restored restore_file(Disk& disk, const LostFile& lost, const Spared& spared) {
  Editor editor(disk);
  const SectorMap& map = editor.survey.map;
  if (std::any_of(lost.blocks.begin(), lost.blocks.end(), [&](Address at) { return map[at].owned(); }))
    return Restored::taken;
  const Address last = lost.blocks.back();
  if (map[last].orphan() && address_at(disk.read(last), 0) != Address{}) return Restored::unsafe;
  std::vector<Address> free = editor.free;
  std::erase_if(free,
                [&](Address at) { return std::find(lost.blocks.begin(), lost.blocks.end(), at) != lost.blocks.end(); });
  // A new directory page comes off the head of the list, where other deleted files lie.
  if (editor.needs_page()) {
    const auto page = std::find_if(free.rbegin(), free.rend(), [&](Address at) { return !spared.blocks.contains(at); });
    if (page == free.rend()) throw NoRoom("the directory cannot grow without overwriting a deleted file");
    std::rotate(free.begin(), page.base() - 1, page.base());
  }
  editor.replace_free_list(free);
  link_blocks(disk, lost.blocks);
  editor.enter(editor.empty_slot(lost.file.name), lost.file, lost.blocks);
  editor.finish();
  return Restored::done;
}

}  // namespace shoebox::oricdos
