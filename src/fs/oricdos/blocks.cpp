#include "fs/oricdos/blocks.hpp"

#include "machine/oric/files.hpp"

namespace shoebox::oricdos {
namespace {

constexpr std::size_t mark_at = 2;
constexpr int save_mark = 0xFF00;
constexpr std::size_t start_at = 4;
constexpr std::size_t end_at = 6;
constexpr std::size_t transfer_at = 8;
constexpr std::size_t first_count_at = 10;
constexpr std::size_t later_count_at = 2;
constexpr std::size_t first_capacity = sector_size - first_count_at - 1;
constexpr std::size_t later_capacity = sector_size - later_count_at - 1;
constexpr std::size_t stream_capacity = sector_size - 2;
constexpr int plain_basic = 1;
constexpr int auto_basic = 2;
constexpr Byte array_mark = 4;

std::size_t stated_size(const Part& part) {
  return part.end - part.load + 1;
}

bool starts_an_array(ByteView block) {
  const bool integers = block[3] == 0x80 && block[4] == 0x80;
  const std::size_t element = integers ? 2 : block[3] == 0x80 ? 3 : 5;
  return block[2] == array_mark && (block[3] & 0x7F) == 0 && (block[4] == 0 || integers) && block.le16(5) > 0 &&
         block.le16(5) % element == 0;
}

}  // namespace

Part classify(ByteView first_block) {
  const int transfer = first_block.le16(transfer_at);
  const bool basic = transfer == plain_basic || transfer == auto_basic;
  const Part part{basic ? FileType::basic : FileType::data, first_block.le16(start_at), first_block.le16(end_at),
                  basic ? 0 : transfer, transfer >= auto_basic};
  const bool saved = first_block.be16(mark_at) == save_mark && part.end >= part.load &&
                     first_block[first_count_at] == std::min(first_capacity, stated_size(part));
  if (saved) return part;
  return {.type = starts_an_array(first_block) ? FileType::array : FileType::sequential};
}

Findings read_chain(const Disk& disk, const Chain& chain, const Where& where, File& file) {
  const std::vector<Address>& blocks = chain.blocks;
  std::vector<Part>& parts = oric_in(file).parts;
  parts = {blocks.empty() ? Part{.type = FileType::other} : classify(disk.read(blocks[0]))};
  file.type = parts[0].type;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const ByteView block = disk.read(blocks[i]);
    ByteView data = block.clip(2);
    if (is_memory(file.type)) {
      // A later block's count is at most FD, so FF can only begin the next part of a merged file.
      const bool first = i == 0 || is_memory(classify(block).type);
      if (first && i > 0) parts.push_back(classify(block));
      const std::size_t count_at = first ? first_count_at : later_count_at;
      data = block.clip(count_at + 1, block[count_at]);
    }
    append(file.data, data);
    parts.back().size += data.size();
  }
  Findings findings;
  report_chain(disk, chain, where, "the file", findings);
  for (const Part& part : oric_of(file).parts) {
    if (!findings.empty() || !is_memory(part.type) || part.size == stated_size(part)) continue;
    findings.add(code::short_file, where, "the blocks hold {} bytes, but the addresses say {}", part.size,
                 stated_size(part));
  }
  return findings;
}

int transfer_word(const Part& part) {
  if (part.type == FileType::basic) return part.auto_run ? auto_basic : plain_basic;
  return part.auto_run ? part.exec : 0;
}

void put_part_header(Sector& block, const Part& part) {
  put_be16(block, mark_at, save_mark);
  put_le16(block, start_at, part.load);
  put_le16(block, end_at, part.end);
  put_le16(block, transfer_at, transfer_word(part));
}

std::vector<Sector> pack_blocks(const File& file) {
  std::vector<Sector> blocks;
  ByteView rest = file.data;
  if (!is_memory(file.type)) {
    do {
      put_bytes(blocks.emplace_back(), 2, rest.clip(0, stream_capacity));
      rest = rest.clip(stream_capacity);
    } while (!rest.empty());
    return blocks;
  }
  for (const Part& part : oric_of(file).parts) {
    for (std::size_t done = 0; done < part.size;) {
      Sector& block = blocks.emplace_back();
      if (done == 0) put_part_header(block, part);
      const std::size_t count_at = done == 0 ? first_count_at : later_count_at;
      const ByteView piece = rest.sub(done, std::min(part.size - done, sector_size - count_at - 1));
      block[count_at] = static_cast<Byte>(piece.size());
      put_bytes(block, count_at + 1, piece);
      done += piece.size();
    }
    rest = rest.clip(part.size);
  }
  return blocks;
}

std::size_t saved_blocks(std::size_t size) {
  return 1 + pieces(size - std::min(size, first_capacity), later_capacity);
}

}  // namespace shoebox::oricdos
