// Listings of tokenised BASIC programs. Commodore ones are in petcat's notation, and lose no byte.
#pragma once

#include "machine/basic/dialect.hpp"
#include "volume/file.hpp"

namespace shoebox::basic {

/// From the load address: a program does not name its dialect.
Dialect guess_dialect(ByteView program);

struct Program {
  std::string text;
  Findings findings;
};

/// A Commodore program begins with its load address, and an Oric one with its first line.
Program list_program(ByteView bytes, Dialect dialect, const Where& where);

}  // namespace shoebox::basic
