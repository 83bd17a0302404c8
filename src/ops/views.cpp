#include "ops/views.hpp"

#include "machine/basic/listing.hpp"
#include "ops/picture_output.hpp"

namespace shoebox {
namespace {

std::string as_raw(const Viewing& viewing) {
  return std::string(ByteView(viewing.file.data).chars());
}

std::string as_text(const Viewing& viewing) {
  return machine_of(viewing.file).text(viewing.file);
}

std::string as_hex(const Viewing& viewing) {
  return hex_dump(viewing.file.data, machine_of(viewing.file));
}

std::string listing_of(const Viewing& viewing, basic::Spelling spelling) {
  const File& file = viewing.file;
  const basic::Dialect dialect = basic::chosen_dialect(viewing.settings).value_or(machine_of(file).dialect(file));
  basic::Program program = basic::list_program(file.data, dialect, {0, file.name.text()}, spelling);
  viewing.findings.add(program.findings);
  return std::move(program.text);
}

std::string as_basic(const Viewing& viewing) {
  return listing_of(viewing, basic::Spelling::exact);
}

Picture picture_of(const Viewing& viewing) {
  return machine_of(viewing.file).picture(viewing.file, viewing.settings);
}

std::string as_png(const Viewing& viewing) {
  return std::string(ByteView(to_png(picture_of(viewing))).chars());
}

std::string as_blocks(const Viewing& viewing, std::size_t columns) {
  return to_terminal(picture_of(viewing), columns);
}

std::string as_asm(const Viewing& viewing) {
  MachineCode code = machine_of(viewing.file).code(viewing.file);
  if (const auto load = viewing.settings.word("load")) {
    if (code.has_address) fail("\"{}\" has its own load address", viewing.file.name.text());
    code.load = load;
    code.entries = {*load};
  }
  if (!code.load) fail("\"{}\" has no load address; --load gives one", viewing.file.name.text());

  std::vector<int> stated;
  for (const std::string_view key : {"init", "play"}) {
    if (const Value* const address = viewing.fields.find(key); address != nullptr && address->number() != 0)
      stated.push_back(static_cast<int>(address->number()));
  }
  if (!stated.empty()) code.entries = stated;

  for (const std::string& word : split(viewing.settings.text("entry").value_or(""), ',')) {
    if (!word.empty()) code.entries.push_back(static_cast<int>(parse_number(word, 0, 0xFFFF, "--entry")));
  }
  return disassemble(code);
}

constexpr std::array view_registry{
    View{"raw", false, as_raw},    View{"text", true, as_text},           View{"hex", true, as_hex},
    View{"basic", true, as_basic}, View{"png", false, as_png, as_blocks}, View{"asm", true, as_asm},
};

/// Data that is no text shows as escapes: more than one for this many bytes.
std::string plain_text(const File& file, int bytes_per_escape, Findings& findings) {
  const std::string_view name = machine_of(file).likely_view(file);
  if (name != "basic" && name != "text") return "";

  std::string text = view_file(file, chosen_view({}, name), {}, findings);
  if (name == "text" && bytes_per_escape * std::count(text.begin(), text.end(), '{') > std::ssize(file.data)) return "";
  return text;
}

}  // namespace

std::span<const View> views() {
  return view_registry;
}

const View& chosen_view(const Settings& settings, std::string_view usual) {
  std::vector<std::string> names;
  names.reserve(view_registry.size());
  for (const View& view : view_registry) names.emplace_back(view.name);
  return view_registry.at(
      settings.choice("as", names).value_or(std::find(names.begin(), names.end(), usual) - names.begin()));
}

std::string view_file(const File& file, const View& view, const Settings& settings, Findings& findings,
                      const Value& fields) {
  if (view.draw != nullptr) return view.render({file, settings, findings, fields});
  const auto number = settings.number("record", 0, 0xFFFF);
  if (number) return view.render({machine_of(file).record(file, *number), settings, findings});

  const Substance all = machine_of(file).substance(file);
  const auto reads_records = [&] { return view.render == as_text && machine_of(file).kind(file).has_text; };
  if (all.is_indexed() && !reads_records()) {
    findings.add(code::caution, {0, file.name.text()},
                 "this is only the index of {} in records; --record N gives one, and `shoebox get` the whole file",
                 counted(all.size(), "byte"));
  }
  return view.render({file, settings, findings, fields});
}

std::vector<ReadableFile> readable_files(const File& file) {
  const Machine& machine = machine_of(file);
  const FileKind kind = machine.kind(file);

  std::vector<ReadableFile> files;
  for (int number = 1; number <= kind.album_size; ++number)
    files.push_back(
        {str(".{}.png", number), to_png(machine.picture(file, Settings().add("record", std::to_string(number))))});
  if (kind.has_picture && files.empty()) files.push_back({".png", to_png(machine.picture(file, {}))});

  // A listing with any finding may not be all of the program.
  Findings findings;
  const std::string text = kind.has_text ? machine.text(file) : plain_text(file, 20, findings);
  if (kind.has_text || (!text.empty() && findings.begin() == findings.end()))
    files.push_back({".txt", as_bytes(text).bytes()});
  return files;
}

std::string searchable_text(const File& file) {
  const Machine& machine = machine_of(file);
  if (machine.kind(file).has_text) return machine.text(file);

  // An exact listing is tokenised again to prove it, which takes far longer and only hides letters in escapes.
  Findings ignored;
  if (machine.likely_view(file) == "basic") return listing_of({file, {}, ignored}, basic::Spelling::as_shown);
  return plain_text(file, 5, ignored);  // coloured text has many control codes, but random bytes have one in four
}

std::string hex_dump(ByteView bytes, const Machine& machine) {
  constexpr std::size_t per_line = 16;
  std::string dump;
  for (std::size_t at = 0; at < bytes.size(); at += per_line) {
    std::string digits;
    std::string characters;
    for (const Byte& code : bytes.clip(at, per_line)) {
      digits += hex({&code, 1}) + (characters.size() == 7 ? "  " : " ");
      characters += machine.character(code) != 0 ? machine.character(code) : '.';
    }
    dump += str("{:04x}  {:<49} {}\n", at, digits, characters);
  }
  return dump;
}

}  // namespace shoebox
