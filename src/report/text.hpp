// Results for a terminal or a spreadsheet. Whatever came from a file is made printable here.
#pragma once

#include "base/findings.hpp"
#include "base/value.hpp"
#include "text/screen.hpp"

namespace shoebox {

struct Style {
  bool colour = false;

  /// `code` is an ANSI attribute such as "1;31".
  std::string paint(std::string_view code, std::string_view text) const;
};

std::string screen_text(const Screen& screen, Style style);

/// An object as aligned lines, its objects as sections and its lists of objects as tables.
std::string facts_text(const Value& facts, Style style);

/// A list of objects under a heading, in these columns; in those of its rows if none are given.
std::string table_text(const Value& rows, Style style, std::vector<std::string> columns = {});

/// One line of CSV. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_line(const std::vector<Value>& cells);

/// "warning: "game": the message [code]".
std::string finding_text(const Finding& finding, Style style);

}  // namespace shoebox
