// VICE's cartconv.
#include "cli/tools/tool.hpp"
#include "host/collection.hpp"
#include "ops/check.hpp"
#include "ops/convert.hpp"
#include "report/text.hpp"
#include "text/unicode.hpp"

namespace shoebox::cli {

namespace {

constexpr std::size_t title_size = 32;
constexpr std::size_t chip_header_size = 16;

struct Options {
  Words inputs;
  std::string output;
  std::string type;
  std::optional<std::string> title;
  Settings settings;
};

/// cartconv's names for the sockets of a generic Plus/4 cartridge.
struct Socket {
  std::string_view name;
  const char* bank;
  const char* load;
};

constexpr std::array<Socket, 4> plus4_sockets{
    {{"c1lo", "0", "$8000"}, {"c1hi", "0", "$C000"}, {"c2lo", "1", "$8000"}, {"c2hi", "1", "$C000"}}};

/// The types that cartconv has other titles for than Shoebox.
struct Title {
  std::string_view machine;
  int type;
  std::string_view text;
};

constexpr std::array<Title, 13> titles{{
    {"C64", 55, "Silverrock 128KiB Cartridge"},
    {"C64", 76, "HES Turtle Graphics II"},
    {"C64", 86, "PTV Megabyter"},
    {"C128", 1, "Warp Speed 128"},
    {"C128", 2, "Partner 128"},
    {"C128", 3, "Comal 80 (C128)"},
    {"C128", 4, "Magic Desk 128"},
    {"C128", 5, "Gmod2-C128"},
    {"VIC20", 3, "Vic Flash Plugin"},
    {"VIC20", 6, "Rabbit Tape"},
    {"PLUS4", 1, "c264 magic cart"},
    {"PLUS4", 2, "Plus4 multi cart"},
    {"PLUS4", 3, "1MB Cartridge"},
}};

Medium open_cartridge(const std::string& path, Console& console) {
  Medium medium = host::open_medium(console.about(path));
  if (medium.format().name != "crt") fail("this is no CRT file");
  return medium;
}

/// The generic types are named after their machines.
std::string hardware_title(const Medium& cartridge) {
  const Value fields = cartridge.archive()->fields();
  const Bytes bytes = cartridge.save();
  const std::string machine(ByteView(bytes).before(' ').chars());
  for (const Title& title : titles) {
    if (title.machine == machine && title.type == fields.find("type")->number()) return std::string(title.text);
  }
  return fields.find("type")->number() == 0 ? str("Generic {} Cartridge", machine == "PLUS4" ? "Plus4" : machine)
                                            : fields.find("hardware")->text();
}

int show(const Medium& cartridge, Console& console) {
  const Value fields = cartridge.archive()->fields();
  const auto number = [](const Value& of, std::string_view key) { return of.find(key)->number(); };
  const Bytes bytes = cartridge.save();
  console.print(str("CRT Version: {} ({})\nName: {}\nHardware ID: {} ({})\nHardware Revision: {}\n",
                    fields.find("version")->text(), printable(ByteView(bytes).clip(0, 14).chars()),
                    printable(fields.find("name")->text()), number(fields, "type"), hardware_title(cartridge),
                    number(fields, "subtype")));
  if (const Value* mode = fields.find("mode")) {
    const std::string name = lower_case(mode->text());
    console.print(str("Mode: exrom: {} game: {} ({})\n", number(fields, "exrom"), number(fields, "game"),
                      name.ends_with('k') ? name + " Game" : name));
  }

  console.print("\noffset  sig  type  bank start size  chunklen\n");
  std::int64_t offset = 0x40;
  std::int64_t total = 0;
  for (const Value& chip : fields.find("chips")->items()) {
    const std::int64_t size = number(chip, "size");
    console.print(str("${:06x} CHIP {:<5} #{:03} ${:04x} ${:04x} ${:04x}\n", offset,
                      upper_case(chip.find("kind")->text()), number(chip, "bank"), number(chip, "load"), size,
                      size + chip_header_size));
    offset += size + static_cast<std::int64_t>(chip_header_size);
    total += size;
  }
  console.print(str("\ntotal banks: {} size: ${:06x}\n", fields.find("chips")->items().size(), total));
  return static_cast<int>(console.warn(cartridge.storage().findings()));
}

int check_cartridge(const Medium& cartridge, Console& console) {
  const Findings findings = check(cartridge);
  console.warn(findings);
  return findings.count(Severity::error) > 0 || findings.damage() ? 1 : 0;
}

/// Leaving the header behind is what was asked for.
Bytes rom_of(const Medium& cartridge, const Options& options, Console& console) {
  if (!options.type.empty() && options.type != "bin" && options.type != "prg") fail("this is a CRT file already");
  Creation rom = convert(cartridge, {}, Settings().add("format", options.type == "prg" ? "prg" : "bin"));
  rom.outcome.losses.erase(rom.outcome.losses.begin());
  settle(rom.outcome, console);
  if (const auto load = options.settings.word("load"); load && options.type == "prg") put_le16(rom.bytes, 0, *load);
  return rom.bytes;
}

Bytes cartridge_of(const Bytes& rom, Options options, Console& console) {
  if (options.type.empty() || options.type == "bin" || options.type == "prg")
    fail("a ROM needs a cartridge type, such as -t normal");
  for (const Socket& socket : plus4_sockets) {
    if (socket.name != options.type) continue;
    options.type = "plus4";
    options.settings.add("bank", socket.bank);
    if (!options.settings.has("load")) options.settings.add("load", socket.load);
  }

  const Medium source = Medium::open(rom, {"rom.bin", {}}, &format_named("bin"));
  const auto build = [&](const std::string& title) {
    Settings settings = options.settings;
    settings.add("format", "crt")
        .add("sum-of-sizes", "true")
        .add("type", options.type)
        .add("name", from_windows_1252(as_bytes(title).clip(0, title_size)));
    for (const std::string_view key : {"load", "keep-blank"}) settings.accept(key);  // most types ignore them
    return convert(source, {}, settings);
  };

  Creation result = build(options.title ? *options.title : hardware_title(Medium::open(build("").bytes, {})));
  settle(result.outcome, console);
  return result.bytes;
}

void convert_files(const Options& options, Console& console) {
  if (options.inputs.empty() || options.output.empty())
    fail("the usage is: cartconv [-t TYPE] -i IN -o OUT [-n TITLE] [-l ADDRESS] [-s SUBTYPE] [-p] [-b]");
  Bytes input;
  for (const std::string& path : options.inputs) append(input, host::read_file(console.about(path)));

  const bool is_cartridge = detect_format(input, "").name == "crt";
  if (is_cartridge && options.inputs.size() > 1) fail("files can only be inserted beside a plain ROM, not into a CRT");
  const Bytes result =
      is_cartridge ? rom_of(Medium::open(input, {}), options, console) : cartridge_of(input, options, console);
  write_for_tool(options.output, result, options.inputs, console);
}

}  // namespace

int run_cartconv(const Words& words, Console& console) {
  const std::map<std::string, const char*> valued{{"-l", "load"}, {"-s", "subtype"}};
  const std::map<std::string, const char*> switches{{"-p", "pad"}, {"-b", "keep-blank"}};

  Options options;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    if (word == "-f") return show(open_cartridge(value_after(words, at), console), console);
    if (word == "-c") return check_cartridge(open_cartridge(value_after(words, at), console), console);
    if (word == "--types" || word == "--version") {
      console.print(word == "--types" ? table_text(cartridge_types(), console.style())
                                      : "cartconv (Shoebox " SHOEBOX_VERSION ")\n");
      return 0;
    }

    if (valued.contains(word)) {
      options.settings.add(valued.at(word), value_after(words, at));
    } else if (switches.contains(word)) {
      options.settings.add(switches.at(word), "true");
    } else if (word == "-i") {
      options.inputs.push_back(host::sys::with_slashes(value_after(words, at)));
    } else if (word == "-o" || word == "-t") {
      (word == "-o" ? options.output : options.type) = host::sys::with_slashes(value_after(words, at));
    } else if (word == "-n" || word == "-name") {
      options.title = value_after(words, at);
    } else if (word != "-q" && word != "-v") {
      fail("Shoebox lacks cartconv's option {}{}", word, word == "-r" ? "; `shoebox check --repair` mends a CRT" : "");
    }
  }
  convert_files(options, console);
  return 0;
}

}  // namespace shoebox::cli
