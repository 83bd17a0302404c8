// What Oric characters look like.
#pragma once

#include <optional>
#include <string>

#include "base/bytes.hpp"

namespace shoebox {

/// Text as the screen shows it: a colour or style code takes up one blank. `accents` is Sedoric's ACCENT SET.
std::string oric_screen_text(ByteView bytes, bool accents = false);

/// Text that loses no byte: what is no character becomes {$xx}, and so does a brace.
std::string oric_text(ByteView bytes);

/// The code that shows a character, or that of the ASCII character that it is.
std::optional<Byte> oric_code(char32_t character);

}  // namespace shoebox
