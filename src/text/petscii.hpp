// What Commodore characters look like. Names, which must read back, are in name.hpp.
#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace shoebox {

inline constexpr Byte shifted_space = 0xA0;

enum class LetterCase : std::uint8_t { upper_and_graphics, lower_and_upper };

struct Glyph {
  char32_t character;
  bool reverse = false;
};

/// The glyph that a code leaves inside quotes, where a control code shows as a reversed character.
Glyph petscii_glyph(Byte code, LetterCase set);

/// The code of a graphics character, or of £, ↑, ← or π.
std::optional<Byte> petscii_graphic(char32_t character);

/// A text file in the lower-case set as UTF-8. RETURN ends a line; other control codes become {$xx}.
std::string petscii_text(ByteView bytes);

/// The code that shows a character in the lower-case set; else that of the ASCII character or graphic that it is.
std::optional<Byte> petscii_code(char32_t character);

/// What PRINT shows as this screen code. Only control codes have a reversed look, and only inside quotes.
Byte petscii_of_screen_code(Byte code);

}  // namespace shoebox
