#include "fs/oricdos/write.hpp"

#include "fs/oricdos/blocks.hpp"
#include "volume/volume.hpp"

namespace shoebox::oricdos {
namespace {

/// The chain's last page takes an empty one's place. Returns the sector that this frees.
std::optional<Address> drop_empty_page(Disk& disk, Address page) {
  const Chain directory = walk_directory(disk);
  const std::vector<Address>& pages = directory.blocks;
  if (live_slots(disk, page) > 0 || pages.size() < 2 || !directory.clean()) return std::nullopt;
  const Sector last = disk.sector(pages.back());
  disk.edit(page, [&](Sector& sector) { put_bytes(sector, 2, ByteView(last).clip(2)); });
  end_chain(disk, pages[pages.size() - 2], LinkStyle::sector_ends);
  return pages.back();
}

void remove_file(Disk& disk, const Slot& wanted) {
  Editor editor(disk);
  Survey& survey = editor.survey;
  const auto file = std::find_if(survey.files.begin(), survey.files.end(),
                                 [&](const SurveyedFile& f) { return f.slot.bytes == wanted.bytes; });
  if (file == survey.files.end()) return;
  Slot{{}, file->slot.page, file->slot.offset}.store(disk);
  std::vector<Address> blocks = file->chain.blocks;
  std::erase_if(blocks, [&](Address at) {
    return survey.map[at].shared() || survey.map[at].doubtful || survey.map[at].mark == SectorMap::Mark::free;
  });
  editor.release(blocks);
  survey.system.set_counts(survey.system.free_count(),
                           survey.system.used_count() - static_cast<int>(file->chain.blocks.size()));
  const auto page = drop_empty_page(disk, file->slot.page);
  if (page && !survey.map[*page].shared()) editor.release({*page});
  editor.finish();
}

}  // namespace

void Editor::require_blocks(const Name& name, std::size_t count) const {
  const bool damaged = static_cast<int>(free.size()) < survey.system.free_count();
  if (damaged && count > free.size())
    fail("the free list is damaged after {}; run: shoebox check --repair IMAGE", counted(free.size(), "block"));
  require_room(name, count, free.size(), "block");
}

std::vector<Address> Editor::allocate(std::size_t count) {
  const auto end = free.begin() + static_cast<std::ptrdiff_t>(count);
  std::vector<Address> taken(free.begin(), end);
  free.erase(free.begin(), end);
  survey.system.set_free_head(free.empty() ? Address{} : free.front());
  survey.system.set_counts(survey.system.free_count() - static_cast<int>(count), survey.system.used_count());
  return taken;
}

void Editor::release(const std::vector<Address>& blocks) {
  System& system = survey.system;
  system.set_free_head(link_blocks(disk, blocks, system.free_head()));
  system.set_counts(system.free_count() + static_cast<int>(blocks.size()), system.used_count());
  free.insert(free.begin(), blocks.begin(), blocks.end());
}

void Editor::replace_free_list(const std::vector<Address>& blocks) {
  survey.system.set_free_head(link_blocks(disk, blocks));
  survey.system.set_counts(static_cast<int>(blocks.size()), survey.system.used_count());
  free = blocks;
}

Slot Editor::empty_slot(const Name& name) {
  for (const Address page : survey.directory.blocks) {
    for (const Slot& slot : slots_on(disk, page)) {
      if (!slot.live()) return slot;
    }
  }
  require_growable(survey.directory, survey.map, disk);
  require_blocks(name, 1);
  const Address page = allocate(1).front();
  disk.store(page, {});
  link_blocks(disk, {survey.directory.blocks.back(), page});
  return slots_on(disk, page).front();
}

void Editor::enter(Slot slot, const File& file, const std::vector<Address>& blocks) {
  put_bytes(slot.bytes, 0, rules.pack(file.name));
  slot.set_blocks(blocks);
  slot.bytes[Slot::status_at] =
      static_cast<Byte>((file.locked ? Slot::locked_flag : 0) | (oric_of(file).hidden ? Slot::hidden_flag : 0));
  slot.store(disk);
  survey.system.set_counts(survey.system.free_count(), survey.system.used_count() + static_cast<int>(blocks.size()));
}

void write_file(Disk& disk, const File& file) {
  Editor editor(disk);
  const std::vector<Sector> sectors = pack_blocks(file);
  editor.require_blocks(file.name, sectors.size() + (editor.needs_page() ? 1 : 0));
  const Slot slot = editor.empty_slot(file.name);
  const std::vector<Address> blocks = editor.allocate(sectors.size());
  for (std::size_t i = 0; i < blocks.size(); ++i) disk.store(blocks[i], sectors[i]);
  link_blocks(disk, blocks);
  editor.enter(slot, file, blocks);
  editor.finish();
}

void remove_files(Disk& disk, const std::vector<Slot>& slots) {
  for (const Slot& slot : slots) remove_file(disk, slot);
}

}  // namespace shoebox::oricdos
