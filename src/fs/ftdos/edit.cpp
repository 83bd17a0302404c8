#include "fs/ftdos/edit.hpp"

#include "base/codes.hpp"
#include "machine/oric/files.hpp"

namespace shoebox::ftdos {

namespace {

Sector empty_page(Address own) {
  Sector page{};
  page.fill(none);
  store_address(page, 0, own == first_page ? Address{} : own);
  page[3] = 0;
  return page;
}

void link_page(Disk& disk, Address page, std::optional<Address> next) {
  disk.edit(page, [&](Sector& sector) { next ? store_address(sector, 2, *next) : put_address(sector, 2, {none, 0}); });
}

/// One edit: its survey, and the bitmap that `finish` stores.
struct Editor {
  explicit Editor(Disk& edited, const Spared& spared = {}) : disk(edited), survey(Survey::of(disk)) {
    free = survey.map.where(
        [](const SectorMap::Cell& cell) { return !cell.owned() && cell.mark == SectorMap::Mark::free; });
    std::erase_if(free,
                  [&](Address at) { return !disk.writable(at) || spared.blocks.contains(at) || at == Address{}; });
  }

  /// The lowest, as the DOS takes them.
  std::vector<Address> take(std::size_t count) {
    std::vector<Address> taken(free.begin(), free.begin() + static_cast<std::ptrdiff_t>(count));
    free.erase(free.begin(), free.begin() + static_cast<std::ptrdiff_t>(count));
    for (const Address at : taken) survey.bitmap.set_free(at, false);
    return taken;
  }

  /// Refuses unless there is room for the entry and `more` sectors.
  Slot empty_slot(const Name& name, std::size_t more, const Spared& spared = {}) {
    const std::vector<Slot>& slots = survey.directory.slots;
    const auto is_empty = [&](const Slot& slot) {
      return !slot.live() && disk.writable(slot.page) && !spared.slots.contains({slot.page, slot.offset});
    };
    const auto found = std::find_if(slots.begin(), slots.end(), is_empty);
    require_room(name, more + (found == slots.end() ? 1 : 0), free.size(), "sector");
    if (found != slots.end()) return *found;

    require_growable(survey.directory.chain, survey.map, disk);
    const Address page = take(1)[0];
    disk.store(page, empty_page(page));
    link_page(disk, survey.directory.chain.blocks.back(), page);
    return Slot::at(disk, page, Slot::first_at);
  }

  /// Writes the bytes to fresh sectors, and points the slot at them.
  void write(Slot& slot, int load, ByteView bytes) {
    const std::size_t sectors = pieces(bytes.size(), sector_size);
    Extent extent{take(pieces(sectors, Extent::list_size)), {}, load, bytes.size()};
    extent.data = take(sectors);
    for (std::size_t i = 0; i < sectors; ++i) {
      Sector sector{};
      put_bytes(sector, 0, bytes.clip(i * sector_size, sector_size));
      disk.store(extent.data[i], sector);
    }
    extent.write(disk);
    store_address(slot.bytes, 0, extent.descriptors[0]);
    put_le16(slot.bytes, Slot::sectors_at, extent.blocks().size());
    slot.store(disk);
  }

  void finish() const { disk.store(bitmap_sector, survey.bitmap.bytes, Disk::Write::part); }

  Disk& disk;
  Survey survey;
  std::vector<Address> free;
};

std::size_t sectors_for(std::size_t size) {
  return pieces(size, sector_size) + pieces(pieces(size, sector_size), Extent::list_size);
}

Slot new_slot(Slot place, const Name& name, bool locked) {
  place.set_name(name);
  place.bytes[Slot::lock_at] = locked ? 'L' : 'U';
  place.bytes[Slot::access_at] = 'S';
  return place;
}

/// A file that is cut short or shares sectors gets a copy of what it reads as, and its old sectors stay marked.
void rewrite_damaged(Editor& editor) {
  std::vector<std::pair<SurveyedFile*, Bytes>> copies;
  for (SurveyedFile& file : editor.survey.files) {
    const std::vector<Address> blocks = file.extent.blocks();
    const auto is_anothers = [&](Address at) { return editor.survey.map[at].owner != file.owner; };
    const bool twice = std::set(blocks.begin(), blocks.end()).size() < blocks.size();
    const bool all_sound =
        std::all_of(blocks.begin(), blocks.end(), [&](Address at) { return editor.disk.usable(at); });
    if ((!file.extent.whole() || twice || std::any_of(blocks.begin(), blocks.end(), is_anothers)) && all_sound &&
        !file.extent.data.empty())
      copies.emplace_back(&file, file.extent.content(editor.disk));
  }
  for (auto& [file, bytes] : copies) {
    if (sectors_for(bytes.size()) <= editor.free.size() && editor.disk.writable(file->slot.page))
      editor.write(file->slot, file->extent.load, bytes);
  }
}

/// A first descriptor lists just the sectors that its length needs, and has nothing after them.
bool looks_like_descriptor(const Disk& disk, Address at, const Extent& extent) {
  const std::vector<Address> blocks = extent.blocks();
  if (!extent.whole() || extent.load + extent.size > 0x10000 ||
      std::set(blocks.begin(), blocks.end()).size() < blocks.size())
    return false;
  const ByteView last = disk.read(extent.descriptors.back());
  const std::size_t end = Extent::list_at + 2 * ((extent.data.size() - 1) % Extent::list_size + 1);
  return last.has(0, {"\xFF\0", 2}) && (end == sector_size || last[end] == none) &&
         disk.read(at).le32(Extent::load_at) != 0xFFFFFFFF;
}

LostFile lost_file(const Disk& disk, const SectorMap& map, Slot slot, Address descriptor) {
  Extent extent = Extent::read(disk, descriptor);
  extent.data.erase(std::find_if(extent.data.begin(), extent.data.end(), [&](Address at) { return map[at].owned(); }),
                    extent.data.end());
  store_address(slot.bytes, 0, descriptor);

  const auto state = extent.whole()        ? LostFile::State::whole
                     : extent.data.empty() ? LostFile::State::gone
                                           : LostFile::State::partial;
  return {entry_of(slot, extent), state, file_of(disk, slot, extent), extent.blocks(), ByteView(slot.bytes).bytes()};
}

}  // namespace

void write_empty_system(Disk& disk, ByteView label) {
  Bitmap bitmap;
  for (std::size_t at = 0; at < Bitmap::mark_at; at += 3) bitmap.bytes[at + 2] = 0x80;
  for (const Address at : disk.geometry().addresses()) bitmap.set_free(at, at != bitmap_sector && at != first_page);
  put_bytes(bitmap.bytes, Bitmap::mark_at, Bytes{0x80, 0x80});
  put_padded(bitmap.bytes, Bitmap::label_at, Bitmap::label_size, label, ' ');
  disk.write(bitmap_sector, bitmap.bytes);
  disk.write(first_page, empty_page(first_page));
}

void write_file(Disk& disk, const File& file) {
  Editor editor(disk);
  Slot slot = new_slot(editor.empty_slot(file.name, sectors_for(file.data.size())), file.name, file.locked);
  editor.write(slot, oric_of(file).parts.at(0).load, file.data);
  editor.finish();
}

void remove_files(Disk& disk, const std::vector<Entry>& entries) {
  const Survey before = Survey::of(disk);
  for (const Entry& entry : entries) disk.edit(entry.page, [&](Sector& page) { page.at(entry.slot) = none; });

  // What a damaged descriptor lists may be anybody's, so it stays marked.
  Editor after(disk);
  for (const Entry& entry : entries) {
    const Extent& extent = before.files.at(entry.index - 1).extent;
    for (const Address at : extent.whole() ? extent.blocks() : std::vector<Address>()) {
      if (!after.survey.map[at].owned() ||
          after.survey.map.owners()[after.survey.map[at].owner].role == Owner::Role::boot)
        after.survey.bitmap.set_free(at, true);
    }
  }
  after.finish();
}

Findings extent_findings(const Slot& slot, const Extent& extent, const Where& where) {
  Findings findings;
  if (extent.whole()) return findings;
  if (extent.descriptors.empty()) {
    findings.add(code::bad_descriptor, where.at(slot.page), "its descriptor is said to be at {}, where none can be",
                 slot.descriptor().text());
  } else {
    findings.add(code::bad_descriptor, where.at(extent.descriptors.back()), "its descriptors list {} of its {}",
                 extent.data.size(), counted(pieces(extent.size, sector_size), "sector"));
  }
  return findings;
}

Findings check_disk(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  Findings findings;
  report_directory(survey.directory.chain, survey.map, disk, {}, findings);
  for (const SurveyedFile& file : survey.files) {
    for (Finding finding : extent_findings(file.slot, file.extent, file.where)) {
      // An entry without any data cannot be made right, since the DOS has no empty files.
      if (file.extent.data.empty())
        finding = Findings().add(code::bad_directory, file.where.at(file.slot.page), "{}", finding.message);
      findings.add(std::move(finding));
    }
    if (file.extent.whole() && file.slot.bytes[Slot::access_at] != 'D')
      check_block_count(file.where.at(file.slot.page), file.slot.sectors(), file.extent.blocks().size(), "sector",
                        findings);
  }
  findings.add(audit_allocation(survey.map, disk));
  findings.add(audit_medium(survey.map, disk));
  return findings;
}

void repair_disk(Disk& disk, bool free_orphans) {
  if (!disk.writable(bitmap_sector)) return;
  Editor editor(disk);
  const Survey& survey = editor.survey;
  for (const Address at : survey.map.where([](const SectorMap::Cell& cell) { return cell.owned(); }))
    editor.survey.bitmap.set_free(at, false);
  rewrite_damaged(editor);
  for (const Address at : free_orphans ? orphans(survey.map, disk) : std::vector<Address>())
    editor.survey.bitmap.set_free(at, true);
  editor.finish();

  const Chain& pages = survey.directory.chain;
  if ((free_orphans ? pages.needs_ending() : may_cut(pages, survey.map, disk)) && disk.writable(pages.blocks.back()))
    link_page(disk, pages.blocks.back(), std::nullopt);
  for (SurveyedFile& file : Survey::of(disk).files) {
    if (!file.extent.whole() || file.slot.bytes[Slot::access_at] == 'D' || !disk.writable(file.slot.page)) continue;
    put_le16(file.slot.bytes, Slot::sectors_at, file.extent.blocks().size());
    file.slot.store(disk);
  }
}

/// Deleting takes the descriptor's track from the entry, so its sector and the file's size must find it again.
std::vector<LostFile> find_lost(const Disk& disk, bool orphans) {
  const Survey survey = Survey::of(disk);
  std::map<Address, std::size_t> descriptors;
  for (const Address at : survey.map.where([](const SectorMap::Cell& cell) { return !cell.owned(); })) {
    const Extent extent = Extent::read(disk, at);
    if (looks_like_descriptor(disk, at, extent)) descriptors[at] = extent.blocks().size();
  }

  std::vector<LostFile> found;
  for (const Slot& slot : survey.directory.slots) {
    if (slot.live() || !slot.is_plausible()) continue;
    const auto is_it = [&](const auto& d) {
      return d.first.sector == slot.bytes[1] && static_cast<int>(d.second) == slot.sectors();
    };
    const auto descriptor = std::find_if(descriptors.begin(), descriptors.end(), is_it);
    found.push_back(descriptor != descriptors.end() ? lost_file(disk, survey.map, slot, descriptor->first)
                                                    : LostFile{entry_of(slot, {})});
    found.back().in_directory = true;
    if (descriptor != descriptors.end()) descriptors.erase(descriptor);
  }

  for (const auto& [at, size] : orphans ? descriptors : decltype(descriptors)()) {
    Slot slot = new_slot({}, Name::typed(str("T{}S{}.REC", at.track, at.sector), Charset::ascii_upper), false);
    put_le16(slot.bytes, Slot::sectors_at, size);
    if (LostFile lost = lost_file(disk, survey.map, slot, at); lost.state != LostFile::State::gone)
      found.push_back(std::move(lost));
  }
  return found;
}

Restored restore_file(Disk& disk, const LostFile& lost, const Spared& spared) {
  Spared all = spared;
  all.blocks.insert(lost.blocks.begin(), lost.blocks.end());
  Editor editor(disk, all);
  if (std::any_of(lost.blocks.begin(), lost.blocks.end(), [&](Address at) { return editor.survey.map[at].owned(); }))
    return Restored::taken;

  const bool whole = lost.state == LostFile::State::whole;
  const std::size_t needed = whole ? 0 : sectors_for(lost.file.data.size());
  if (needed > editor.free.size()) return Restored::unsafe;
  Slot slot = lost.in_directory ? Slot::at(disk, lost.entry.page, lost.entry.slot)
                                : editor.empty_slot(lost.file.name, needed, spared);
  put_bytes(slot.bytes, 0, lost.record);

  if (whole) {
    for (const Address at : lost.blocks) editor.survey.bitmap.set_free(at, false);
    slot.store(disk);
  } else {
    editor.write(slot, lost.entry.load.value_or(0), lost.file.data);
  }
  editor.finish();
  return Restored::done;
}

}  // namespace shoebox::ftdos
