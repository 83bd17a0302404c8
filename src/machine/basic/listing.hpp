// Listings of tokenised BASIC programs. Commodore ones are in petcat's notation, and lose no byte.
#pragma once

#include "machine/basic/dialect.hpp"
#include "volume/file.hpp"

namespace shoebox::basic {

/// From the load address: a program does not name its dialect.
Dialect guess_dialect(ByteView bytes);

enum class Spelling : std::uint8_t {
  exact,          ///< Whatever would be tokenised to other bytes is written as {$xx}.
  as_shown,       ///< As the machine lists it, even where that is ambiguous.
  without_codes,  ///< The same, but for control codes.
  osdk,           ///< Every byte that is no keyword as it is.
};

struct Program {
  std::string text;
  Findings findings;
};

/// A Commodore program begins with its load address, and an Oric one with its first line.
Program list_program(ByteView bytes, Dialect dialect, const Where& where, Spelling spelling = Spelling::exact);

/// A Commodore's characters in the notation of a listing, where RETURN ends a line.
std::string list_text(ByteView bytes, Dialect dialect, bool with_codes);

}  // namespace shoebox::basic
