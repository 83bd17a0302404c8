#include "content/cartridge.hpp"

#include <set>

#include "content/cartridge_layout.hpp"
#include "machine/commodore/files.hpp"

namespace shoebox::crt {
namespace {

constexpr VolumeKind volume_kind{"none", "a cartridge", &commodore_machine, Charset::ascii};
constexpr std::string_view autostart_signature =
    "\xC3\xC2\xCD"
    "80";
constexpr std::size_t autostart_signature_at = 4;

/// What other machines look for in a ROM.
struct ForeignStart {
  std::string_view machine;
  std::size_t at;
  std::string_view signature;
};
constexpr std::array<ForeignStart, 2> foreign_starts{
    {{"a VIC-20", 4, "A0\xC3\xC2\xCD"}, {"a C128 or Plus/4", 7, "CBM"}}};

struct Mode {
  std::string_view name;
  std::string_view memory;
};

/// By EXROM, then GAME; 0 is the active level.
constexpr std::array<Mode, 4> modes{{
    {"16K", "$8000-$9FFF ROML, $A000-$BFFF ROMH, $D000-$DFFF I/O, $E000-$FFFF Kernal, the rest RAM"},
    {"8K", "$8000-$9FFF ROML, $A000-$BFFF BASIC, $D000-$DFFF I/O, $E000-$FFFF Kernal, the rest RAM"},
    {"Ultimax", "$0000-$0FFF RAM, $8000-$9FFF ROML, $D000-$DFFF I/O, $E000-$FFFF ROMH, the rest open"},
    {"off", "$A000-$BFFF BASIC, $D000-$DFFF I/O, $E000-$FFFF Kernal, the rest RAM"},
}};

struct Subtype {
  int type;
  std::string_view name;
};
constexpr std::array<Subtype, 3> first_subtypes{
    {{21, "grey Comal 80"}, {36, "Nordic Replay"}, {57, "Hucky, with its banks reversed"}}};

const CartridgeMachine* machine_of(ByteView file) {
  for (const CartridgeMachine& machine : cartridge_machines()) {
    if (file.has(0, machine.signature)) return &machine;
  }
  return nullptr;
}

std::string_view chip_kind(const Chip& chip) {
  constexpr std::array<std::string_view, 4> kinds{"ROM", "RAM", "flash", "EEPROM"};
  return chip.type < static_cast<int>(kinds.size()) ? kinds[chip.type] : "unknown";
}

/// Whether a packet ends as the one that Ultimax mode maps to the top of memory must.
bool has_reset_vector(const Chip& chip) {
  const int vector = chip.data.size() >= 4 ? chip.data.le16(chip.data.size() - 4) : 0;
  return vector >= 0x8000 && vector != 0xFFFF;
}

class Cartridge final : public Archive {
 public:
  explicit Cartridge(Bytes file)
      : file_(std::move(file)), layout_(Layout::parse(file_)), machine_(*machine_of(file_)) {}

  const VolumeKind& kind() const override { return volume_kind; }
  Bytes save() const override { return file_; }

  void describe(Value& facts) const override { facts.set("cartridge", fields()); }

  Value fields() const override {
    Value cartridge;
    cartridge.set("machine", machine_.name).set("name", from_windows_1252(name().bytes));
    cartridge.set("version", str("{}.{}", file_[version_at], file_[version_at + 1]));
    cartridge.set("type", type()).set("hardware", hardware_title()).set("subtype", subtype());
    for (const Subtype& known : first_subtypes) {
      if (is_c64() && subtype() == 1 && known.type == type()) cartridge.set("subtype_name", known.name);
    }
    cartridge.set("exrom", file_[exrom_at]).set("game", file_[game_at]);
    if (is_c64()) describe_start(cartridge);
    Value chips = Value::list();
    for (const Chip& chip : layout_.chips) {
      chips.push(Value()
                     .set("type", chip.type)
                     .set("kind", chip_kind(chip))
                     .set("bank", chip.bank)
                     .set("load", Value::address(chip.load))
                     .set("size", chip.size));
    }
    return cartridge.set("chips", chips);
  }

  Findings findings() const override {
    Findings findings = layout_.findings;
    if (hardware_name(machine_, type()).empty())
      findings.add(code::unknown_hardware, {}, "hardware type {} is not known", type());
    std::set<std::pair<int, int>> seen;
    const auto repeated = std::count_if(layout_.chips.begin(), layout_.chips.end(),
                                        [&](const Chip& c) { return !seen.emplace(c.bank, c.load).second; });
    if (repeated > 0)
      findings.add(code::duplicate_chip, {}, "{} with the bank and address of an earlier one",
                   counted(repeated, "packet"));
    check_lines(findings);
    return findings;
  }

  Losses extras() const override {
    Losses losses{{str("the cartridge's header: its name, its hardware type ({}) and the packets' banks and addresses",
                       hardware_title())}};
    lose_trailing_bytes(layout_.trailing, losses);
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept;
    kept.reserve(layout_.chips.size() + 1);
    for (const Chip& chip : layout_.chips) kept.push_back({"a packet's data", chip.data});
    if (!layout_.trailing.uniform()) kept.push_back({"the bytes after the last packet", layout_.trailing});
    return kept;
  }

  std::vector<std::string> obstacles() const override {
    if (hardware() == nullptr || layout_.chips.empty() || mode().name == "off") return {};
    const auto any_chip = [&](auto test) { return std::any_of(layout_.chips.begin(), layout_.chips.end(), test); };
    if (any_chip([](const Chip& chip) { return chip.data.has(autostart_signature_at, autostart_signature); }))
      return {};

    for (const ForeignStart& foreign : foreign_starts) {
      if (layout_.chips[0].data.has(foreign.at, foreign.signature))
        return {str("the ROM is for {}, so a C64 will not start it", foreign.machine)};
    }
    if (mode().name != "Ultimax")
      return {
          "the ROM has no CBM80 signature at $8004, so a C64 will not start it; a program needs a loader to become a "
          "cartridge"};
    if (any_chip(has_reset_vector)) return {};
    return {"the ROM has no reset vector at $FFFC, so a C64 will not start it"};
  }

  Listing list() const override {
    Listing listing{name(), std::nullopt, {}, {}};
    for (const Chip& chip : layout_.chips) {
      const int end = chip.load + static_cast<int>(std::max<std::size_t>(chip.size, 1)) - 1;
      listing.add({.name = Name::typed(str("bank{:02}-{:04x}.bin", chip.bank, chip.load), Charset::ascii),
                   .type = FileType::data,
                   .blocks = commodore_blocks(chip.size),
                   .load = chip.load,
                   .end = end,
                   .slot = listing.entries.size()});
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Chip& chip = layout_.chips.at(entry.slot);
    return {{.name = entry.name,
             .type = FileType::data,
             .data = chip.data.bytes(),
             .attributes = PlainAttributes{chip.load}},
            {}};
  }

  Screen screen(const Listing& listing, LetterCase /*letters*/) const override {
    Screen lines(1);
    lines[0].add(printable(str("{} cartridge \"{}\"", machine_.name, from_windows_1252(name().bytes))), true);
    lines.push_back(screen_line(
        str("type {}, {}{}", type(), hardware_title(), is_c64() ? str("; starts in {} mode", mode().name) : "")));
    for (const Entry& entry : listing.entries) {
      const Chip& chip = layout_.chips.at(entry.slot);
      lines.push_back(screen_line(str("{}  {:<6} ${:04X}-${:04X} {:>6} bytes", entry.name.text(), chip_kind(chip),
                                      chip.load, entry.end.value_or(0), chip.size),
                                  entry.index));
    }
    return lines;
  }

  std::optional<File> payload() const override {
    File rom{.name = name(), .type = FileType::data, .data = join_chips(layout_.chips, hardware())};
    rom.attributes = layout_.chips.empty() ? PlainAttributes{} : PlainAttributes{layout_.chips[0].load};
    return rom;
  }

  void change(const Settings& settings) override {
    change_identity(file_, settings);
    if (const auto text = settings.text("type")) {
      const bool numeric = !is_c64() || text->find_first_not_of("0123456789") == std::string::npos;
      put_be16(file_, type_at, numeric ? parse_number(*text, 0, 0xFFFF, "type") : parse_hardware(*text).id);
      if (!numeric && parse_hardware(*text).machine != 0) fail("{} is no hardware of the C64", *text);
      if (!numeric && parse_hardware(*text).cut == Cut::ultimax) put_bytes(file_, exrom_at, Bytes{1, 0});
    }
    if (const auto level = settings.number("exrom", 0, 1)) file_[exrom_at] = static_cast<Byte>(*level);
    if (const auto level = settings.number("game", 0, 1)) file_[game_at] = static_cast<Byte>(*level);
  }

  void repair(bool /*free_orphans*/) override {
    for (const auto& [at, bytes] : layout_.corrections) put_bytes(file_, at, bytes);
    if (layout_.trailing.uniform()) file_.resize(file_.size() - layout_.trailing.size());
    layout_ = Layout::parse(file_);
  }

 private:
  bool is_c64() const { return &machine_ == cartridge_machines().data(); }
  int type() const { return ByteView(file_).be16(type_at); }
  int subtype() const { return ByteView(file_).be16(version_at) > 0x0100 ? file_[subtype_at] : 0; }
  Name name() const { return {ByteView(file_).sub(name_at, name_size).before(0).bytes(), Charset::windows}; }
  const Hardware* hardware() const { return is_c64() ? find_hardware(type()) : nullptr; }
  const Mode& mode() const { return modes[(file_[exrom_at] != 0 ? 2 : 0) + (file_[game_at] != 0 ? 1 : 0)]; }

  std::string hardware_title() const {
    const std::string known = hardware_name(machine_, type());
    return known.empty() ? "unknown" : known;
  }

  void describe_start(Value& cartridge) const {
    cartridge.set("mode", mode().name).set("memory_map", mode().memory);
    if (hardware() != nullptr && !hardware()->banking.empty()) cartridge.set("banking", hardware()->banking);
    const auto starts = [](const Chip& chip) {
      return chip.bank == 0 && chip.load == 0x8000 && chip.data.has(autostart_signature_at, autostart_signature);
    };
    const auto first = std::find_if(layout_.chips.begin(), layout_.chips.end(), starts);
    cartridge.set("cbm80", first != layout_.chips.end());
    if (first == layout_.chips.end()) return;
    cartridge.set("cold_start", Value::address(first->data.le16(0)))
        .set("warm_start", Value::address(first->data.le16(2)));
  }

  /// Emulators heed the lines only for the generic type, and old files follow other values than cartconv's.
  void check_lines(Findings& findings) const {
    if (hardware() == nullptr) return;
    const std::string lines = str("{}{}", int{file_[exrom_at] != 0}, int{file_[game_at] != 0});
    const bool fits =
        type() == 0 ? lines != "11" : lines == hardware()->lines || (hardware()->cut == Cut::ocean && lines == "01");
    if (fits) return;
    findings.add(code::cartridge_lines, {}, "EXROM and GAME are {} and {}, which {}", file_[exrom_at], file_[game_at],
                 type() == 0 ? "leaves the ROM unmapped"
                             : str("is not what cartconv writes for this type ({} and {})", hardware()->lines[0],
                                   hardware()->lines[1]));
  }

  Bytes file_;
  Layout layout_;
  const CartridgeMachine& machine_;
};

/// A board may be partly filled, with chips of its different sizes.
std::vector<std::size_t> sums_of(const std::vector<std::size_t>& sizes) {
  std::set<std::size_t> sums{0};
  for (const std::size_t size : sizes) {
    for (const std::size_t sum : std::set(sums)) sums.insert(std::min(sum + size, sizes.back()));
  }
  return {std::next(sums.begin()), sums.end()};
}

std::string size_words(const Hardware& hardware) {
  std::vector<std::string> words = split(hardware.sizes, ' ');
  for (std::string& word : words) word += word.find('-') == std::string::npos ? "K" : "K in steps of 8K";
  return join(words, ", ");
}

}  // namespace

Match probe(ByteView file) {
  return machine_of(file) != nullptr ? Match::signature : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  return std::make_shared<Cartridge>(std::move(file));
}

Bytes wrap(File file, const Settings& settings, Losses& /*losses*/) {
  Hardware hardware = parse_hardware(settings.text("type").value_or("normal"));
  const bool any_sum = settings.flag("sum-of-sizes").value_or(false) && hardware.cut == Cut::banks;
  const std::vector<std::size_t> sizes = any_sum ? sums_of(hardware.size_list()) : hardware.size_list();
  if (sizes.empty()) fail("{} is not a cartridge that can be built", hardware.name);
  const auto fits = [&](std::size_t size) { return std::find(sizes.begin(), sizes.end(), size) != sizes.end(); };
  Bytes& rom = file.data;
  if (!fits(rom.size()) && rom.size() >= 2 && (file.type == FileType::prg || fits(rom.size() - 2))) {
    if (hardware.cut == Cut::linear) hardware.load = ByteView(rom).le16(0);
    rom.erase(rom.begin(), rom.begin() + 2);
  }
  if (hardware.cut == Cut::linear) {
    hardware.load = settings.word("load").value_or(hardware.load);
    hardware.first_bank = settings.number("bank", 0, 1).value_or(0);
  }
  if (hardware.sparse && settings.flag("keep-blank").value_or(false)) hardware.sparse = false;
  const auto next = std::lower_bound(sizes.begin(), sizes.end(), rom.size());
  const bool pad = settings.flag("pad").value_or(false);
  if (next == sizes.end() || (*next != rom.size() && !pad)) {
    fail("the ROM has {}, but the sizes for {} are {}{}", counted(rom.size(), "byte"), hardware.name,
         size_words(hardware),
         next == sizes.end() ? "; choose another --type" : str("; --pad fills it up to {}K", *next / 1024));
  }
  rom.resize(*next, 0xFF);
  Bytes cartridge = build_cartridge(rom, hardware);
  put_bytes(cartridge, name_at, ByteView(file.name.in(Charset::ascii).bytes).clip(0, name_size));
  change_identity(cartridge, settings);
  return cartridge;
}

Value describe_types() {
  Value rows = Value::list();
  for (const Hardware& hardware : all_hardware()) {
    rows.push(Value()
                  .set("machine", cartridge_machines()[hardware.machine].name)
                  .set("type", hardware.id)
                  .set("word", hardware.word)
                  .set("name", hardware.name)
                  .set("sizes", size_words(hardware)));
  }
  return rows;
}

}  // namespace shoebox::crt
