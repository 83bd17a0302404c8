#include "text/host_name.hpp"

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox {
namespace {

constexpr std::string_view nameless = "~unnamed";
constexpr std::string_view raw_mark = "~raw";
constexpr std::size_t longest_name = 64;  // at three characters a byte, this stays under every host's 255

bool forbidden_on_a_host(char32_t c) {
  return std::u32string_view(U"/\\:*?\"<>|").find(c) != std::u32string_view::npos;
}

std::size_t extension_start(std::string_view file_name) {
  const std::size_t dot = file_name.rfind('.');
  return dot == std::string_view::npos || dot == 0 || dot + 1 == file_name.size() ? file_name.size() : dot;
}

std::string before_extension(std::string_view file_name, std::string_view mark) {
  return std::string(file_name).insert(extension_start(file_name), mark);
}

}  // namespace

bool is_device_name(std::string_view text) {
  const std::string stem = lower_case(as_bytes(text).before('.').without_trailing(' ').chars());
  if (stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt"))) return stem[3] >= '0' && stem[3] <= '9';
  return stem == "con" || stem == "prn" || stem == "aux" || stem == "nul" || stem == "conin$" || stem == "conout$";
}

std::string host_name(const Name& name, std::string_view extension) {
  if (name.bytes.empty()) return std::string(nameless).append(extension);
  const Name kept{ByteView(name.bytes).clip(0, longest_name).bytes(), name.charset};
  const bool device = is_device_name(kept.text());
  const auto escape = [&](std::size_t at, char32_t c) {
    const bool ends_the_name = at + 1 == kept.bytes.size() && extension.empty();
    return forbidden_on_a_host(c) || c == '~' || (at == 0 && (c == '.' || device)) ||
           (ends_the_name && (c == '.' || c == ' '));
  };
  return kept.text(escape).append(extension);
}

std::string safe_component(std::string_view text) {
  const std::u32string characters = decode_utf8(printable(text));
  std::string safe;
  for (std::size_t at = 0; at < characters.size() && safe.size() < 3 * longest_name; ++at) {
    const char32_t c = characters[at];
    const bool bad_end = at + 1 == characters.size() && (c == '.' || c == ' ');
    const bool escape = forbidden_on_a_host(c) || bad_end || (at == 0 && is_device_name(text));
    safe += escape ? str("%{:02X}", std::uint32_t{c}) : to_utf8(c);
  }
  return safe.empty() ? std::string(nameless) : safe;
}

std::string marked_raw(std::string_view file_name) {
  return before_extension(file_name, raw_mark);
}

std::string UniqueNames::claim(const std::string& file_name) {
  if (taken_.insert(caseless(file_name)).second) return file_name;
  int& number = last_number_.try_emplace(caseless(file_name), 1).first->second;
  for (;;) {
    std::string numbered = before_extension(file_name, str("~{}", ++number));
    if (taken_.insert(caseless(numbered)).second) return numbered;
  }
}

HostName HostName::parse(std::string_view path) {
  const std::string_view file_name = base_name(path);
  const std::size_t dot = extension_start(file_name);
  HostName name{std::string(file_name.substr(0, dot)), std::string(as_bytes(file_name).clip(dot + 1).chars())};
  const std::size_t mark = name.stem.find_last_not_of("0123456789");
  name.numbered = mark != std::string::npos && mark + 1 < name.stem.size() && name.stem[mark] == '~';
  if (name.numbered) name.stem.resize(mark);
  name.raw = name.stem.ends_with(raw_mark);
  if (name.raw) name.stem.resize(name.stem.size() - raw_mark.size());
  if (name.stem == nameless) name.stem.clear();
  return name;
}

std::string_view base_name(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

}  // namespace shoebox
