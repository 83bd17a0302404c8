#include "fs/cbmdos/write.hpp"

#include "fs/cbmdos/partition.hpp"
#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "machine/commodore/geos.hpp"

namespace shoebox::cbmdos {
namespace {

void write_chain(Disk& disk, const std::vector<Address>& blocks, ByteView data) {
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const ByteView piece = data.clip(i * block_data, block_data);
    Sector block{};
    put_address(block, 0, i + 1 < blocks.size() ? blocks[i + 1] : Address{0, static_cast<int>(piece.size()) + 1});
    put_bytes(block, 2, piece);
    disk.store(blocks[i], block);
  }
}

std::size_t blocks_needed(const Drive& drive, const File& file) {
  if (commodore_of(file).body != Body::blocks) return 0;
  const std::size_t data = commodore_blocks(file.data.size());
  if (file.type == FileType::rel) return data + index_size(drive, data);
  return commodore_of(file).geos ? geos_blocks(file) : data;
}

/// Writes `data` as a chain that follows `previous`, which then becomes its last block. Returns its first.
Address add_chain(Editor& editor, ByteView data, std::optional<Address>& previous) {
  const std::vector<Address> blocks = editor.allocator.run(commodore_blocks(data.size()), previous);
  write_chain(*editor.dos.disk, blocks, data);
  previous = blocks.back();
  return blocks.front();
}

void write_geos(Editor& editor, const File& file, const GeosFile& geos, Slot& slot) {
  std::optional<Address> previous;
  slot.set_side(add_chain(editor, geos.info, previous));
  if (!geos.vlir) {
    slot.set_start(add_chain(editor, file.data, previous));
    return;
  }
  Bytes index(block_data);
  slot.set_start(add_chain(editor, index, previous));
  for (std::size_t i = 0; i < geos.records.size(); ++i) {
    const GeosRecord& record = geos.records[i];
    put_address(index, 2 * i, record.data ? add_chain(editor, *record.data, previous) : Address{0, record.marker});
  }
  write_chain(*editor.dos.disk, {slot.start()}, index);
}

void write_relative(Editor& editor, const File& file, Slot& slot) {
  const RelativeBlocks blocks =
      allocate_relative(*editor.dos.drive, editor.allocator, commodore_blocks(file.data.size()));
  write_chain(*editor.dos.disk, blocks.data, file.data);
  write_side_sectors(editor.dos, blocks, commodore_of(file).record_length);
  slot.set_start(blocks.data.front());
  slot.set_side(blocks.index.front());
}

void write_blocks(Editor& editor, const File& file, Slot& slot) {
  const std::size_t needed = blocks_needed(*editor.dos.drive, file);
  const std::size_t room = editor.allocator.room(needed);
  const bool misleading = static_cast<int>(room) < editor.bam.blocks_free();
  require_room(file.name, needed, room, "block",
               misleading ? " (the BAM shows more, but those are bad or in use)" : "");
  slot.set_blocks(commodore_of(file).shown_blocks.value_or(static_cast<int>(needed)));
  std::optional<Address> previous;
  if (commodore_of(file).body != Body::blocks) {
    slot.set_start(commodore_of(file).body == Body::directory ? editor.dos.directory : Address{});
  } else if (commodore_of(file).geos) {
    write_geos(editor, file, *commodore_of(file).geos, slot);
  } else if (file.type == FileType::rel) {
    write_relative(editor, file, slot);
  } else {
    slot.set_start(add_chain(editor, file.data, previous));
  }
}

void write_rising(Editor& editor, const File& file, const RisingRules& rules, RisingCursor& cursor, Slot& slot) {
  if (commodore_of(file).geos || file.type == FileType::rel)
    fail("\"{}\" is no plain chain, so only the drive's layout can place it", file.name.text());

  const std::vector<Address> blocks =
      place_rising(editor.dos, editor.allocator, rules, cursor, file.name, file.data.size());
  write_chain(*editor.dos.disk, blocks, file.data);
  slot.set_start(blocks.front());
  slot.set_blocks(blocks.size());
}

/// A loop file is a second entry for the same blocks.
void share_blocks(const Dos& dos, const Entry& model, Slot& slot) {
  const Slot other = Slot::of(*dos.disk, model);
  slot.set_start(other.start());
  slot.set_side(other.side());
  slot.set_blocks(other.blocks());
}

/// The drive cannot write nothing.
File as_the_drive_stores_it(File file, Findings& findings) {
  const Where where{0, file.name.text()};
  if (file.type != FileType::rel) {
    file.data = {'\r'};
    findings.add(code::caution, where, "the file is empty, and is stored as the drive stores it: as the one byte $0D");
    return file;
  }
  file.data.resize(block_data - block_data % commodore_of(file).record_length);
  for (std::size_t at = 0; at < file.data.size(); at += commodore_of(file).record_length) file.data[at] = 0xFF;
  findings.add(code::caution, where,
               "the file is empty, and is stored as the drive stores it: as one block of empty records");
  return file;
}

}  // namespace

Slot Editor::empty_slot(const Spared& spared) {
  const Directory& directory = survey.directory;
  for (const Slot& slot : directory.slots) {
    if (!slot.live() && dos.disk->writable(slot.page) && !spared.slots.contains({slot.page, slot.offset})) return slot;
  }

  require_growable(directory.chain, survey.map, *dos.disk);
  const auto page = allocator.next_directory_sector(directory.chain.blocks.back());
  if (page) return {{}, *page, 0};

  std::vector<Address> marked = orphans(survey.map, *dos.disk);
  std::erase_if(marked, [&](Address at) { return at.track != dos.directory_track(); });
  throw NoRoom(str("the directory is full: it holds {}; {}", counted(directory.slots.size(), "entry"),
                   marked.empty() ? "remove one, or use a larger disk"
                                  : str("the BAM marks the rest of its track as used ({}), which `shoebox check "
                                        "--repair --free-orphans` undoes",
                                        blocks_text(marked))));
}

void Editor::enter(const Slot& slot) const {
  const std::vector<Address>& pages = survey.directory.chain.blocks;
  if (std::find(pages.begin(), pages.end(), slot.page) == pages.end()) {
    dos.disk->store(slot.page, Sector{0, 0xFF});
    dos.disk->edit(pages.back(), [&](Sector& sector) { put_address(sector, 0, slot.page); });
  }
  slot.store(*dos.disk);
  if (std::find(pages.begin(), pages.end(), slot.page) == pages.end()) link_folders(dos);
}

Findings write_file(const Dos& dos, const File& file, const Placement& placement, RisingCursor& cursor) {
  const Settings none;
  const Settings& settings = placement.settings != nullptr ? *placement.settings : none;
  const bool has_blocks = commodore_of(file).body == Body::blocks && !placement.shares;
  const bool partition = file.type == FileType::cbm && dos.drive->dos.partitions && has_blocks;
  const bool keeps_empty = placement.settings == nullptr || settings.flag("keep-empty").value_or(false);

  Findings findings;
  if (file.data.empty() && !keeps_empty && has_blocks && !commodore_of(file).geos && !partition) {
    write_file(dos, as_the_drive_stores_it(file, findings), placement, cursor);
    return findings;
  }
  const bool wipe = settings.flag("wipe").value_or(false);
  if (placement.replaces) remove_files(dos, {*placement.replaces}, wipe);

  Editor editor(dos);
  Slot slot = placement.replaces ? Slot::of(*dos.disk, *placement.replaces) : editor.empty_slot();
  slot.bytes = CommodoreEntry::for_file(file).bytes;
  const auto rising = RisingRules::of(dos, settings);
  const auto start = placement.first && !rising ? settings.address("at") : std::nullopt;

  if (placement.shares) {
    share_blocks(dos, *placement.shares, slot);
  } else if (partition) {
    write_partition(editor, file, start, slot);
  } else if (rising && has_blocks) {
    write_rising(editor, file, *rising, cursor, slot);
  } else {
    editor.allocator.set_step(settings.number("interleave", 1, 40).value_or(dos.drive->dos.file_step));
    if (start) editor.allocator.start_at(*start);
    write_blocks(editor, file, slot);
  }
  editor.enter(slot);
  editor.finish();
  return findings;
}

void remove_files(const Dos& dos, const std::vector<Entry>& entries, bool wipe) {
  const Survey before = Survey::of(dos);
  for (const Entry& entry : entries) {
    Slot slot = Slot::of(*dos.disk, entry);
    slot.bytes[Slot::type_at] = 0;
    slot.store(*dos.disk);
  }
  Editor after(dos);
  for (const Entry& entry : entries) {
    for (const Address at : before.files.at(entry.index - 1).footprint.blocks()) {
      if (after.survey.map[at].owned() || before.map[at].doubtful) continue;
      after.bam.set_free(at, true);
      if (wipe && dos.disk->writable(at)) dos.disk->store(at, Sector{});
    }
  }
  after.finish();
}

void move_entry(const Dos& dos, int from_index, int to_index) {
  std::vector<Slot> slots = Directory::read(dos).live();
  const int step = to_index > from_index ? 1 : -1;
  for (int at = from_index - 1; at != to_index - 1; at += step)
    std::swap(slots.at(at).bytes, slots.at(at + step).bytes);
  for (const Slot& slot : slots) slot.store(*dos.disk);
  link_folders(dos);
}

}  // namespace shoebox::cbmdos
