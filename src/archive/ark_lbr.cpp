// ARK and LBR, which are only read.
#include "archive/file_list.hpp"
#include "archive/old_archives.hpp"
#include "machine/commodore/files.hpp"
#include "machine/machine.hpp"

namespace shoebox {

namespace ark {

namespace {

constexpr VolumeKind volume_kind{"ark", "an ARK archive", &commodore_machine, Charset::petscii};
constexpr std::size_t block_size = 254;
constexpr std::size_t entry_size = 29;
constexpr std::size_t last_byte_at = 0x01;
constexpr std::size_t name_at = 0x02;
constexpr std::size_t record_length_at = 0x12;
constexpr std::size_t side_sectors_at = 0x19;
constexpr std::size_t blocks_at = 0x1B;
constexpr Byte closed = 0x80;
constexpr Byte locked = 0x40;

/// There is no signature, so every entry must be sane, and the sizes must add up to the file's.
std::optional<Members> parse(ByteView file) {
  const std::size_t count = file.empty() ? 0 : file[0];
  const std::size_t data_at = pieces(1 + count * entry_size, block_size) * block_size;
  if (count == 0 || file.size() <= data_at) return std::nullopt;

  Members files;
  ByteView data = file.clip(data_at);
  std::size_t end = data_at;
  for (std::size_t i = 0; i < count; ++i) {
    const ByteView entry = file.sub(1 + i * entry_size, entry_size);
    const auto type = static_cast<FileType>((entry[0] & ~locked) ^ closed);
    const std::size_t blocks = entry.le16(blocks_at);
    const std::size_t sides = type == FileType::rel ? entry[side_sectors_at] : 0;
    const ByteView name = entry.sub(name_at, commodore_name_size).without_trailing(shifted_space);
    if (type < FileType::seq || type > FileType::rel || blocks <= sides || entry[last_byte_at] == 0 || name.empty() ||
        name[0] < ' ')
      return std::nullopt;

    const CommodoreAttributes own{.record_length = type == FileType::rel ? entry[record_length_at] : 0};
    files.take({{name.bytes()}, type, {}, (entry[0] & locked) != 0, own},
               chain_size(blocks - sides, entry[last_byte_at]), blocks * block_size, data);
    end += blocks * block_size;
    if (files.members.back().missing > 0) return std::nullopt;
  }

  // Transfers padded files to blocks of their own.
  files.trailing = data.bytes();
  return file.size() < end + block_size ? std::optional(std::move(files)) : std::nullopt;
}

}  // namespace

Match probe(ByteView file) {
  return parse(file) ? Match::structure : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  auto files = parse(file);
  if (!files) fail("this is no ARK archive: its entries do not add up to its size");
  return std::make_shared<FileList>(volume_kind, std::move(file), std::move(*files));
}

}  // namespace ark

namespace lbr {

namespace {

constexpr VolumeKind volume_kind{"lbr", "an LBR archive", &commodore_machine, Charset::petscii};
constexpr std::string_view signature = "DWB";

std::optional<Members> parse(ByteView file) {
  TextDirectory lines(file.clip(signature.size()));
  const auto count = file.has(0, signature) ? lines.number() : std::nullopt;
  if (!count) return std::nullopt;

  std::vector<std::pair<File, std::size_t>> entries;
  while (entries.size() < *count) {
    const auto name = lines.line(commodore_name_size);
    const auto type = lines.type();
    const auto size = lines.number();
    if (!name || !type || !size || type == FileType::rel) return std::nullopt;
    entries.emplace_back(File{{name->bytes()}, *type}, *size);
  }

  Members files;
  ByteView data = lines.rest();
  for (auto& [entry, size] : entries) files.take(std::move(entry), size, size, data);
  files.trailing = data.bytes();
  return files;
}

}  // namespace

Match probe(ByteView file) {
  return parse(file) ? Match::structure : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  auto files = parse(file);
  if (!files) fail("this is no LBR archive: its directory cannot be read");
  return std::make_shared<FileList>(volume_kind, std::move(file), std::move(*files));
}

}  // namespace lbr

}  // namespace shoebox
