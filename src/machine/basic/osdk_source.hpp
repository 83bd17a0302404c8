// Oric BASIC as the OSDK's bas2tap reads it: labels, definitions and escapes.
#pragma once

#include <functional>

#include "machine/basic/tokenise.hpp"

namespace shoebox::basic {

struct OsdkOptions {
  bool green_comments = false;
  bool squeezed = false;  ///< Without blanks and comments.
  /// Reads a file of an assembler's symbols, for #import.
  std::function<Lines(const std::string& path)> import;
};

std::vector<ProgramLine> read_osdk_source(const Lines& source, OsdkOptions options);

}  // namespace shoebox::basic
