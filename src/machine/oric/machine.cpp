#include "machine/basic/tokenise.hpp"
#include "machine/oric/files.hpp"
#include "machine/oric/items.hpp"
#include "machine/oric/screens.hpp"

namespace shoebox {
namespace {

constexpr int basic_start = 0x0501;
constexpr int window_start = 0xBBD0;
constexpr std::size_t sedoric_stem_size = 9;
constexpr std::size_t memory_size = 0x10000;

std::string name_for(const HostName& host) {
  return host.whole();
}

std::optional<FileType> chosen_type(const Settings& settings) {
  const std::vector types{FileType::basic,      FileType::data,   FileType::window,
                          FileType::sequential, FileType::direct, FileType::array};
  const auto chosen = settings.choice("type", type_names(types));
  return chosen ? std::optional(types[*chosen]) : std::nullopt;
}

void shape_records(File& file, const Settings& settings) {
  const auto length = settings.number("record-length", 1, 255);
  if (!length) fail("a direct-access file needs its record length; add --record-length N");
  const std::size_t records = std::max<std::size_t>(pieces(file.data.size(), *length), 1);
  if (records > memory_size)
    fail("{} are too many: a direct-access file has at most 65536", counted(records, "record"));
  file.data.resize(records * *length);
  oric_in(file).parts = {
      {.type = FileType::direct, .size = file.data.size(), .records = {static_cast<int>(records), *length}}};
}

File adopt(const HostName& host, Bytes data, const Settings& settings) {
  File file{
      .type = chosen_type(settings).value_or(FileType::data), .data = std::move(data), .attributes = OricAttributes{}};
  Part& part = oric_in(file).parts.emplace_back(Part{.type = file.type, .size = file.data.size()});
  if (file.type == FileType::basic) part.load = basic_start;
  if (file.type == FileType::window) part.load = window_start;
  if (file.type == FileType::direct) shape_records(file, settings);
  if (file.type == FileType::data && !settings.word("load")) {
    fail(
        "an Oric file needs the address that it loads at, as in: shoebox put IMAGE {} --load 0x1000 (for a BASIC "
        "program, --type basic)",
        host.whole());
  }
  return file;
}

File adopt_text(const HostName& host, const HostText& text, const Settings& settings) {
  return adopt(host, basic::encode_lines(text, basic::Dialect::oric, true), settings);
}

File adopt_basic(const Lines& source, const Settings& settings, Findings& findings) {
  const basic::Dialect dialect = basic::chosen_dialect(settings).value_or(basic::Dialect::oric);
  if (dialect != basic::Dialect::oric) fail("an Oric cannot run the dialect {}", basic::row_of(dialect).name);

  const int start = settings.word("load").value_or(basic_start);
  File file = adopt({}, basic::link_lines(basic::read_listing(source, dialect, findings), start),
                    Settings().add("type", "basic"));
  oric_in(file).parts[0].load = start;
  oric_in(file).parts[0].end = start + static_cast<int>(file.data.size()) - 1;
  add_spare_byte(file);
  return file;
}

/// tap2dsk's names, which programs that were built with it load their parts by.
void name_by_kind(File& file) {
  Bytes& name = file.name.bytes;
  std::string_view extension = file.type == FileType::basic ? ".BAS" : ".BIN";
  if (oric_of(file).parts.at(0).auto_run) extension = ".COM";

  std::erase_if(name, [](Byte c) { return std::isalnum(c) == 0; });
  name.resize(std::min(name.size(), sedoric_stem_size));
  append(name, as_bytes(extension));
}

void customise(File& file, const Settings& settings) {
  const FileType type = chosen_type(settings).value_or(file.type);
  if (type != file.type && !(is_memory(type) && is_memory(file.type))) {
    fail("a {} file cannot become {}", type_name(file.type), type_name(type));
  }
  if (!is_memory(type) || oric_of(file).parts.empty()) return;
  Part& part = oric_in(file).parts.front();
  part.type = file.type = type;
  part.end = part.load + static_cast<int>(part.size) - 1;
  readdress(file, settings);
  if (settings.choice("naming", {"tap2dsk"})) name_by_kind(file);
}

std::optional<int> load(const File& file) {
  const std::vector<Part>& parts = oric_of(file).parts;
  return is_memory(file.type) && !parts.empty() ? std::optional(parts.front().load) : std::nullopt;
}

void make_plain(File& file, Losses& losses) {
  const std::vector<Part>& parts = oric_of(file).parts;
  lose_hidden(losses, file);
  if (parts.size() > 1) lose(losses, file, "the addresses of its later parts");
  if (!parts.empty() && parts.front().auto_run) lose(losses, file, "that it runs when loaded");
  if (file.type != FileType::data) lose(losses, file, str("that it is an Oric {} file", type_name(file.type)));

  const std::optional<int> address = load(file);
  file.type = address ? FileType::data : FileType::seq;
  file.attributes = PlainAttributes{address};
}

void make_own(File& file, Losses& losses) {
  if (const auto* const plain = std::get_if<PlainAttributes>(&file.attributes)) {
    if (!plain->load) {
      lose(losses, file, str("a {} file without a load address has no Oric form", type_name(file.type)),
           Loss::Kind::file);
      return;
    }
    file.type = FileType::data;
    file.attributes = OricAttributes{.parts = {{.load = *plain->load, .size = file.data.size()}}};
  }

  for (Part& part : oric_in(file).parts) {
    if (!is_memory(part.type)) continue;
    if (part.size == 0) {
      lose(losses, file, "it is empty, and an Oric file has at least one byte", Loss::Kind::file);
    } else if (part.load + part.size > memory_size) {
      lose(losses, file, str("its {} bytes from ${:04X} run past $FFFF", part.size, part.load), Loss::Kind::file);
    }
    part.end = static_cast<int>((part.load + part.size - 1) % memory_size);
  }
}

/// Formats keep different things in the execution address of a part that does not run, so that is left out.
std::vector<Trait> traits(const File& file) {
  const OricAttributes& own = oric_of(file);
  std::vector<std::string> parts;
  for (const Part& part : own.parts) {
    std::string text =
        part.type == FileType::direct ? str("records of {}", part.records.length) : str("${:04X}", part.load);
    if (&part != &own.parts.back()) text += str(" {} of {} bytes", type_name(part.type), part.size);
    if (part.auto_run) text += runs_at_an_address(part) ? str(" run at ${:04X}", part.exec) : " run";
    parts.push_back(part.array_flags == 0 ? text : str("{} flags ${:04X}", text, part.array_flags));
  }

  std::vector<Trait> found{{"the addresses", join(parts, ", ")}};
  if (own.hidden) found.push_back({"the mark of an invisible file", ""});
  return found;
}

File record(const File& file, int number) {
  File one = file;
  one.data =
      fixed_record(file, file.type == FileType::direct ? oric_of(file).parts.at(0).records.length : 0, 0, number);
  one.type = FileType::sequential;
  return one;
}

std::string text(const File& file) {
  return oric_screen_kind(file).has_text ? oric_screen_text(file) : oric_items_text(file);
}

constexpr std::array<NamedAddress, 2> symbols{{
    {0x0300,
     "VIA_ORB VIA_ORA VIA_DDRB VIA_DDRA VIA_T1_LO VIA_T1_HI VIA_LATCH1_LO VIA_LATCH1_HI VIA_T2_LO VIA_T2_HI VIA_SR "
     "VIA_ACR VIA_PCR VIA_IFR VIA_IER VIA_ORA_QUIET"},
    {0x0310, "FDC_COMMAND FDC_TRACK FDC_SECTOR FDC_DATA DISK_CONTROL"},
}};

MachineCode machine_code(const File& file) {
  const std::vector<Part>& parts = oric_of(file).parts;
  if (parts.size() > 1)
    fail("\"{}\" is merged from {} parts, each with its own address", file.name.text(), parts.size());

  MachineCode found{.bytes = file.data, .load = load(file), .symbols = symbols};
  if (found.load && file.type != FileType::basic)
    found.entries = {parts.at(0).exec != 0 ? parts.at(0).exec : *found.load};
  return found;
}

std::string_view likely_view(const File& file) {
  if (oric_screen_kind(file).has_picture) return "png";
  return file.type == FileType::basic ? "basic" : load(file) ? "hex" : "text";
}

std::string_view foreign_system(const Disk& disk) {
  for (const std::string_view name : {"XL DOS", "RADOS"}) {
    if (disk.mentions({0, 1}, name)) return name;
  }
  return "";
}

}  // namespace

const Machine oric_machine{
    .name = "oric",
    .family = Family::oric,
    .label_charset = Charset::ascii,
    .keeps_twins = false,
    .name_for = name_for,
    .loaded_name = [](const Name& name) { return name; },
    .adopt = adopt,
    .adopt_text = adopt_text,
    .adopt_basic = adopt_basic,
    .art = [](ByteView /*drawing*/) -> std::vector<Name> { fail("an Oric's directory has no art"); },
    .program_extension = "bas",
    .program_format = "oric-tap",
    .customise = customise,
    .make_plain = make_plain,
    .make_own = make_own,
    .load = load,
    .traits = traits,
    .substance = [](const File& file) { return Substance{{file.data}, {}}; },
    .wrapper_for = [](const File& /*file*/) { return std::string_view(); },
    .text = text,
    .dialect = [](const File& /*file*/) { return basic::Dialect::oric; },
    .kind = oric_screen_kind,
    .picture = [](const File& file, const Settings& /*settings*/) { return draw_oric_screen(file); },
    .code = machine_code,
    .record = record,
    .likely_view = likely_view,
    .character = [](Byte code) { return code >= ' ' && code < 0x7F ? static_cast<char>(code) : '\0'; },
    .foreign_system = foreign_system,
};

}  // namespace shoebox
