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

/// A value that is no object, as people read it.
std::string cell_text(const Value& value);
/// A key as a heading.
std::string key_title(std::string key);
/// Whether it is a list of objects.
bool is_table(const Value& value);

/// An object as aligned lines, its objects as sections and its lists of objects as tables.
std::string facts_text(const Value& facts, Style style);

/// A list of objects under a heading, in these columns; in those of its rows if none are given.
std::string table_text(const Value& rows, Style style, std::vector<std::string> columns = {});

/// The same for any number of rows. The first few are held back to size the columns, and a later one may widen them.
class TableStream {
 public:
  TableStream(Style style, const std::vector<std::string>& columns, std::size_t rows_held = 100);

  // Both return the lines that are ready.
  std::string add(const Value& row);
  std::string finish();

 private:
  using Cells = std::vector<std::string>;
  struct Column {
    std::string key;
    std::size_t width = 0;
    bool has_numbers = false;
  };

  std::string line_of(const Cells& cells) const;

  Style style_;
  std::vector<Column> columns_;
  std::size_t rows_held_;
  std::vector<Cells> held_;
  bool headed_ = false;
};

/// One line of CSV. Text that a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_line(const std::vector<Value>& cells);

/// "warning: "game": the message [code]".
std::string finding_text(const Finding& finding, Style style);

}  // namespace shoebox
