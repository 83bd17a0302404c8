#include "ops/views.hpp"

#include "machine/basic/listing.hpp"

namespace shoebox {
namespace {

std::string as_raw(const File& file, const Settings& /*settings*/, Findings& /*findings*/) {
  return std::string(ByteView(file.data).chars());
}

std::string as_text(const File& file, const Settings& /*settings*/, Findings& /*findings*/) {
  return machine_of(file).text(file);
}

std::string as_hex(const File& file, const Settings& /*settings*/, Findings& /*findings*/) {
  return hex_dump(file.data, machine_of(file));
}

std::string as_basic(const File& file, const Settings& settings, Findings& findings) {
  const basic::Dialect dialect = basic::chosen_dialect(settings).value_or(machine_of(file).dialect(file));
  basic::Program program = basic::list_program(file.data, dialect, {0, file.name.text()});
  findings.add(program.findings);
  return std::move(program.text);
}

constexpr std::array registry{
    View{"raw", false, as_raw},
    View{"text", true, as_text},
    View{"hex", true, as_hex},
    View{"basic", true, as_basic},
};

}  // namespace

std::span<const View> views() {
  return registry;
}

const View& chosen_view(const Settings& settings, std::string_view usual) {
  std::vector<std::string> names;
  names.reserve(registry.size());
  for (const View& view : registry) names.emplace_back(view.name);
  return registry.at(
      settings.choice("as", names).value_or(std::find(names.begin(), names.end(), usual) - names.begin()));
}

std::string view_file(const File& file, const View& view, const Settings& settings, Findings& findings) {
  const auto number = settings.number("record", 0, 0xFFFF);
  if (number) return view.render(machine_of(file).record(file, *number), settings, findings);

  if (const Substance all = machine_of(file).substance(file); all.is_indexed()) {
    findings.add(code::caution, {0, file.name.text()},
                 "this is only the index of {} in records; --record N gives one, and `shoebox get` the whole file",
                 counted(all.size(), "byte"));
  }
  return view.render(file, settings, findings);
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
