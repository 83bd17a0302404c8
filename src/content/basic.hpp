// Listings of tokenised BASIC programs. Commodore ones are in petcat's notation, and lose no byte.
#pragma once

#include "volume/file.hpp"

namespace shoebox::basic {

enum class Dialect : std::uint8_t { v2, v3_5, v4, v7, oric };

/// In the order of the enumeration.
const std::vector<std::string>& dialect_names();

/// From the machine and the load address: a file does not name its dialect.
Dialect guess_dialect(const File& file);

struct Program {
  std::string text;
  Findings findings;
};

/// A Commodore program begins with its load address, and an Oric one with its first line.
Program list_program(ByteView bytes, Dialect dialect, const Where& where);

}  // namespace shoebox::basic
