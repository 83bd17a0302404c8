#include "fs/sedoric/directory.hpp"

namespace shoebox::sedoric {
namespace {

constexpr std::size_t free_offset_at = 2;
constexpr std::size_t own_name_at = 3;
constexpr std::size_t own_address_at = 12;
constexpr std::size_t parent_at = 14;
constexpr std::string_view directory_extension = "...";
constexpr int directory_file_address = 0xBFE0;
constexpr Byte return_opcode = 0x60;  // an older DOS that runs the file comes straight back
constexpr std::size_t most_pages = 256;

std::optional<Address> page_behind(const Disk& disk, const Slot& slot) {
  if (!slot.marked_as_directory()) return std::nullopt;
  const Extent extent = Extent::read(disk, slot.descriptor());
  if (extent.parts.empty() || extent.parts[0].data.empty()) return std::nullopt;
  const Address page = address_at(disk.sector(extent.parts[0].data[0]), 1);
  return disk.readable(page) ? std::optional(page) : std::nullopt;
}

}  // namespace

Slot Slot::at(const Disk& disk, Address page, std::size_t offset) {
  Slot slot{{}, page, offset};
  put_bytes(slot.bytes, 0, disk.read(page).sub(offset, size));
  return slot;
}

Slot Slot::make(const Name& name, const Extent& extent, Byte flags) {
  Slot slot;
  slot.bytes[flags_at] = usual_flag | flags;
  put_bytes(slot.bytes, 0, rules.pack(name));
  if ((flags & directory_flag) != 0) put_bytes(slot.bytes, rules.stem_size, as_bytes(directory_extension));
  slot.set_extent(extent);
  return slot;
}

bool Slot::marked_as_directory() const {
  return (bytes[flags_at] & directory_flag) != 0 && ByteView(bytes).has(rules.stem_size, directory_extension);
}

Name Slot::name() const {
  if (!marked_as_directory()) return rules.unpack(bytes);
  return {ByteView(bytes).sub(0, rules.stem_size).without_trailing(' ').bytes(), rules.charset};
}

void Slot::set_name(const Name& name) {
  put_bytes(bytes, 0, ByteView(rules.pack(name)).clip(0, marked_as_directory() ? rules.stem_size : SIZE_MAX));
}

void Slot::set_extent(const Extent& extent) {
  put_address(bytes, descriptor_at, extent.descriptors.blocks.at(0));
  put_le16(bytes, blocks_at, (ByteView(bytes).le16(blocks_at) & ~blocks_mask) | (extent.blocks().size() & blocks_mask));
}

void Slot::store(Disk& disk) const {
  disk.edit(page, [&](Sector& sector) { put_bytes(sector, offset, bytes); });
}

std::size_t slots_in_use(const Disk& disk, Address page) {
  const ByteView sector = disk.read(page);
  const std::size_t end = sector[free_offset_at] == 0 ? sector_size : sector[free_offset_at];
  return pieces(sector.sub(0, end - end % Slot::size).clip(Slot::size).without_trailing(0).size(), Slot::size);
}

std::vector<Slot> page_slots(const Disk& disk, Address page) {
  std::vector<Slot> slots(slots_in_use(disk, page));
  for (std::size_t i = 0; i < slots.size(); ++i) slots[i] = Slot::at(disk, page, (i + 1) * Slot::size);
  return slots;
}

void write_page(Disk& disk, Address page, const std::vector<Slot>& slots) {
  const std::size_t before = slots_in_use(disk, page);
  disk.edit(page, [&](Sector& sector) {
    put_padded(sector, Slot::size, before * Slot::size, {}, 0);
    for (std::size_t i = 0; i < slots.size(); ++i) put_bytes(sector, (i + 1) * Slot::size, slots[i].bytes);
    sector[free_offset_at] = static_cast<Byte>((slots.size() + 1) * Slot::size);
  });
}

Directory Directory::read(const Disk& disk, Address first) {
  std::size_t count = 0;
  const auto accept = [&](Address at) {
    const bool system = at >= system_sector && at <= root_directory;
    ++count;
    return count == 1 || (count <= most_pages && !system && disk.read(at)[free_offset_at] % Slot::size == 0);
  };
  Directory directory{walk_chain(disk, first, LinkStyle::sector_ends, accept), {}};
  for (const Address page : directory.chain.blocks) {
    for (const Slot& slot : page_slots(disk, page)) {
      if (!ByteView(slot.bytes).all(0)) directory.slots.push_back(slot);
    }
  }
  return directory;
}

std::optional<Address> Directory::child(const Disk& disk, const Slot& slot) const {
  const auto page = page_behind(disk, slot);
  if (!page || *page == root_directory || address_at(disk.read(*page), parent_at) != chain.blocks.front())
    return std::nullopt;
  for (const Slot& other : slots) {
    if (other.page == slot.page && other.offset == slot.offset) break;
    if (page_behind(disk, other) == page) return std::nullopt;
  }
  return page;
}

void report_lost_directory(const Where& where, Findings& findings) {
  findings.add(code::bad_directory, where,
               "this is a directory's entry, but leads to none; `shoebox undelete --orphans` finds its files");
}

Sector empty_page() {
  return {0, 0, Slot::size};
}

Sector sub_directory_page(const Name& name, Address own, Address parent) {
  Sector page = empty_page();
  put_padded(page, own_name_at, rules.stem_size, name.bytes, ' ');
  put_address(page, own_address_at, own);
  put_address(page, parent_at, parent);
  return page;
}

void rename_sub_directory(Disk& disk, Address first_page, const Name& name) {
  disk.edit(first_page, [&](Sector& page) { put_padded(page, own_name_at, rules.stem_size, name.bytes, ' '); });
}

File sub_directory_file(Address first_page) {
  File file{.type = FileType::data, .data = {return_opcode, 0, 0}};
  put_address(file.data, 1, first_page);
  file.attributes = OricAttributes{
      .parts = {{FileType::data, directory_file_address, directory_file_address + 2, directory_file_address, true, 3}}};
  return file;
}

}  // namespace shoebox::sedoric
