#include "text/unicode.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

constexpr char32_t replacement = 0xFFFD;

// Bytes 80-9F. The five that the code page leaves undefined stand for themselves.
constexpr std::u32string_view windows_high = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
static_assert(windows_high.size() == 32);

constexpr std::u32string_view dos_high =
    U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    U"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";
static_assert(dos_high.size() == 128);

/// Takes one character off the front; nothing, and one byte, if it is ill-formed.
std::optional<char32_t> take_character(std::string_view& text) {
  const Byte lead = static_cast<Byte>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < more) return std::nullopt;
  char32_t character = lead & 0x3F >> more;
  for (const Byte byte : as_bytes(text).clip(0, more)) {
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    character = character << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character < 0xE000;
  if (character < smallest[more] || character > 0x10FFFF || surrogate) return std::nullopt;
  text.remove_prefix(more);
  return character;
}

bool steers_terminal(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  constexpr std::array<Byte, 4> leads{0x00, 0xC0, 0xE0, 0xF0};
  const int more = 1 + int{character >= 0x800} + int{character >= 0x10000};
  text += static_cast<char>(leads[more] | character >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

std::string to_utf8(char32_t character) {
  std::string text;
  append_utf8(text, character);
  return text;
}

std::u32string decode_utf8(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += take_character(text).value_or(replacement);
  return characters;
}

std::string from_wide(std::wstring_view text) {
  const auto is_half = [&](std::size_t at, char32_t first) {
    return at < text.size() && (static_cast<char32_t>(text[at]) & ~0x3FFU) == first;
  };
  std::string narrow;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto character = static_cast<char32_t>(text[at]);
    if (is_half(at, 0xD800) && is_half(at + 1, 0xDC00))
      character = 0x10000 + ((character & 0x3FF) << 10) + (text[++at] & 0x3FF);
    append_utf8(narrow, character);
  }
  return narrow;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take_character(text)) return false;
  }
  return true;
}

char32_t windows_character(Byte byte) {
  return byte >= 0x80 && byte < 0xA0 ? windows_high[byte - 0x80] : byte;
}

std::optional<Byte> windows_byte(char32_t character) {
  if (character < 0x80 || (character >= 0xA0 && character < 0x100)) return static_cast<Byte>(character);
  const std::size_t at = windows_high.find(character);
  if (at == std::u32string_view::npos) return std::nullopt;
  return static_cast<Byte>(0x80 + at);
}

std::string from_windows_1252(ByteView bytes) {
  std::string text;
  for (const Byte byte : bytes) append_utf8(text, windows_character(byte));
  return text;
}

Bytes to_windows_1252(std::string_view text) {
  Bytes bytes;
  for (const char32_t character : decode_utf8(text)) {
    const auto byte = windows_byte(character);
    if (!byte) fail("\"{}\" cannot be stored: the text must fit Windows-1252", to_utf8(character));
    bytes.push_back(*byte);
  }
  return bytes;
}

std::string from_code_page_437(ByteView bytes) {
  std::string text;
  for (const Byte byte : bytes) append_utf8(text, byte < 0x80 ? byte : dos_high[byte - 0x80]);
  return text;
}

std::string caseless(std::string_view text) {
  std::string small;
  for (const char32_t c : decode_utf8(text)) {
    const bool is_capital = (c >= 'A' && c <= 'Z') || (c >= U'À' && c <= U'Þ' && c != U'×') ||
                            (c >= U'Α' && c <= U'Ω') || (c >= U'А' && c <= U'Я');
    append_utf8(small, is_capital ? c + 32 : c);
  }
  return small;
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::string_view before = text;
    const auto character = take_character(text);
    const std::string_view taken = before.substr(0, before.size() - text.size());
    if (character && !steers_terminal(*character)) {
      safe += taken;
    } else {
      for (const Byte byte : as_bytes(taken)) safe += str("%{:02X}", byte);
    }
  }
  return safe;
}

std::size_t text_width(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

std::string pad_right(std::string text, std::size_t width) {
  text.append(width - std::min(width, text_width(text)), ' ');
  return text;
}

}  // namespace shoebox
