#include "archive/cbm_tape_files.hpp"

#include "machine/commodore/files.hpp"

namespace shoebox::cbm_tape {

namespace {

using tape::Block;

constexpr std::size_t header_block_size = 192;
constexpr std::size_t start_at = 1;
constexpr std::size_t end_at = 3;
constexpr std::size_t name_at = 5;
constexpr std::uint32_t pause_cycles = 330000;

enum Kind : Byte { relocatable = 1, data_block = 2, fixed = 3, data_header = 4, end_of_tape = 5 };

Byte kind_of(const Block& block) {
  return block.bytes.size() == header_block_size ? block.bytes[0] : 0;
}

std::size_t promised(ByteView header) {
  return (header.le16(end_at) - header.le16(start_at)) & 0xFFFF;
}

Name name_in(ByteView header, std::size_t at) {
  return {header.sub(at, commodore_name_size).without_trailing(' ').bytes()};
}

void add_block(Recorded& recorded, const Block& block) {
  recorded.spans.insert(recorded.spans.end(), block.spans.begin(), block.spans.end());
  recorded.sound = recorded.sound && block.sound;
  recorded.mended = recorded.mended || block.mended;
}

void add_program(Recorded& recorded, ByteView header, const Block* block) {
  recorded.file.data = header.sub(start_at, 2).bytes();
  if (block != nullptr) append(recorded.file.data, block->bytes);
  recorded.missing = promised(header) - std::min(promised(header), recorded.file.data.size() - 2);
}

/// Only its place tells a header from a program of the same size.
bool is_program_of(const Block& header, const Block& next) {
  const bool looks_like_header = next.sound && kind_of(next) >= relocatable && kind_of(next) <= end_of_tape;
  return !looks_like_header || promised(header.bytes) == header_block_size;
}

/// Takes the file that begins at a header, and returns how many blocks it has.
std::size_t take_file(std::span<const Block> blocks, std::vector<Recorded>& files) {
  const Block& header = blocks[0];
  Recorded& recorded = files.emplace_back(Recorded{.file = {name_in(header.bytes, name_at)},
                                                   .header = header.bytes,
                                                   .header_spans = header.spans,
                                                   .timing = header.timing});
  add_block(recorded, header);

  if (kind_of(header) != data_header) {
    const Block* const data = blocks.size() > 1 && is_program_of(header, blocks[1]) ? &blocks[1] : nullptr;
    add_program(recorded, header.bytes, data);
    if (data != nullptr) add_block(recorded, *data);
    return data != nullptr ? 2 : 1;
  }

  // A data file ends before its first zero.
  recorded.file.type = FileType::seq;
  std::size_t count = 1;
  bool ended = false;
  for (; !ended && count < blocks.size() && (kind_of(blocks[count]) == data_block || !blocks[count].sound); ++count) {
    const ByteView bytes = ByteView(blocks[count].bytes).clip(1);
    ended = blocks[count].sound && bytes.before(0).size() < bytes.size();
    append(recorded.file.data, blocks[count].sound ? bytes.before(0) : bytes);
    add_block(recorded, blocks[count]);
  }
  recorded.sound = recorded.sound && (ended || count == 1);
  return count;
}

Recorded turbo_file(const tape::TurboFile& turbo) {
  Recorded recorded{.file = {name_in(turbo.header, tape::TurboFile::name_at)},
                    .turbo_name_at = turbo.header_at + 8 * tape::TurboFile::name_at};
  add_program(recorded, turbo.header, &turbo.data);
  add_block(recorded, turbo.data);
  return recorded;
}

Bytes padded_name(const Name& name) {
  Bytes field = name.bytes;
  field.resize(commodore_name_size, ' ');
  return field;
}

}  // namespace

bool Recorded::has_more_in_header() const {
  return !ByteView(header).clip(name_at + commodore_name_size).uniform();
}

Recordings Recordings::find(const tape::Pulses& pulses, std::size_t step) {
  Recordings found;
  const std::vector<Block> blocks = tape::find_kernal_blocks(pulses, step);
  for (std::size_t at = 0; at < blocks.size();) {
    const Byte kind = kind_of(blocks[at]);
    if (kind == end_of_tape)
      found.end_marks.insert(found.end_marks.end(), blocks[at].spans.begin(), blocks[at].spans.end());
    at += kind == relocatable || kind == fixed || kind == data_header
              ? take_file(std::span(blocks).subspan(at), found.files)
              : 1;
  }

  if (step == 1) {
    for (const tape::TurboFile& turbo : tape::find_turbo_files(pulses)) found.files.push_back(turbo_file(turbo));
  }
  std::sort(found.files.begin(), found.files.end(),
            [](const Recorded& a, const Recorded& b) { return a.spans[0].from < b.spans[0].from; });
  return found;
}

tape::Pulses file_pulses(const File& file, const tape::Timing& timing, const std::vector<int>& basic_starts) {
  Bytes header(header_block_size, ' ');
  put_bytes(header, name_at, padded_name(file.name));
  std::vector<Bytes> blocks;
  if (file.type == FileType::prg) {
    const int start = ByteView(file.data).le16(0);
    header[0] = std::count(basic_starts.begin(), basic_starts.end(), start) > 0 ? relocatable : fixed;
    put_le16(header, start_at, start);
    put_le16(header, end_at, (start + file.data.size() - 2) & 0xFFFF);
    blocks.push_back(ByteView(file.data).clip(2).bytes());
  } else {
    put_bytes(header, 0,
              Bytes{data_header, 0x3C, 0x03, 0xFC, 0x03});  // the tape buffer's addresses, as the ROM writes them
    for (std::size_t at = 0; at <= file.data.size(); at += header_block_size - 1) {
      append(blocks.emplace_back(1, data_block), ByteView(file.data).clip(at, header_block_size - 1));
      blocks.back().resize(header_block_size);
    }
  }

  tape::Pulses pulses = tape::kernal_pulses(header, timing, true);
  for (const Bytes& block : blocks) {
    pulses.push_back(pause_cycles);
    const tape::Pulses more = tape::kernal_pulses(block, timing, false);
    pulses.insert(pulses.end(), more.begin(), more.end());
  }
  return pulses;
}

tape::Pulses renamed_header(const Recorded& recorded, const Name& name) {
  if (recorded.turbo_name_at) return tape::turbo_pulses(padded_name(name));
  Bytes header = recorded.header;
  put_bytes(header, name_at, padded_name(name));
  return tape::kernal_pulses(header, recorded.timing, true);
}

}  // namespace shoebox::cbm_tape
