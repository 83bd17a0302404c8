// Whole BASIC programs from text.
#pragma once

#include "base/findings.hpp"
#include "machine/basic/line.hpp"

namespace shoebox::basic {

struct ProgramLine {
  int number = 0;
  Bytes text;
};

/// The lines as they lie in memory from `start`, linked and with the end mark. Refuses what does not fit there.
Bytes link_lines(const std::vector<ProgramLine>& lines, int start);

/// The number that a line begins with. Moves past it and the blanks around it.
std::optional<int> read_line_number(SourceLine& line, Dialect dialect);

/// The address in a listing's heading, `;NAME ==0801==`.
std::optional<int> heading_address(const Lines& source);

/// Reads what `cat --as basic` prints, and what people write.
std::vector<ProgramLine> read_listing(const Lines& source, Dialect dialect, Findings& findings);

/// Reads a source as petcat does: lines need no numbers, and letter case is kept.
std::vector<ProgramLine> read_petcat_source(const Lines& source, Dialect dialect, bool with_braces, Findings& findings);

}  // namespace shoebox::basic
