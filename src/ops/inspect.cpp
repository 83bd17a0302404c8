#include "ops/inspect.hpp"

#include <set>

#include "content/basic.hpp"

namespace shoebox {
namespace {

char shown_character(Byte code, bool oric) {
  if (!oric && code >= 0xC1 && code <= 0xDA) return static_cast<char>(code - 0x80);
  return code >= ' ' && code < 0x7F ? static_cast<char>(code) : '.';
}

}  // namespace

Listing list_matching(const Medium& medium, const std::vector<std::string>& patterns) {
  Listing listing = medium.volume()->list();
  listing.findings.add(medium.storage().findings());
  if (patterns.empty()) return listing;
  const std::set<int> wanted = matching_indexes(*medium.volume(), listing, patterns);
  std::erase_if(listing.entries, [&](const Entry& entry) { return !wanted.contains(entry.index); });
  return listing;
}

Directory read_directory(const Medium& medium, Listing listing, const Hasher& hash) {
  if (medium.disk()) medium.disk()->read_ahead();
  Directory directory{std::move(listing), {}};
  for (const Entry& entry : directory.listing.entries) {
    const Content content = medium.volume()->read(entry);
    directory.listing.findings.add(content.findings);
    ListedFile& file = directory.files.emplace_back(
        ListedFile{entry, content.file.data.size(), hash ? hash(content.file.data) : "", std::nullopt});
    if (!entry.load) file.entry.load = content.file.load();
  }
  return directory;
}

Content read_one(const Medium& medium, const Choice& choice) {
  const Volume& volume = *medium.volume();
  if (!choice.empty()) return volume.read(choice.first(volume));
  if (!medium.format().is_image()) return {medium.archive()->payload().value_or(File{}), {}};
  const Listing listing = volume.list();
  if (listing.entries.size() != 1)
    fail("it holds {}; name one, or use --index", counted(listing.entries.size(), "file"));
  return volume.read(listing.entries.front());
}

const std::vector<std::string>& view_names() {
  static const std::vector<std::string> names{"raw", "text", "hex", "basic"};
  return names;
}

std::string view_file(const Medium& medium, const File& file, View view, const Settings& settings, Findings& findings) {
  const Machine& machine = *medium.volume()->kind().machine;
  File shown = file;
  if (const auto record = settings.number("record", 0, 0xFFFF)) {
    // Commodore counts records from 1, and Sedoric from 0.
    const bool direct = file.type == FileType::direct;
    const std::size_t length = direct ? file.parts.at(0).end : file.record_length;
    if (length == 0) fail("--record is for relative and direct-access files, and \"{}\" is neither", file.name.text());
    const int first = direct ? 0 : 1;
    const int last = first + static_cast<int>(pieces(file.data.size(), length)) - 1;
    if (*record < first || *record > last)
      fail("there is no record {}: \"{}\" has records {} to {}", *record, file.name.text(), first, last);
    shown.data = ByteView(file.data).clip((*record - first) * length, length).bytes();
    if (direct) shown.type = FileType::sequential;
  }
  if (view == View::text) return machine.text(shown);
  if (view == View::hex) return hex_dump(shown.data, &machine == &oric_machine);
  if (view == View::raw) return std::string(ByteView(shown.data).chars());
  const auto chosen = settings.choice("dialect", basic::dialect_names());
  basic::Program program = basic::list_program(
      shown.data, chosen ? static_cast<basic::Dialect>(*chosen) : basic::guess_dialect(shown), {0, file.name.text()});
  findings.add(program.findings);
  return std::move(program.text);
}

std::string hex_dump(ByteView bytes, bool oric) {
  constexpr std::size_t per_line = 16;
  std::string dump;
  for (std::size_t at = 0; at < bytes.size(); at += per_line) {
    std::string digits;
    std::string characters;
    for (const Byte& code : bytes.clip(at, per_line)) {
      digits += hex({&code, 1}) + (characters.size() == 7 ? "  " : " ");
      characters += shown_character(code, oric);
    }
    dump += str("{:04x}  {:<49} {}\n", at, digits, characters);
  }
  return dump;
}

}  // namespace shoebox
