// Text files as people save them: in any usual encoding, and with any line ends.
#pragma once

#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace shoebox {

/// Without their line ends.
using Lines = std::vector<std::u32string>;

struct HostText {
  Lines lines;
  bool ends_its_last_line = false;

  /// UTF-8, UTF-16 or UTF-32, with or without a mark; whatever is none of them is Windows-1252. Refuses binary data.
  static HostText decode(ByteView bytes);
};

/// Whether `HostText::decode` takes the bytes.
bool is_host_text(ByteView bytes);

/// The plain character that a word processor replaced, or the same one.
char32_t untypeset(char32_t character);

/// Refuses a place in a text, both counted from 0.
[[noreturn]] void fail_at(std::size_t line, std::size_t column, std::string_view why);

}  // namespace shoebox
