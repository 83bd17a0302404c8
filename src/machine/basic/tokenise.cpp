#include "machine/basic/tokenise.hpp"

#include "base/codes.hpp"

namespace shoebox::basic {

namespace {

constexpr std::size_t longest_line = 255;  // the machines index a line with one byte
constexpr std::u32string_view blanks = U" \t\u00A0";

void skip_blanks(SourceLine& line) {
  line.column = std::min(line.text.find_first_not_of(blanks, line.column), line.text.size());
}

/// Empty, or a comment for the source alone.
bool is_no_line(std::u32string_view text) {
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::u32string_view::npos || text[first] == ';';
}

/// The lines are kept as they are written, but the machine would stumble over these.
void add_line(std::vector<ProgramLine>& lines, ProgramLine line, std::size_t source_line, Findings& findings) {
  if (!lines.empty() && line.number <= lines.back().number) {
    findings.add(code::caution, {}, "line {}: the number {} follows {}, so GOTO may not find it", source_line + 1,
                 line.number, lines.back().number);
  }
  if (line.text.size() + line_header_size > longest_line)
    findings.add(code::caution, {}, "line {} takes {} bytes, more than BASIC can link", source_line + 1,
                 line.text.size());
  lines.push_back(std::move(line));
}

}  // namespace

Bytes link_lines(const std::vector<ProgramLine>& lines, int start) {
  Bytes program;
  for (const ProgramLine& line : lines) {
    const std::size_t at = program.size();
    const std::size_t next = start + at + line_header_size + line.text.size() + 1;
    if (next + 2 > 0x10000) fail("from ${:04X}, the program runs past $FFFF at line {}", start, line.number);

    program.resize(at + line_header_size);
    put_le16(program, at, next);
    put_le16(program, at + 2, line.number);
    if (next < 0x100) program[at + 1] = 1;  // a zero there would end the program; loading links it anew
    append(program, line.text);
    program.push_back(0);
  }
  program.resize(program.size() + 2);
  return program;
}

std::optional<int> read_line_number(SourceLine& line, Dialect dialect) {
  skip_blanks(line);
  const std::size_t first = line.column;
  int number = 0;
  for (; line.column < line.text.size() && line.text[line.column] >= '0' && line.text[line.column] <= '9';
       ++line.column) {
    number = number * 10 + static_cast<int>(line.text[line.column] - '0');
    if (number > 0xFFFF) fail_at(line.number, first, "a line number is at most 65535");
  }
  if (line.column == first) return std::nullopt;

  if (!row_of(dialect).keeps_indent) skip_blanks(line);
  if (line.text.substr(line.column).starts_with(' ')) ++line.column;
  return number;
}

std::optional<int> heading_address(const Lines& source) {
  for (const std::u32string& line : source) {
    if (!is_no_line(line)) break;
    if (line.size() < 8 || !line.ends_with(U"==") || line.substr(line.size() - 8, 2) != U"==") continue;

    const std::string digits(line.end() - 6, line.end() - 2);
    if (digits.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos) return std::stoi(digits, nullptr, 16);
  }
  return std::nullopt;
}

std::vector<ProgramLine> read_listing(const Lines& source, Dialect dialect, Findings& findings) {
  const Notation notation{.letters = case_of(source, dialect)};
  std::vector<ProgramLine> lines;
  for (std::size_t i = 0; i < source.size(); ++i) {
    if (is_no_line(source[i])) continue;

    SourceLine line{source[i], i};
    const auto number = read_line_number(line, dialect);
    if (!number) fail_at(i, line.column, "a line of BASIC must begin with its number");
    add_line(lines, {*number, tokenise_line(line, dialect, notation)}, i, findings);
  }
  return lines;
}

std::vector<ProgramLine> read_petcat_source(const Lines& source, Dialect dialect, bool with_braces,
                                            Findings& findings) {
  const Notation notation{.braces = with_braces ? Notation::Braces::petcat : Notation::Braces::never};
  std::vector<ProgramLine> lines;
  std::optional<std::size_t> shifted;
  int previous = 8;
  for (std::size_t i = 0; i < source.size(); ++i) {
    if (is_no_line(source[i])) continue;

    SourceLine line{source[i], i};
    previous = read_line_number(line, dialect).value_or(previous + 2);
    if (previous > 0xFFFF) fail_at(i, 0, "this line would get a number above 65535");
    Bytes text = tokenise_line(line, dialect, notation);
    if (!shifted && text != tokenise_line(line, dialect, {notation.braces, Notation::Case::any_in_code})) shifted = i;
    if (!text.empty()) add_line(lines, {previous, std::move(text)}, i, findings);
  }

  if (shifted) {
    findings.add(code::caution, {},
                 "line {}: capitals outside quotes are graphics, not keywords; `shoebox convert` reads either case",
                 *shifted + 1);
  }
  return lines;
}

}  // namespace shoebox::basic
