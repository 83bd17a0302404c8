#include "machine/basic/listing.hpp"

#include "machine/basic/words.hpp"
#include "text/oric.hpp"

namespace shoebox::basic {
namespace {

constexpr std::size_t line_header_size = 4;
constexpr Byte pi = 0xFF;
constexpr Byte oric_data = 0x91;
constexpr Byte oric_rem = 0x9D;
constexpr int oric_start = 0x0501;

std::string commodore_character(Byte code, const Vocabulary& words) {
  if (code >= 0x41 && code <= 0x5A) return {static_cast<char>(code + 0x20)};
  if (code >= 0xC1 && code <= 0xDA) return {static_cast<char>(code - 0x80)};
  if (code >= 0x20 && code < 0x60) return {static_cast<char>(code)};
  if (code == pi) return "~";
  const auto name = words.character_names.find(code);
  return name != words.character_names.end() ? "{" + name->second + "}" : str("{{${:02x}}}", code);
}

std::string commodore_line(ByteView line, const Vocabulary& words) {
  std::string text;
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const Byte code = line[at];
    quoted = quoted != (code == '"');
    if (quoted || code < 0x80 || code == pi) {
      text += commodore_character(code, words);
    } else if (at + 1 < line.size() && words.keywords.contains(line.be16(at))) {
      text += words.keywords.at(line.be16(at++));
    } else {
      text += words.keywords.contains(code) ? words.keywords.at(code) : str("{{${:02x}}}", code);
    }
  }
  return text;
}

std::string oric_line(ByteView line, const Vocabulary& words) {
  std::string text;
  bool quoted = false;
  Byte plain_after = 0;  // REM, or DATA up to the next colon
  for (const Byte& code : line) {
    quoted = quoted != (code == '"');
    if (!quoted && code == ':' && plain_after == oric_data) plain_after = 0;
    const bool keyword = !quoted && plain_after == 0 && words.keywords.contains(code);
    text += keyword ? words.keywords.at(code) : oric_text({&code, 1});
    if (keyword && (code == oric_rem || code == oric_data)) plain_after = code;
  }
  return text;
}

/// A program that was saved from the start of its page begins with the zero byte that lies before BASIC.
std::size_t zeros_before_text(ByteView program) {
  return program.size() > 4 && program[0] == 0 && program[2] == 0 && program[4] != 0 ? 1 : 0;
}

/// The address after the first SYS or CALL that has one.
std::string entry_point(const std::string& listing, std::string_view keyword) {
  for (std::size_t at = listing.find(keyword); at != std::string::npos; at = listing.find(keyword, at + 1)) {
    const std::size_t start = std::min(listing.find_first_not_of(" (", at + keyword.size()), listing.size());
    const std::size_t end = std::min(listing.find_first_not_of("0123456789#ABCDEF", start), listing.size());
    if (end > start && listing[start] < 'A')
      return str("; the program enters it with {} {}", upper_case(keyword), listing.substr(start, end - start));
  }
  return "";
}

}  // namespace

const std::vector<std::string>& dialect_names() {
  static const std::vector<std::string> names{"2.0", "3.5", "4.0", "7.0", "oric"};
  return names;
}

Dialect guess_dialect(ByteView bytes) {
  switch (bytes.size() >= 2 ? bytes.le16(0) + zeros_before_text(bytes) : 0) {
    case 0x0003:
    case 0x0401:
      return Dialect::v4;
    case 0x1001:
      return Dialect::v3_5;
    case 0x1C01:
    case 0x4001:
      return Dialect::v7;
    default:
      break;
  }
  // A bare Oric program has no load address, but its first link leads just past its first line.
  const std::size_t first_line = line_header_size + bytes.clip(line_header_size).before(0).size() + 1;
  return first_line < bytes.size() && static_cast<std::size_t>(bytes.le16(0)) == oric_start + first_line ? Dialect::oric
                                                                                                         : Dialect::v2;
}

Program list_program(ByteView bytes, Dialect dialect, const Where& where) {
  const bool oric = dialect == Dialect::oric;
  const Vocabulary words = Vocabulary::of(dialect);
  Program program;
  ByteView rest = bytes.clip(oric ? 0 : 2 + zeros_before_text(bytes));
  while (rest.size() >= line_header_size && rest[1] != 0) {
    const ByteView line = rest.clip(line_header_size).before(0);
    program.text += str("{:>5}{}", rest.le16(2), line.empty() ? "" : " ");
    program.text += (oric ? oric_line(line, words) : commodore_line(line, words)) + "\n";
    rest = rest.clip(line_header_size + line.size() + 1);
  }
  if (rest.size() < 2 || rest[1] != 0) {
    program.findings.add(code::basic_broken, where, "the program breaks off without its end mark");
  } else if (const std::size_t more = rest.size() - 2; more > (oric ? 1 : 0)) {  // the Oric saves one spare byte
    const std::size_t address = (oric ? oric_start : bytes.le16(0) - 2) + bytes.size() - more;
    program.findings.add(code::remark, where, "{} of machine code or data follow the listing, from ${:04X}{}",
                         counted(more, "byte"), address, entry_point(program.text, oric ? "CALL" : "sys"));
  }
  return program;
}

}  // namespace shoebox::basic
