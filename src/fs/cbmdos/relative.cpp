#include "fs/cbmdos/relative.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr std::size_t number_at = 2;
constexpr std::size_t record_length_at = 3;
constexpr std::size_t group_at = 4;
constexpr std::size_t pointers_at = 16;
constexpr std::size_t pointers_per_side = 120;
constexpr std::size_t sides_per_group = 6;
constexpr Byte super_mark = 0xFE;
constexpr std::size_t groups_at = 3;
constexpr std::size_t most_groups = 126;

bool has_super(const Dos& dos, const Chain& sides) {
  return !sides.blocks.empty() && dos.disk->read(sides.blocks[0])[number_at] == super_mark;
}

std::vector<Address> pointers(const Dos& dos, const Chain& sides) {
  std::vector<Address> found;
  for (std::size_t i = has_super(dos, sides) ? 1 : 0; i < sides.blocks.size(); ++i) {
    const ByteView side = dos.disk->read(sides.blocks[i]);
    const std::size_t end = side[0] == 0 ? side[1] + 1 : sector_size;
    for (std::size_t at = pointers_at; at + 1 < end && side[at] != 0; at += 2) found.push_back(address_at(side, at));
  }
  return found;
}

Sector side_sector(const std::vector<Address>& sides, std::size_t i, const std::vector<Address>& data,
                   int record_length) {
  Sector side{};
  const std::size_t group = i - i % sides_per_group;
  const std::size_t count = std::min(pointers_per_side, data.size() - i * pointers_per_side);
  put_address(side, 0, i + 1 < sides.size() ? sides[i + 1] : Address{0, static_cast<int>(pointers_at - 1 + 2 * count)});
  side[number_at] = static_cast<Byte>(i % sides_per_group);
  side[record_length_at] = static_cast<Byte>(record_length);
  for (std::size_t k = 0; k < sides_per_group && group + k < sides.size(); ++k)
    put_address(side, group_at + 2 * k, sides[group + k]);
  for (std::size_t k = 0; k < count; ++k) put_address(side, pointers_at + 2 * k, data[i * pointers_per_side + k]);
  return side;
}

/// What each block of the index should hold.
std::vector<Sector> index_sectors(const RelativeBlocks& blocks, bool super, int record_length) {
  const std::vector<Address> sides(blocks.index.begin() + (super ? 1 : 0), blocks.index.end());
  std::vector<Sector> sectors;
  if (super) {
    Sector& top = sectors.emplace_back();
    put_address(top, 0, sides.front());
    top[number_at] = super_mark;
    for (std::size_t i = 0; i < sides.size(); i += sides_per_group)
      put_address(top, groups_at + i / sides_per_group * 2, sides[i]);
  }
  for (std::size_t i = 0; i < sides.size(); ++i) sectors.push_back(side_sector(sides, i, blocks.data, record_length));
  return sectors;
}

}  // namespace

Chain walk_side_sectors(const Dos& dos, const Slot& slot) {
  // Two signs out of four are enough, so that a damaged side sector is still known for one, and a data block is not.
  const auto could_be_one = [&](Address at) {
    const ByteView block = dos.disk->read(at);
    const std::size_t number = block[number_at];
    if (at == slot.side() && number == super_mark)
      return dos.reaches(address_at(block, 0)) || dos.reaches(address_at(block, groups_at));
    const bool numbered = number < sides_per_group;
    const int signs = int{numbered && block[record_length_at] == slot.record_length()} +
                      2 * int{numbered && address_at(block, group_at + 2 * number) == at} +
                      int{address_at(block, group_at) == slot.side()} +
                      int{address_at(block, pointers_at) == slot.start()};
    return signs >= 2;
  };
  return dos.walk(slot.side(), could_be_one);
}

std::optional<RelativeStart> describe_side_sectors(const Dos& dos, Address first) {
  const Sector top = dos.disk->sector(first);
  if (top[number_at] == super_mark && address_at(top, 0) == address_at(top, groups_at)) first = address_at(top, 0);
  const Sector side = dos.disk->sector(first);
  if (side[number_at] != 0 || side[record_length_at] == 0 || address_at(side, group_at) != first) return std::nullopt;
  return RelativeStart{address_at(side, pointers_at), side[record_length_at]};
}

std::vector<Address> indexed_blocks(const Dos& dos, const Chain& data, const Chain& sides) {
  std::vector<Address> blocks = data.blocks;
  if (blocks.size() < 2 || !data.clean() || data.next != Address{0, 0}) return blocks;
  blocks.pop_back();
  return blocks == pointers(dos, sides) ? blocks : data.blocks;
}

std::string side_sector_fault(const Dos& dos, const Slot& slot, const Chain& data, const Chain& sides) {
  const bool super = has_super(dos, sides);
  const RelativeBlocks blocks{indexed_blocks(dos, data, sides), sides.blocks};
  if (blocks.data.empty()) return "";
  if (sides.blocks.empty()) return str("there is no side sector at {}", slot.side().text());
  if (!sides.clean()) return str("the chain of side sectors goes wrong at {}", sides.blocks.back().text());
  const std::size_t needed = pieces(blocks.data.size(), pointers_per_side) + (super ? 1 : 0);
  if (sides.blocks.size() != needed || pointers(dos, sides) != blocks.data) {
    return str("the side sectors do not list the file's {}", counted(blocks.data.size(), "data block"));
  }
  const std::vector<Sector> expected = index_sectors(blocks, super, slot.record_length());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    // Past the addresses in use, the drive leaves whatever its buffer held.
    const ByteView head =
        ByteView(expected[i]).sub(0, super && i == 0 ? sector_size : pointers_at).without_trailing(0).clip(2);
    if (!same(head, dos.disk->read(sides.blocks[i]).sub(2, head.size()))) {
      return str("the side sector at {} has a wrong number, record length or list of its group",
                 sides.blocks[i].text());
    }
  }
  return "";
}

std::size_t most_relative_blocks(const Drive& drive) {
  if (drive.dos.is_first_dos) return 0;
  return pointers_per_side * sides_per_group * (drive.dos.super_side_sector ? most_groups : 1);
}

std::size_t index_size(const Drive& drive, std::size_t data_blocks) {
  return pieces(data_blocks, pointers_per_side) + (drive.dos.super_side_sector ? 1 : 0);
}

RelativeBlocks allocate_relative(const Drive& drive, Allocator& allocator, std::size_t data_blocks) {
  RelativeBlocks blocks{{allocator.first()}, {}};
  blocks.index.push_back(allocator.next(blocks.data[0]));
  if (drive.dos.super_side_sector) blocks.index.insert(blocks.index.begin(), allocator.next(blocks.data[0]));
  while (blocks.data.size() < data_blocks) {
    const Address previous = blocks.data.back();
    blocks.data.push_back(allocator.next(previous));
    // The drive notices that a side sector is full one block late.
    const std::size_t count = blocks.data.size();
    if (count > pointers_per_side && count % pointers_per_side == 2) blocks.index.push_back(allocator.next(previous));
  }
  if (blocks.index.size() < index_size(drive, data_blocks)) blocks.index.push_back(allocator.next(blocks.data.back()));
  return blocks;
}

void write_side_sectors(const Dos& dos, const RelativeBlocks& blocks, int record_length) {
  const std::vector<Sector> sectors = index_sectors(blocks, dos.drive->dos.super_side_sector, record_length);
  for (std::size_t i = 0; i < sectors.size(); ++i) dos.disk->store(blocks.index[i], sectors[i]);
}

}  // namespace shoebox::cbmdos
