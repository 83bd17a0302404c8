#include "machine/machine.hpp"
#include "machine/basic/listing.hpp"
#include "machine/basic/tokenise.hpp"
#include "machine/commodore/art.hpp"
#include "machine/commodore/files.hpp"
#include "machine/commodore/geos_documents.hpp"
#include "machine/commodore/views.hpp"
#include "text/petscii.hpp"
#include "text/unicode.hpp"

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

File adopt_text(const HostName& host, const HostText& text, const Settings& settings) {
  File file = adopt(host, basic::encode_lines(text, basic::Dialect::v2, true), settings);
  if (!type_of_extension(host) && !settings.has("load")) file.type = FileType::seq;
  return file;
}

File adopt_basic(const Lines& source, const Settings& settings, Findings& findings) {
  std::optional<int> start = settings.word("load");
  if (!start) start = basic::heading_address(source);
  const basic::Dialect dialect = basic::chosen_dialect(settings).value_or(basic::dialect_at(start.value_or(0)));
  if (basic::row_of(dialect).family != Family::commodore)
    fail("a Commodore cannot run the dialect {}", basic::row_of(dialect).name);

  const int address = start.value_or(basic::row_of(dialect).start);
  File file{.data = basic::link_lines(basic::read_listing(source, dialect, findings), address)};
  prepend_address(file, address);
  return file;
}

void customise(File& file, const Settings& settings) {
  CommodoreAttributes& own = commodore_in(file);
  const std::vector types{FileType::del, FileType::seq, FileType::prg, FileType::usr, FileType::rel, FileType::cbm};
  const auto length = settings.number("record-length", 1, longest_record);
  const auto chosen = settings.choice("type", type_names(types));
  if (chosen || length) file.type = chosen ? types[*chosen] : FileType::rel;
  if (length && file.type != FileType::rel) fail("--record-length goes with --type rel only");
  own.record_length = length.value_or(own.record_length);
  if (file.type == FileType::rel && commodore_of(file).record_length == 0) {
    fail("a relative file needs its record length; add --record-length N");
  }
  if (commodore_of(file).geos && (file.type < FileType::seq || file.type > FileType::usr))
    fail("a GEOS file must be seq, prg or usr");
  if (file.type == FileType::del && file.data.empty()) own.body = Body::nothing;
}

std::optional<int> load(const File& file) {
  const bool has_address = file.type == FileType::prg && file.data.size() >= 2 && !commodore_of(file).geos;
  return has_address ? std::optional(ByteView(file.data).le16(0)) : std::nullopt;
}

void make_plain(File& file, Losses& losses) {
  const bool locked = std::exchange(file.locked, false);  // other machines have that mark too
  lose_disk_attributes(losses, file);
  file.locked = locked;
  if (loses_file(losses)) return;

  const std::optional<int> address = load(file);
  if (address) file.data.erase(file.data.begin(), file.data.begin() + 2);
  file.attributes = PlainAttributes{address};
}

void make_own(File& file, Losses& /*losses*/) {
  if (!commodore_of(file).geos) file.name = file.name.in(Charset::petscii);
  if (const auto* const plain = std::get_if<PlainAttributes>(&file.attributes)) {
    if (plain->load) prepend_address(file, *plain->load);
    file.attributes = CommodoreAttributes{};
  }
  if (file.type == FileType::data) file.type = FileType::prg;
}

std::vector<Trait> traits(const File& file) {
  const CommodoreAttributes& own = commodore_of(file);
  const int true_blocks = own.body == Body::blocks ? commodore_blocks(file.data.size()) : 0;

  std::vector<Trait> found;
  if (!own.closed) found.push_back({"the mark of an unclosed file", ""});
  if (own.record_length != 0) found.push_back({"the record length", std::to_string(own.record_length)});
  if (own.shown_blocks.value_or(true_blocks) != true_blocks)
    found.push_back({"the shown size", std::to_string(*own.shown_blocks)});
  if (own.timestamp != Timestamp{}) found.push_back({"the date", hex(own.timestamp)});
  return found;
}

/// A VLIR file is its records, wherever its index says that they are.
Substance substance(const File& file) {
  const std::optional<GeosFile>& geos = commodore_of(file).geos;
  if (!geos) return {{file.data}, {}};

  Substance all{{}, geos->info};
  all.more.push_back(geos->type);
  if (!geos->vlir) all.streams = {file.data};
  for (const GeosRecord& record : geos->records) {
    all.streams.push_back(record.data ? ByteView(*record.data) : ByteView());
    all.more.push_back(record.data ? 1 : record.marker);
  }
  return all;
}

std::string_view wrapper_for(const File& file) {
  return commodore_of(file).geos ? "cvt" : file.type == FileType::rel ? "p00" : "";
}

File vlir_record(const File& file, const GeosFile& geos, int number) {
  std::vector<std::string> used;
  for (std::size_t i = 0; i < geos.records.size(); ++i) {
    const std::optional<Bytes>& data = geos.records[i].data;
    if (data && static_cast<int>(i) + 1 == number) return {.name = file.name, .type = FileType::usr, .data = *data};
    if (data) used.push_back(std::to_string(i + 1));
  }
  fail("there is no record {}: \"{}\" has {}", number, file.name.text(),
       used.empty() ? "none" : "records " + join(used, ", "));
}

File record(const File& file, int number) {
  if (const std::optional<GeosFile>& geos = commodore_of(file).geos; geos && geos->vlir)
    return vlir_record(file, *geos, number);
  File one = file;
  one.data = fixed_record(file, commodore_of(file).record_length, 1, number);
  return one;
}

/// A program is shown as BASIC if its first line could be one: a link forward, and not too far.
std::string_view likely_view(const File& file) {
  if (const FileKind kind = commodore_kind(file); kind.has_picture || kind.has_text)
    return kind.has_picture ? "png" : "text";
  const std::optional<int> address = load_of(file);
  const int link = file.type == FileType::prg && file.data.size() > 4 ? ByteView(file.data).le16(2) : 0;
  const bool first_line_ends = ByteView(file.data).clip(6, 256).before(0).size() < 256;
  if (address && link > *address && link < *address + 256 && first_line_ends) return "basic";
  return address || commodore_of(file).geos ? "hex" : "text";
}

char character(Byte code) {
  if (code >= 0xC1 && code <= 0xDA) return static_cast<char>(code - 0x80);
  return code >= ' ' && code < 0x7F ? static_cast<char>(code) : '\0';
}

std::string_view foreign_system(const Disk& disk) {
  for (const Address at : {Address{1, 0}, Address{18, 0}, Address{40, 0}}) {
    if (disk.mentions(at, "CP/M")) return "CP/M";
  }
  return "";
}

/// CP/M's is ASCII, and ends at its end mark.
std::string ascii_text(ByteView bytes) {
  std::string shown;
  for (const Byte code : bytes.before(0x1A)) {
    if (code != '\r')
      shown += (code >= ' ' && code < 0x7F) || code == '\n' || code == '\t' ? std::string(1, static_cast<char>(code))
                                                                            : str("{{${:02x}}}", code);
  }
  return shown;
}

std::string text(const File& file) {
  if (const auto& geos = commodore_of(file).geos; geos && geos::document_kind(*geos).has_text)
    return geos::document_text(*geos);
  if (file.name.charset == Charset::ascii_upper) return ascii_text(file.data);
  if (file.type != FileType::rel || commodore_of(file).record_length == 0) return petscii_text(file.data);
  std::string lines;
  for (ByteView rest = file.data; !rest.empty(); rest = rest.clip(commodore_of(file).record_length)) {
    const ByteView record = rest.clip(0, commodore_of(file).record_length).without_trailing(0);
    const bool unused = record.size() == 1 && record[0] == 0xFF;
    lines += (unused ? "" : petscii_text(record.without_trailing('\r'))) + "\n";
  }
  return lines;
}

}  // namespace

const Machine commodore_machine{
    .name = "commodore",
    .family = Family::commodore,
    .label_charset = Charset::petscii,
    .keeps_twins = true,
    .name_for = name_for,
    .loaded_name = loaded_name,
    .adopt = adopt,
    .adopt_text = adopt_text,
    .adopt_basic = adopt_basic,
    .art = commodore_art,
    .program_extension = "prg",
    .program_format = "prg",
    .customise = customise,
    .make_plain = make_plain,
    .make_own = make_own,
    .load = load,
    .traits = traits,
    .substance = substance,
    .wrapper_for = wrapper_for,
    .text = text,
    .dialect = [](const File& file) { return basic::guess_dialect(file.data); },
    .kind = commodore_kind,
    .picture = commodore_picture,
    .code = commodore_code,
    .record = record,
    .likely_view = likely_view,
    .character = character,
    .foreign_system = foreign_system,
};

}  // namespace shoebox
