#include "fs/sedoric/write.hpp"

#include "fs/sedoric/system.hpp"
#include "volume/volume.hpp"

namespace shoebox::sedoric {
namespace {

using Counter = Bitmap::Counter;

bool is_reserved_page(Address at) {
  return std::find(reserved_pages.begin(), reserved_pages.end(), at) != reserved_pages.end();
}

/// The page's last entry fills the hole.
void remove_slot(Disk& disk, const Directory& directory, const Slot& wanted) {
  const auto found = std::find_if(directory.slots.begin(), directory.slots.end(),
                                  [&](const Slot& s) { return s.bytes == wanted.bytes; });
  if (found == directory.slots.end()) return;
  std::vector<Slot> slots = page_slots(disk, found->page);
  slots.at(found->offset / Slot::size - 1) = slots.back();
  slots.pop_back();
  write_page(disk, found->page, slots);
}

/// Once the entries fit in one page fewer, the last page's fill the holes and it is unlinked.
void drop_last_page(Disk& disk, const Directory& directory) {
  const std::vector<Address>& pages = directory.chain.blocks;
  std::size_t in_use = 0;
  for (const Address page : pages) in_use += slots_in_use(disk, page);
  if (pages.size() < 2 || !directory.chain.clean() || in_use > (pages.size() - 1) * slots_per_page) return;
  const std::vector<Slot> moving = page_slots(disk, pages.back());
  auto next = moving.begin();
  for (std::size_t i = 0; i + 1 < pages.size(); ++i) {
    std::vector<Slot> slots = page_slots(disk, pages[i]);
    while (next != moving.end() && slots.size() < slots_per_page) slots.push_back(*next++);
    write_page(disk, pages[i], slots);
  }
  write_page(disk, pages.back(), {});
  end_chain(disk, pages[pages.size() - 2], LinkStyle::sector_ends);
}

}  // namespace

Editor::Editor(Disk& target)
    : disk(target), survey(Survey::of(target)), has_reserved_pages_(major_version(target) != 4) {}

bool Editor::available(int number) const {
  const Address at = survey.bitmap.address(number);
  return survey.bitmap.is_free(number) && disk.writable(at) && !survey.map[at].owned() && !spared.contains(at) &&
         !(has_reserved_pages_ && is_reserved_page(at));
}

std::size_t Editor::room() const {
  std::size_t count = 0;
  for (int i = next_; i < survey.bitmap.size(); ++i) count += available(i) ? 1 : 0;
  return count;
}

Address Editor::allocate() {
  while (next_ < survey.bitmap.size() && !available(next_)) ++next_;
  if (next_ == survey.bitmap.size())
    throw NoRoom("the disk is full: there is no sector left for the directory to grow into");
  const Address at = survey.bitmap.address(next_);
  survey.bitmap.set_free(at, false);
  return at;
}

Extent Editor::store_file(const File& file) {
  Extent extent;
  ByteView rest = file.data;
  for (const Part& part : oric_of(file).parts) {
    PartExtent& stored = extent.parts.emplace_back(PartExtent::for_part(part));
    extent.descriptors.blocks.push_back(allocate());
    for (std::size_t i = 0; i < data_sectors_for(part); ++i) {
      if (descriptor_precedes(i)) extent.descriptors.blocks.push_back(allocate());
      Sector sector{};
      put_bytes(sector, 0, rest.clip(0, part.size).clip(i * sector_size, sector_size));
      disk.store(stored.data.emplace_back(allocate()), sector);
    }
    rest = rest.clip(part.size);
  }
  write_descriptors(disk, extent);
  return extent;
}

Address Editor::allocate_page(const Directory& directory) {
  if (!has_reserved_pages_ || directory.chain.blocks.front() != root_directory) return allocate();
  for (const Address at : reserved_pages) {
    if (!disk.writable(at) || survey.map.in_use(at) || spared.contains(at)) continue;
    survey.bitmap.set_free(at, false);
    return at;
  }
  return allocate();
}

void Editor::add_slot(Address directory, const Slot& slot) {
  const Directory pages = Directory::read(disk, directory);
  survey.bitmap.add(Counter::files, 1);
  for (const Address page : pages.chain.blocks) {
    std::vector<Slot> slots = page_slots(disk, page);
    if (slots.size() == slots_per_page) continue;
    slots.push_back(slot);
    write_page(disk, page, slots);
    return;
  }
  require_growable(pages.chain, survey.map, disk);
  const Address page = allocate_page(pages);
  disk.store(page, empty_page());
  write_page(disk, page, {slot});
  disk.edit(pages.chain.blocks.back(), [&](Sector& last) { put_address(last, 0, page); });
  survey.bitmap.add(Counter::pages, 1);
}

void write_file(Disk& disk, Address directory, const File& file) {
  Editor editor(disk);
  std::size_t needed = 0;
  for (const Part& part : oric_of(file).parts)
    needed += data_sectors_for(part) + descriptors_for(data_sectors_for(part));
  require_room(file.name, needed, editor.room(), "sector");
  editor.add_slot(directory, Slot::make(file.name, editor.store_file(file), file.locked ? Slot::locked_flag : 0));
  editor.finish();
}

void make_sub_directory(Disk& disk, Address directory, const Name& name) {
  Editor editor(disk);
  require_room(name, 3, editor.room(), "sector");
  const Address page = editor.allocate();
  disk.store(page, sub_directory_page(name, page, directory));
  editor.add_slot(directory, Slot::make(name, editor.store_file(sub_directory_file(page)), Slot::directory_flag));
  editor.finish();
}

void remove_files(Disk& disk, Address directory, const std::vector<Slot>& slots) {
  const Survey before = Survey::of(disk);
  for (const Slot& slot : slots) {
    remove_slot(disk, Directory::read(disk, directory), slot);
    drop_last_page(disk, Directory::read(disk, directory));
  }
  Survey after = Survey::of(disk);
  const bool has_reserved_pages = major_version(disk) != 4;
  const auto in_tree = [](const SectorMap& map, Address at) {
    return map[at].owned() && (map.owners()[map[at].owner].role == Owner::Role::file ||
                               map.owners()[map[at].owner].role == Owner::Role::directory);
  };
  for (const Address at :
       before.map.where([](const SectorMap::Cell& cell) { return cell.owned() && !cell.doubtful; })) {
    const bool stays_reserved = has_reserved_pages && is_reserved_page(at);
    if (in_tree(before.map, at) && !in_tree(after.map, at) && !stays_reserved) after.bitmap.set_free(at, true);
  }
  after.bitmap.add(Counter::files, static_cast<int>(after.files.size()) - static_cast<int>(before.files.size()));
  if (after.counted_pages() != before.counted_pages()) after.bitmap.set(Counter::pages, after.counted_pages());
  after.bitmap.store(disk);
}

}  // namespace shoebox::sedoric
