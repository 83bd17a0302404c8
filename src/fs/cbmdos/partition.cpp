#include "fs/cbmdos/partition.hpp"

#include "fs/cbmdos/format.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr int track_blocks = 40;
constexpr int smallest_directory = 3 * track_blocks;
constexpr int largest_directory = 40 * track_blocks;

bool is_free_run(const Editor& editor, Address start, int count) {
  const Chain run = partition_run(editor.dos, start, count);
  return run.clean() &&
         std::all_of(run.blocks.begin(), run.blocks.end(), [&](Address at) { return editor.allocator.available(at); });
}

/// Files grow outwards from the directory track, so partitions are sought from the far end.
Address find_run(const Editor& editor, int count, bool whole_tracks) {
  std::vector<Address> starts = editor.survey.map.geometry().addresses();
  if (editor.dos.is_partition) std::reverse(starts.begin(), starts.end());
  for (const Address at : starts) {
    if ((!whole_tracks || at.sector == 0) && editor.allocator.available(at) && is_free_run(editor, at, count))
      return at;
  }
  throw NoRoom(str("there are no {} free blocks in a row{} for the partition; {} are free in all", count,
                   whole_tracks ? " from the start of a track" : "", editor.allocator.room()));
}

std::vector<Address> take_run(Editor& editor, std::optional<Address> start, int count, bool whole_tracks, Slot& slot) {
  if (start && whole_tracks && start->sector != 0) fail("a sub-directory must start at sector 0 of a track");
  if (start && !is_free_run(editor, *start, count)) {
    fail("the {} from {} on are not all free, or cross the directory track", counted(count, "block"), start->text());
  }
  slot.set_start(start ? *start : find_run(editor, count, whole_tracks));
  slot.set_blocks(count);
  std::vector<Address> blocks = partition_run(editor.dos, slot.start(), count).blocks;
  for (const Address at : blocks) editor.allocator.take(at);
  return blocks;
}

}  // namespace

void write_partition(Editor& editor, const File& file, std::optional<Address> start, Slot& slot) {
  const int count = static_cast<int>(std::max<std::size_t>(pieces(file.data.size(), sector_size), 1));
  if (!start && commodore_of(file).partition_start && is_free_run(editor, *commodore_of(file).partition_start, count))
    start = commodore_of(file).partition_start;
  ByteView rest = file.data;
  for (const Address at : take_run(editor, start, count, false, slot)) {
    Sector sector{};
    put_bytes(sector, 0, rest.clip(0, sector_size));
    editor.dos.disk->store(at, sector);
    rest = rest.clip(sector_size);
  }
}

DirectoryPlan DirectoryPlan::of(const Settings& settings) {
  const int count = settings.number("blocks", smallest_directory, largest_directory).value_or(smallest_directory);
  if (count % track_blocks != 0) {
    const int below = count - count % track_blocks;
    fail("a sub-directory takes whole tracks of 40 blocks: use --blocks {} or {}", below, below + track_blocks);
  }
  return {count, settings.address("at"), typed_id(settings)};
}

void make_sub_directory(const Dos& dos, const Name& name, const DirectoryPlan& plan) {
  Editor editor(dos);
  Slot slot = editor.empty_slot();
  slot.bytes = CommodoreEntry::for_file({.name = name, .type = FileType::cbm}).bytes;
  const std::vector<Address> blocks = take_run(editor, plan.start, plan.blocks, true, slot);
  editor.enter(slot);
  editor.finish();
  const Sector header = dos.disk->sector(dos.header);
  write_empty_system(dos.partition(blocks.front().track, blocks.back().track, false), name.bytes,
                     plan.id.value_or(ByteView(header).sub(dos.id_at(), 2).bytes()));
}

}  // namespace shoebox::cbmdos
