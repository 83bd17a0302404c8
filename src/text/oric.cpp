#include "text/oric.hpp"

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox {
namespace {

struct Replacements {
  std::string_view codes;
  std::u32string_view characters;
};

constexpr Replacements rom_font{"^_`~\x7F", U"↑£©▒█"};
constexpr Replacements accent_set{"@\\{|}~", U"àçéùèê"};

char32_t replaced(const Replacements& table, Byte code, char32_t otherwise) {
  const std::size_t at = table.codes.find(static_cast<char>(code));
  return at == std::string_view::npos ? otherwise : table.characters[at];
}

}  // namespace

std::string oric_screen_text(ByteView bytes, bool accents) {
  std::string text;
  for (const Byte byte : bytes) {
    const Byte code = std::max<Byte>(byte & 0x7F, ' ');
    const char32_t plain = replaced(rom_font, code, code);
    append_utf8(text, accents ? replaced(accent_set, code, plain) : plain);
  }
  return text;
}

std::string oric_text(ByteView bytes) {
  std::string text;
  for (const Byte code : bytes) {
    if (code < ' ' || code >= 0x80 || code == '{') {
      text += str("{{${:02x}}}", code);
    } else {
      append_utf8(text, replaced(rom_font, code, code));
    }
  }
  return text;
}

std::optional<Byte> oric_code(char32_t character) {
  if (character >= ' ' && character < 0x7F) return static_cast<Byte>(character);
  const std::size_t at = rom_font.characters.find(character);
  return at != std::u32string_view::npos ? std::optional<Byte>(rom_font.codes[at]) : std::nullopt;
}

}  // namespace shoebox
