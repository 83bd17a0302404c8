#include "machine/commodore/art.hpp"

#include "machine/basic/line.hpp"
#include "machine/commodore/files.hpp"
#include "text/petscii.hpp"

namespace shoebox {

namespace {

constexpr std::size_t screen_columns = 40;
constexpr std::size_t screen_size = 1000;

/// A quote would end the name, a shifted space too, and a RETURN would end its line.
Byte showable(Byte code, std::size_t row, std::size_t column) {
  if (code == shifted_space) return ' ';
  if (code == '"' || (code & 0x7F) == '\r' || code == 0) fail_at(row, column, "a directory cannot show this character");
  return code;
}

Name name_of(ByteView codes, std::size_t row) {
  Name name{Bytes(commodore_name_size, ' ')};
  for (std::size_t column = 0; column < codes.size(); ++column) {
    const Byte code = showable(codes[column], row, column);
    if (column < commodore_name_size) name.bytes[column] = code;
    if (column >= commodore_name_size && code != ' ')
      fail_at(row, column, "a directory shows only 16 characters of a row");
  }
  return name;
}

/// Editors keep notes beside the 16 columns, and colours after the screen.
std::vector<Name> screen_rows(ByteView file) {
  const ByteView screen = file.clip(file.size() % screen_columns == 0 ? 0 : 2, screen_size);
  std::vector<Name> rows;
  for (std::size_t at = 0; at < screen.size(); at += screen_columns) {
    Bytes codes;
    for (const Byte code : screen.clip(at, commodore_name_size)) {
      const bool shows_reversed = (code & 0x20) == 0;
      if (code >= 0x80 && !shows_reversed)
        fail_at(rows.size(), codes.size(), "a directory cannot show this character reversed");
      codes.push_back(petscii_of_screen_code(code));
    }
    rows.push_back(name_of(codes, rows.size()));
  }
  while (!rows.empty() && ByteView(rows.back().bytes).all(' ')) rows.pop_back();
  return rows;
}

/// A listing has one case of letters, so both are that one.
std::vector<Name> text_rows(HostText text) {
  for (std::u32string& line : text.lines) {
    for (char32_t& c : line) c += c >= 'A' && c <= 'Z' ? 0x20 : 0;
  }
  text.ends_its_last_line = true;

  const Bytes codes = basic::encode_lines(text, basic::Dialect::v2, true);
  std::vector<Name> rows;
  for (ByteView rest = codes; !rest.empty(); rest = rest.clip(rest.before('\r').size() + 1))
    rows.push_back(name_of(rest.before('\r'), rows.size()));
  return rows;
}

/// Screen codes below 32 are letters, where a text has hardly anything but its line ends.
bool is_text(ByteView drawing) {
  if (!is_host_text(drawing)) return false;
  const Lines lines = HostText::decode(drawing).lines;
  const auto is_row = [](const std::u32string& line) {
    return std::none_of(line.begin(), line.end(), [](char32_t c) { return c < ' ' && c != '\t'; });
  };
  return std::all_of(lines.begin(), lines.end(), is_row) && (lines.size() != 1 || lines[0].size() < screen_columns);
}

}  // namespace

std::vector<Name> commodore_art(ByteView drawing) {
  return is_text(drawing) ? text_rows(HostText::decode(drawing)) : screen_rows(drawing);
}

}  // namespace shoebox
