#include "fs/oricdos/survey.hpp"

#include <set>

namespace shoebox::oricdos {
namespace {

constexpr std::size_t first_slot_at = 3;

constexpr std::size_t most_pages = 256;

/// A broken list has lost blocks that are free all the same: never-used ones, and chains that lead into free ones.
void mark_strays(const Disk& disk, SectorMap& map) {
  const std::vector<Address> unowned = orphans(map, disk);
  std::multimap<Address, Address> linked_from;
  for (const Address at : unowned) {
    linked_from.emplace(address_at(disk.read(at), 0), at);
    if (!holds_data(disk.read(at))) map.mark(at, true);
  }

  std::vector<Address> free = map.where([](const SectorMap::Cell& cell) { return !cell.owned() && !cell.orphan(); });
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (auto [link, end] = linked_from.equal_range(free[i]); link != end; ++link) {
      if (map[link->second].orphan()) map.mark(free.emplace_back(link->second), true);
    }
  }
}

/// A first or last block whose link is nonsense, where the entry expects another, may be no block of this file.
void mark_doubts(const SurveyedFile& file, SectorMap& map) {
  const std::vector<Address>& blocks = file.chain.blocks;
  if (file.chain.end != Chain::End::broken || blocks.empty() || static_cast<int>(blocks.size()) == file.slot.blocks())
    return;
  if (map[blocks.back()].owner == file.owner) map.doubt(blocks.back());
}

}  // namespace

Slot Slot::at(const Disk& disk, Address page, std::size_t offset) {
  Slot slot{{}, page, offset};
  put_bytes(slot.bytes, 0, disk.read(page).sub(offset, size));
  return slot;
}

void Slot::set_blocks(const std::vector<Address>& chain) {
  put_le16(bytes, blocks_at, chain.size());
  put_pointer(bytes, first_at, chain.empty() ? Address{} : chain.front());
  put_pointer(bytes, last_at, chain.empty() ? Address{} : chain.back());
}

void Slot::store(Disk& disk) const {
  disk.edit(page, [&](Sector& sector) { put_bytes(sector, offset, bytes); });
  disk.edit(page, [&](Sector& sector) { sector[live_count_at] = static_cast<Byte>(live_slots(disk, page)); });
}

std::vector<Slot> slots_on(const Disk& disk, Address page) {
  std::vector<Slot> slots(slots_per_page);
  for (std::size_t i = 0; i < slots.size(); ++i) slots[i] = Slot::at(disk, page, first_slot_at + i * Slot::size);
  return slots;
}

int live_slots(const Disk& disk, Address page) {
  const std::vector<Slot> slots = slots_on(disk, page);
  return static_cast<int>(std::count_if(slots.begin(), slots.end(), [](const Slot& slot) { return slot.live(); }));
}

int plausibility(const Disk& disk, Address page) {
  int score = 0;
  for (const Slot& slot : slots_on(disk, page)) {
    if (!slot.live()) continue;
    const ByteView name = ByteView(slot.bytes).sub(0, rules.field_size());
    const bool readable = std::all_of(name.begin(), name.end(), [](Byte c) { return c >= ' ' && c < 0x7F; });
    const bool placed = disk.geometry().has(slot.first()) || disk.geometry().has(slot.last()) || slot.blocks() == 0;
    score += readable && placed ? 1 : -1;
  }
  return score;
}

Chain walk_directory(const Disk& disk) {
  std::size_t count = 0;
  const auto accept = [&](Address at) {
    ++count;
    return at != system_sector && (count == 1 || (count <= most_pages && plausibility(disk, at) >= 0));
  };
  return walk_chain(disk, System::read(disk).directory(), LinkStyle::sector_ends, accept);
}

Chain walk_file(const Disk& disk, const Slot& slot) {
  Chain chain = walk_chain(disk, slot.first(), LinkStyle::sector_ends);
  if (static_cast<int>(chain.blocks.size()) <= slot.blocks() || chain.blocks.back() == slot.last()) return chain;
  return walk_chain(disk, slot.first(), LinkStyle::sector_ends,
                    [&](Address at) { return !disk.read(at).clip(2).all(free_fill); });
}

Survey Survey::of(const Disk& disk) {
  const System system = System::read(disk);
  Survey survey{system,
                walk_directory(disk),
                walk_chain(disk, system.free_head(), LinkStyle::sector_ends),
                {},
                SectorMap(disk.geometry())};
  for (const Address at : disk.geometry().addresses()) survey.map.mark(at, false);
  for (const Address at : survey.free.blocks) survey.map.mark(at, true);
  survey.map.claim({Owner::Role::system, "the system sector"}, {system_sector});
  survey.map.claim({Owner::Role::directory, "the directory"}, survey.directory.blocks);
  for (const Address page : survey.directory.blocks) {
    for (const Slot& slot : slots_on(disk, page)) {
      if (!slot.live()) continue;
      const Where where{static_cast<int>(survey.files.size()) + 1, slot.name().text()};
      survey.files.push_back({slot, walk_file(disk, slot), where});
    }
  }
  std::vector<Claim> claims;
  for (SurveyedFile& file : survey.files) {
    const bool agrees_with_entry =
        file.chain.clean() && static_cast<int>(file.chain.blocks.size()) == file.slot.blocks();
    claims.push_back({agrees_with_entry ? 0 : 1,
                      {Owner::Role::file, file.where.file, file.where.entry},
                      file.chain.blocks,
                      &file.owner});
  }
  claim_in_order(survey.map, std::move(claims));
  for (const SurveyedFile& file : survey.files) mark_doubts(file, survey.map);
  if (!survey.free_list_is_sound()) mark_strays(disk, survey.map);
  // Every free block is on the list, so whatever it holds was deleted.
  survey.map.drop_leftovers = [](std::vector<Address>& blocks) { blocks.clear(); };
  return survey;
}

std::vector<Address> Survey::safe_free_blocks() const {
  return {free.blocks.begin(),
          std::find_if(free.blocks.begin(), free.blocks.end(), [&](Address at) { return map[at].owned(); })};
}

bool Survey::free_list_is_sound() const {
  return free.clean() && safe_free_blocks() == free.blocks &&
         static_cast<int>(free.blocks.size()) == system.free_count();
}

int Survey::file_blocks() const {
  std::size_t total = 0;
  for (const SurveyedFile& file : files) total += file.chain.blocks.size();
  return static_cast<int>(total);
}

}  // namespace shoebox::oricdos
