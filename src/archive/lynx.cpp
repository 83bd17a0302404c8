// Lynx: a BASIC stub, a directory in text, and then each file in whole blocks.
#include "archive/file_list.hpp"
#include "archive/old_archives.hpp"
#include "machine/basic/tokenise.hpp"
#include "machine/commodore/files.hpp"
#include "machine/machine.hpp"

namespace shoebox::lynx {

namespace {

using namespace std::string_view_literals;

constexpr VolumeKind volume_kind{"lynx", "a Lynx archive", &commodore_machine, Charset::petscii};
constexpr std::size_t block_size = 254;
constexpr std::size_t blocks_a_side_sector = 120;
constexpr std::size_t longest_stub = 1024;
constexpr std::string_view stub_end = "\0\0\0\r"sv;
constexpr std::string_view own_signature = "*LYNX ARCHIVE BY SHOEBOX";  // other readers want 24 characters, with LYNX
constexpr std::u32string_view usual_stub =
    U"10 poke53280,0:poke53281,0:poke646,peek(162):print\"{clr}{8 down}\":print\"     use lynx to dissolve this "
    U"file\":goto10";

struct Parsed {
  Bytes stub;
  Bytes signature;
  Members files;
};

/// Lynx IX leaves the last file's length out, and the archive's end gives it.
bool read_entry(TextDirectory& lines, bool is_last, ByteView& data, Members& files) {
  const auto name = lines.line(commodore_name_size);
  const auto blocks = name ? lines.number() : std::nullopt;
  const auto type = blocks ? lines.type() : std::nullopt;
  const auto length = type == FileType::rel ? lines.number() : std::optional<std::size_t>(0);
  const auto last_byte = lines.number();
  if (!type || !length || *length > block_size || (!last_byte && !is_last) || last_byte > 0xFFU) return false;

  const std::size_t sides = type == FileType::rel ? pieces(*blocks, blocks_a_side_sector + 1) : 0;
  data = data.clip(sides * block_size);
  const std::size_t room = (*blocks - sides) * block_size;
  const std::size_t size = last_byte ? chain_size(*blocks - sides, *last_byte)
                                     : std::clamp(data.size(), chain_size(*blocks - sides, 2), room);
  files.take({{name->without_trailing(shifted_space).bytes()},
              *type,
              {},
              false,
              CommodoreAttributes{.record_length = static_cast<int>(*length)}},
             size, room, data);
  return true;
}

std::optional<Parsed> parse_from(ByteView file, std::size_t start) {
  TextDirectory lines(file.clip(start));
  const std::string_view heading = lines.line(40).value_or(ByteView()).chars();
  const std::size_t digits = std::min(heading.find_first_not_of(' '), heading.size());
  const std::size_t text = std::min(heading.find_first_not_of("0123456789", digits), heading.size());
  const auto count = lines.number();
  if (text == digits || text > digits + 4 || heading.size() < text + 4 || !count) return std::nullopt;

  const std::size_t data_at = std::stoul(std::string(heading.substr(digits, text - digits))) * block_size;
  Parsed parsed{file.clip(0, start).bytes(), as_bytes(heading.substr(std::min(text + 2, heading.size()))).bytes(), {}};
  ByteView data = file.clip(data_at);
  for (std::size_t i = 0; i < *count; ++i) {
    if (!read_entry(lines, i + 1 == *count, data, parsed.files)) return std::nullopt;
  }
  if (file.size() - lines.rest().size() > data_at || (*count == 0 && heading.find("LYNX") == std::string_view::npos))
    return std::nullopt;
  parsed.files.trailing = data.bytes();
  return parsed;
}

std::optional<Parsed> parse(ByteView file) {
  const std::size_t end = file.clip(0, longest_stub).chars().find(stub_end);
  if (auto parsed = end != std::string_view::npos ? parse_from(file, end + stub_end.size()) : std::nullopt)
    return parsed;
  return file.has(0, " ") ? parse_from(file, 0) : std::nullopt;
}

std::size_t side_sectors(const File& file) {
  return file.type == FileType::rel ? pieces(pieces(file.data.size(), block_size), blocks_a_side_sector) : 0;
}

std::string entry_text(const File& file) {
  std::string name(ByteView(file.name.bytes).chars());
  name.resize(commodore_name_size, static_cast<char>(shifted_space));
  const std::size_t blocks = pieces(file.data.size(), block_size);
  return str("{}\r {} \r{}\r{} {} \r", name, blocks + side_sectors(file), "DSPUR"[static_cast<int>(file.type)],
             file.type == FileType::rel ? str(" {} \r", commodore_of(file).record_length) : "",
             blocks == 0 ? 0 : file.data.size() - (blocks - 1) * block_size + 1);
}

Bytes assemble(ByteView stub, const Members& files) {
  std::string entries = str(" {} \r", files.members.size());
  for (const Member& member : files.members) entries += entry_text(member.file);

  // The directory's size is a part of it.
  const auto heading = [](std::size_t blocks) { return str(" {}  {}\r", blocks, own_signature); };
  std::size_t blocks = 1;
  while (stub.size() + heading(blocks).size() + entries.size() > blocks * block_size) ++blocks;

  Bytes archive = stub.bytes();
  append(archive, as_bytes(heading(blocks) + entries));
  for (const Member& member : files.members) {
    archive.resize((blocks + side_sectors(member.file)) * block_size);
    append(archive, member.file.data);
    blocks = pieces(archive.size(), block_size);
  }
  if (files.members.empty() || !files.trailing.empty()) archive.resize(blocks * block_size);
  append(archive, files.trailing);
  return archive;
}

class LynxArchive final : public FileList {
 public:
  LynxArchive(Bytes file, Parsed parsed)
      : FileList(volume_kind, std::move(file), std::move(parsed.files)),
        stub_(std::move(parsed.stub)),
        signature_(std::move(parsed.signature)) {}

  void describe(Value& facts) const override { facts.set("signature", Name{signature_}.text()); }
  std::vector<Piece> pieces_to_keep() const override {
    return {{"the stub", stub_}, {"the bytes after the last file", held_.trailing}};
  }

  Losses fit_name(Name& name, bool /*directory*/) const override {
    Losses losses = fit_commodore_name(name);
    Name plain = name;
    std::replace(plain.bytes.begin(), plain.bytes.end(), Byte{'\r'}, Byte{'.'});
    lose_name(losses, name, plain, "a name in a Lynx archive cannot have a RETURN");
    return losses;
  }

  Losses fit(File& file) const override {
    Losses losses;
    translate(file, commodore_machine, losses);
    lose_disk_attributes(losses, file);
    if (!loses_file(losses) && file.type > FileType::rel)
      lose(losses, file, str("a {} file, which a Lynx archive cannot hold", upper_case(type_name(file.type))),
           Loss::Kind::file);
    add_all(losses, fit_name(file.name, false));
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    (placement.replaces ? held_.members.at(placement.replaces->slot) : held_.members.emplace_back()) = {file};
    commodore_in(held_.members.at(placement.replaces ? placement.replaces->slot : held_.members.size() - 1).file)
        .shown_blocks.reset();
    rebuild();
    return {};
  }

  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) held_.members.at(entry.slot).file.type = FileType::other;
    std::erase_if(held_.members, [](const Member& member) { return member.file.type == FileType::other; });
    rebuild();
  }

  void rename(const Entry& entry, const Name& name) override {
    held_.members.at(entry.slot).file.name = name;
    rebuild();
  }

 private:
  void rebuild() {
    for (const Member& member : held_.members) {
      if (member.missing > 0)
        fail("\"{}\" is cut off, and would pass for whole after an edit; remove it first", member.file.name.text());
    }
    bytes_ = assemble(stub_, held_);
  }

  Bytes stub_;
  Bytes signature_;
};

}  // namespace

Match probe(ByteView file) {
  return parse(file) ? Match::structure : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  auto parsed = parse(file);
  if (!parsed) fail("this is no Lynx archive: its directory cannot be read");
  return std::make_shared<LynxArchive>(std::move(file), std::move(*parsed));
}

Bytes blank(const Settings& /*settings*/) {
  Findings none;
  Bytes stub{0x01, 0x08};
  append(stub, basic::link_lines(basic::read_listing({std::u32string(usual_stub)}, basic::Dialect::v2, none), 0x0801));
  stub.push_back('\r');
  return assemble(stub, {});
}

}  // namespace shoebox::lynx
