#include "fs/cbmdos/recover.hpp"

#include <set>

#include "fs/cbmdos/read.hpp"
#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "fs/cbmdos/write.hpp"

namespace shoebox::cbmdos {
namespace {

/// Scratching erases the type, but side sectors, an info block or a sub-directory's header still tell it.
Byte likely_type_byte(const Dos& dos, const Directory& directory, Slot slot, FileType ordinary) {
  constexpr std::string_view new_partition_start{"\x00\x02\x00", 3};
  constexpr std::size_t type_in_geos_info = 0x44 - 2;
  const auto as = [&](FileType type) {
    slot.bytes[Slot::type_at] = static_cast<Byte>(Slot::closed_flag | static_cast<int>(type));
    return slot;
  };
  if (slot.record_length() > 0 && slot.geos_type() == 0 && !walk_side_sectors(dos, slot).blocks.empty())
    return as(FileType::rel).type_byte();
  if (const auto type = scratched_folder_type(dos, slot)) return *type;
  const bool as_the_drive_made_it =
      slot.blocks() > 1 && ByteView(dos.disk->sector(slot.start())).has(0, new_partition_start);
  if (sub_directory(dos, directory, as(FileType::cbm)) || (dos.drive->dos.partitions && as_the_drive_made_it))
    return slot.type_byte();
  const ByteView info = geos_info(dos, as(FileType::usr));
  if (info.empty()) return as(ordinary).type_byte();
  const auto recorded = static_cast<FileType>(info[type_in_geos_info] & Slot::type_mask);
  return as(recorded == FileType::seq || recorded == FileType::prg ? recorded : FileType::usr).type_byte();
}

/// Cuts each chain at the first block that is `foreign`. Returns whether anything was cut.
bool cut_at(Footprint& footprint, const Accept& foreign) {
  bool cut = false;
  for (Strand& strand : footprint.strands) {
    std::vector<Address>& blocks = strand.chain.blocks;
    const auto taken = std::find_if(blocks.begin(), blocks.end(), foreign);
    cut = cut || taken != blocks.end();
    blocks.erase(taken, blocks.end());
  }
  return cut;
}

/// Scratching frees a file's blocks, so one that is marked has a new use, unless the whole chain bears the entry out.
bool keep_own_blocks(const SectorMap& map, Footprint& footprint, bool scratched) {
  const bool marks_tell = scratched && !footprint.agrees_with_entry();
  return cut_at(footprint, [&](Address at) { return map[at].owned() || (marks_tell && map[at].orphan()); });
}

/// `slot` has the type that the file would be restored with.
LostFile examine(const Dos& dos, const Survey& survey, const Slot& slot, bool scratched) {
  Footprint footprint = Footprint::of(dos, survey.directory, slot);
  const bool cut = keep_own_blocks(survey.map, footprint, scratched);
  LostFile lost{slot.listed(footprint.geos ? geos_info(dos, slot) : ByteView())};
  lost.entry.page = slot.page;
  lost.entry.slot = slot.offset;
  lost.record = ByteView(slot.bytes).bytes();
  if (footprint.body != Body::blocks || footprint.main().blocks.empty()) return lost;
  if (!footprint.is_partition() && is_blank(dos.disk->read(slot.start())) && footprint.main().blocks.size() == 1 &&
      (!footprint.clean() || footprint.main().next == Address{}))
    return lost;  // formatted since

  lost.blocks = footprint.blocks();
  lost.file = read_file(dos, footprint);
  const int count = static_cast<int>(lost.blocks.size());
  const bool as_listed = slot.blocks() == 0 || slot.blocks() == true_block_count(dos, footprint).value_or(count);
  const bool on_good_sectors =
      std::all_of(lost.blocks.begin(), lost.blocks.end(), [&](Address at) { return dos.disk->usable(at); });
  lost.state =
      !cut && footprint.clean() && as_listed && on_good_sectors ? LostFile::State::whole : LostFile::State::partial;
  return lost;
}

std::vector<LostFile> scratched_files(const Dos& dos, const Survey& survey, FileType ordinary) {
  std::vector<LostFile> found;
  for (Slot slot : survey.directory.slots) {
    if (slot.live() || slot.start().track == 0 || ByteView(slot.bytes).clip(Slot::start_at).uniform()) continue;
    slot.bytes[Slot::type_at] = likely_type_byte(dos, survey.directory, slot, ordinary);
    found.emplace_back(examine(dos, survey, slot, true)).in_directory = true;
  }
  return found;
}

class OrphanSearch {
 public:
  OrphanSearch(const Dos& dos, const Survey& survey, std::vector<LostFile> scratched, FileType ordinary)
      : dos_(dos),
        survey_(survey),
        ordinary_(ordinary == FileType::cbm ? FileType::prg : ordinary),
        found_(std::move(scratched)) {
    for (const LostFile& lost : found_) spoken_for_.insert(lost.blocks.begin(), lost.blocks.end());
  }

  std::vector<LostFile> run() {
    search_old_directory();
    const std::vector<Address> heads = chain_heads();
    for (const Address head : heads) add_relative_file(head);
    for (const Address head : heads) add_chain(head);
    return std::move(found_);
  }

 private:
  bool is_loose(Address at) const {
    return dos_.reaches(at) && !survey_.map[at].owned() && !spoken_for_.contains(at) && dos_.disk->readable(at);
  }

  void add(const Slot& slot) {
    LostFile lost = examine(dos_, survey_, slot, false);
    if (lost.state == LostFile::State::gone) return;
    const auto has_data = [&](Address at) { return holds_data(dos_.disk->read(at)); };
    if (slot.blocks() == 0 && std::none_of(lost.blocks.begin(), lost.blocks.end(), has_data)) return;
    // A lone block that links nowhere is far more often raw data than a file.
    if (slot.blocks() == 0 && lost.state != LostFile::State::whole && lost.blocks.size() < 3) return;
    if (slot.blocks() == 0) lost.entry.blocks = static_cast<int>(lost.blocks.size());
    spoken_for_.insert(lost.blocks.begin(), lost.blocks.end());
    found_.push_back(std::move(lost));
  }

  /// A quick format clears only the first directory sector, so the later ones still have their names.
  void search_old_directory() {
    for (int sector = 0; sector < survey_.map.geometry().sectors_on(dos_.directory_track()); ++sector) {
      const Address page{dos_.directory_track(), sector};
      if (!is_loose(page) || !looks_like_directory(dos_, page)) continue;
      for (const Slot& slot : slots_on(*dos_.disk, page)) {
        if (slot.live() && slot.type() != FileType::del && is_loose(slot.start())) add(slot);
      }
    }
  }

  std::vector<Address> chain_heads() const {
    std::vector<Address> heads;
    std::set<Address> linked_to;
    for (const Address at : survey_.map.geometry().addresses()) {
      if (!is_loose(at) || dos_.keeps_track(at.track)) continue;
      const ByteView block = dos_.disk->read(at);
      const Address link = address_at(block, 0);
      if (block.clip(1).uniform() || (link.track == 0 ? link.sector < 2 : !dos_.reaches(link))) continue;
      heads.push_back(at);
      linked_to.insert(link);
    }
    std::erase_if(heads, [&](Address at) { return linked_to.contains(at); });
    return heads;
  }

  static Slot invented_slot(Address start, FileType type) {
    Slot slot{CommodoreEntry::for_file(
        {.name = Name::typed(str("found-{}-{}", start.track, start.sector), Charset::petscii), .type = type})};
    slot.set_start(start);
    return slot;
  }

  /// A first side sector names its file's first block and its record length.
  void add_relative_file(Address head) {
    const auto described = describe_side_sectors(dos_, head);
    if (!described || !is_loose(head) || !is_loose(described->start)) return;
    Slot slot = invented_slot(described->start, FileType::rel);
    slot.set_side(head);
    slot.bytes[Slot::record_length_at] = static_cast<Byte>(described->record_length);
    add(slot);
  }

  void add_chain(Address head) {
    if (is_loose(head)) add(invented_slot(head, ordinary_));
  }

  const Dos& dos_;
  const Survey& survey_;
  FileType ordinary_;
  std::set<Address> spoken_for_;
  std::vector<LostFile> found_;
};

/// What is left of a partly overwritten file that may be written to. A block that is marked, or whose link is
/// nonsense, may be a loader's.
Footprint safe_part(const Dos& dos, const SectorMap& map, Footprint footprint) {
  cut_at(footprint, [&](Address at) {
    const Address link = address_at(dos.disk->sector(at), 0);
    const bool nonsense = !footprint.is_partition() && link.track != 0 && !dos.reaches(link);
    return map[at].owned() || map[at].mark != SectorMap::Mark::free || nonsense;
  });
  return footprint;
}

/// Ends each chain where `footprint` has it end.
void trim(const Dos& dos, const Footprint& before, Footprint& footprint) {
  for (std::size_t i = 0; i < footprint.strands.size(); ++i) {
    const Strand& strand = footprint.strands[i];
    const std::vector<Address>& blocks = strand.chain.blocks;
    if (strand.chain.clean() && blocks.size() == before.strands[i].chain.blocks.size()) continue;
    if (strand.role == Strand::Role::vlir_record && blocks.empty()) {
      dos.disk->edit(footprint.slot.start(),
                     [&](Sector& index) { put_address(index, 2 + 2 * strand.record, {0, 0xFF}); });
    } else if (blocks.empty()) {
      footprint.slot.set_side({});
    } else if (strand.role != Strand::Role::partition && dos.disk->usable(blocks.back())) {
      end_chain(*dos.disk, blocks.back(), LinkStyle::track_ends);
    }
  }
}

}  // namespace

std::vector<LostFile> find_lost(const Dos& dos, LostSearch search) {
  const Survey survey = Survey::of(dos);
  std::vector<LostFile> scratched = scratched_files(dos, survey, search.ordinary);
  return search.orphans ? OrphanSearch(dos, survey, std::move(scratched), search.ordinary).run() : scratched;
}

Restored restore_file(Dos dos, const LostFile& lost, const Spared& spared) {
  dos.foreign.insert(spared.blocks.begin(), spared.blocks.end());
  Editor editor(dos);
  const SectorMap& map = editor.survey.map;
  if (std::any_of(lost.blocks.begin(), lost.blocks.end(), [&](Address at) { return map[at].owned(); }))
    return Restored::taken;

  Slot slot = lost.in_directory ? Slot::of(*dos.disk, lost.entry) : editor.empty_slot(spared);
  put_bytes(slot.bytes, 0, lost.record);
  const Footprint found = Footprint::of(dos, editor.survey.directory, slot);
  const bool intact = found.clean() && found.blocks() == lost.blocks;
  Footprint footprint = intact ? found : safe_part(dos, map, found);
  if (footprint.main().blocks.empty()) return Restored::unsafe;

  if (!intact) trim(dos, found, footprint);
  const std::vector<Address> blocks = footprint.blocks();
  if (lost.state != LostFile::State::whole || !lost.in_directory) footprint.slot.set_blocks(blocks.size());
  for (const Address at : blocks) editor.allocator.take(at);
  editor.enter(footprint.slot);
  editor.finish();
  return Restored::done;
}

}  // namespace shoebox::cbmdos
