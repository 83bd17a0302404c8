#include "text/petscii.hpp"
#include "text/unicode.hpp"
#include "volume/machine.hpp"

namespace shoebox {
namespace {

constexpr int longest_record = 254;

std::optional<FileType> type_of_extension(const HostName& host) {
  for (const FileTypeRow& row : file_types()) {
    if (row.extension == "." + lower_case(host.extension)) return row.type;
  }
  return std::nullopt;
}

void prepend_address(File& file, int address) {
  file.data.insert(file.data.begin(), 2, 0);
  put_le16(file.data, 0, address);
}

/// Mixed case would make capitals into graphics characters, so an extension's case follows that of its stem.
std::string name_for(const HostName& host) {
  if (type_of_extension(host) || host.extension.empty()) return host.stem;
  if (upper_case(host.stem) == host.stem) return upper_case(host.whole());
  return host.stem + "." + (upper_case(host.extension) == host.extension ? lower_case(host.extension) : host.extension);
}

/// The drive stops comparing at a shifted space. A name that begins with one is art, which nothing loads.
Name loaded_name(const Name& name) {
  const ByteView compared = ByteView(name.bytes).before(shifted_space);
  return compared.empty() ? name : Name{compared.bytes(), name.charset};
}

File adopt(const HostName& host, Bytes data, const Settings& settings) {
  File file{.type = type_of_extension(host).value_or(FileType::prg), .data = std::move(data)};
  if (const auto load = settings.word("load")) prepend_address(file, *load);
  return file;
}

void customise(File& file, const Settings& settings) {
  const std::vector types{FileType::del, FileType::seq, FileType::prg, FileType::usr, FileType::rel, FileType::cbm};
  const auto length = settings.number("record-length", 1, longest_record);
  const auto chosen = settings.choice("type", type_names(types));
  if (chosen || length) file.type = chosen ? types[*chosen] : FileType::rel;
  if (length && file.type != FileType::rel) fail("--record-length goes with --type rel only");
  file.record_length = length.value_or(file.record_length);
  if (file.type == FileType::rel && file.record_length == 0) {
    fail("a relative file needs its record length; add --record-length N");
  }
  if (file.geos && (file.type < FileType::seq || file.type > FileType::usr))
    fail("a GEOS file must be seq, prg or usr");
  if (file.type == FileType::del && file.data.empty()) file.body = Body::nothing;
}

void translate(File& file, Losses& losses) {
  if (!file.geos) file.name = file.name.in(Charset::petscii);
  if (file.parts.empty() && file.type == FileType::data) file.type = FileType::prg;
  if (file.parts.empty()) return;
  const Part first = file.parts.front();
  if (file.hidden) lose(losses, file, "that it is invisible", Loss::Kind::flag);
  if (file.parts.size() > 1) lose(losses, file, "the addresses of its later parts");
  if (first.auto_run) lose(losses, file, "that it runs when loaded");
  if (file.type != FileType::data) lose(losses, file, str("that it is an Oric {} file", type_name(file.type)));
  if (is_memory(file.type)) prepend_address(file, first.load);
  file.type = is_memory(file.type) ? FileType::prg : FileType::seq;
  file.hidden = false;
  file.parts.clear();
}

std::string text(const File& file) {
  if (file.type != FileType::rel || file.record_length == 0) return petscii_text(file.data);
  std::string lines;
  for (ByteView rest = file.data; !rest.empty(); rest = rest.clip(file.record_length)) {
    const ByteView record = rest.clip(0, file.record_length).without_trailing(0);
    const bool unused = record.size() == 1 && record[0] == 0xFF;
    lines += (unused ? "" : petscii_text(record.without_trailing('\r'))) + "\n";
  }
  return lines;
}

}  // namespace

const Machine commodore_machine{name_for, adopt, customise, translate, loaded_name, text};

Losses fit_commodore(File& file) {
  Losses losses;
  translate(file, losses);
  file.name.bytes = ByteView(file.name.bytes).without_trailing(shifted_space).bytes();
  const Name kept{ByteView(file.name.bytes).clip(0, commodore_name_size).bytes(), file.name.charset};
  lose_name(losses, file, kept,
            str("the name has {} characters, and a Commodore name at most 16", file.name.bytes.size()));
  return losses;
}

}  // namespace shoebox
