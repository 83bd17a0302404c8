#include "text/petscii.hpp"

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox {
namespace {

// Codes A0-DF in the upper-case set. C2 and C3 are the centre lines, as on the C64, so that directory art joins up.
constexpr std::u32string_view graphics =
    U" ▌▄▔▁▏▒▕\U0001FB8F◤\U0001FB87├▗└┐▂"
    U"┌┴┬┤▎▍\U0001FB88\U0001FB82\U0001FB83▃\U0001FB7F▖▝┘▘▚"
    U"─♠│─\U0001FB77\U0001FB76\U0001FB7A\U0001FB71\U0001FB74╮╰╯\U0001FB7C╲╱\U0001FB7D"
    U"\U0001FB7E●\U0001FB7B♥\U0001FB70╭╳○♣\U0001FB75♦┼\U0001FB8C│π◥";
static_assert(graphics.size() == 64);

/// Codes 60-7F and E0-FF repeat others.
Byte canonical(Byte code) {
  if (code == 0xFF) return 0xDE;
  if (code >= 0xE0) return code - 0x40;
  return code >= 0x60 && code < 0x80 ? code + 0x60 : code;
}

std::optional<char32_t> lower_set_character(Byte code) {
  if (code >= 0x41 && code <= 0x5A) return code + 0x20;
  if (code >= 0xC1 && code <= 0xDA) return code - 0x80;
  switch (code) {
    case 0xA9:
      return U'\U0001FB99';
    case 0xBA:
      return U'✓';
    case 0xDE:
      return U'\U0001FB96';
    case 0xDF:
      return U'\U0001FB98';
    default:
      return std::nullopt;
  }
}

char32_t upper_set_character(Byte code) {
  constexpr std::u32string_view after_bracket = U"£]↑←";
  if (code >= shifted_space) return graphics[code - shifted_space];
  return code >= 0x5C ? after_bracket[code - 0x5C] : code;
}

}  // namespace

Glyph petscii_glyph(Byte code, LetterCase set) {
  const bool control = (code & 0x7F) < 0x20;
  code = canonical(control ? code + 0x40 : code);
  const char32_t upper = upper_set_character(code);
  return {set == LetterCase::lower_and_upper ? lower_set_character(code).value_or(upper) : upper, control};
}

std::optional<Byte> petscii_graphic(char32_t character) {
  if (character < 0x80) return std::nullopt;
  if (character == U'│') return Byte{0xDD};  // C2 looks the same, but is a letter in the other set
  for (int code = 0x5C; code < 0xE0; code = code == 0x5F ? shifted_space : code + 1) {
    if (upper_set_character(static_cast<Byte>(code)) == character) return static_cast<Byte>(code);
  }
  return std::nullopt;
}

std::string petscii_text(ByteView bytes) {
  std::string text;
  Byte previous = 0;
  for (const Byte code : bytes) {
    const Glyph glyph = petscii_glyph(code, LetterCase::lower_and_upper);
    if (code == '\r' || code == '\n' || code == 0x8D) {
      if (code != '\n' || previous != '\r') text += '\n';
    } else if (glyph.reverse) {
      text += str("{{${:02x}}}", code);
    } else {
      append_utf8(text, glyph.character);
    }
    previous = code;
  }
  return text;
}

std::optional<Byte> petscii_code(char32_t character) {
  if (character >= 'a' && character <= 'z') return static_cast<Byte>(character - 0x20);
  if (character >= 'A' && character <= 'Z') return static_cast<Byte>(character + 0x80);
  if (character >= ' ' && character < 0x60) return static_cast<Byte>(character);
  if (character == '~' || character == U'π') return Byte{0xFF};
  for (const int code : {0xA9, 0xBA, 0xDE, 0xDF}) {
    if (lower_set_character(static_cast<Byte>(code)) == character) return static_cast<Byte>(code);
  }
  return petscii_graphic(character);
}

Byte petscii_of_screen_code(Byte code) {
  constexpr std::array<Byte, 8> starts{0x40, 0x20, 0xC0, 0xA0, 0x00, 0x20, 0x80, 0xA0};
  return starts[code / 32] + code % 32;
}

}  // namespace shoebox
