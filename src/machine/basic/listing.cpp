#include "machine/basic/listing.hpp"

#include "machine/basic/tokenise.hpp"
#include "machine/basic/words.hpp"
#include "text/oric.hpp"
#include "text/unicode.hpp"

namespace shoebox::basic {
namespace {

constexpr Byte pi = 0xFF;
constexpr Byte shifted_space = 0xA0;

constexpr int oric_start = 0x0501;
constexpr std::size_t most_tries = 64;

std::string commodore_character(Byte code, const Vocabulary& words) {
  if (code >= 0x41 && code <= 0x5A) return {static_cast<char>(code + 0x20)};
  if (code >= 0xC1 && code <= 0xDA) return {static_cast<char>(code - 0x80)};
  if (code >= 0x20 && code < 0x60) return {static_cast<char>(code)};
  if (code == pi) return "~";
  const auto name = words.character_names.find(code);
  return name != words.character_names.end() ? "{" + name->second + "}" : str("{{${:02x}}}", code);
}

bool is_control(Byte code) {
  return (code & 0x7F) < ' ';
}

/// A keyword or a character.
struct Word {
  ByteView bytes;
  std::string text;

  void escape() {
    text.clear();
    for (const Byte code : bytes) text += str("{{${:02x}}}", code);
  }
};

/// A Commodore lists keywords in comments and data too.
std::vector<Word> words_of(ByteView line, Dialect dialect) {
  const Vocabulary& words = Vocabulary::of(dialect);
  const bool oric = dialect == Dialect::oric;
  std::vector<Word> found;
  Context context(dialect);
  for (std::size_t at = 0; at < line.size(); at += found.back().bytes.size()) {
    const Byte code = line[at];
    const bool token = code >= 0x80 && (oric ? context.in_code() : !context.quoted() && code != pi);
    const bool pair = token && at + 1 < line.size() && words.keywords.contains(line.be16(at));
    Word& word = found.emplace_back(Word{line.sub(at, pair ? 2 : 1), ""});

    if (const auto keyword = words.keywords.find(pair ? line.be16(at) : code);
        token && keyword != words.keywords.end()) {
      word.text = keyword->second;
    } else if (token) {
      word.escape();
    } else {
      word.text = oric ? oric_text(word.bytes) : commodore_character(code, words);
    }
    context.pass(line[at + word.bytes.size() - 1]);
  }
  return found;
}

std::string text_of(const std::vector<Word>& words) {
  std::string text;
  for (const Word& word : words) text += word.text;
  return text;
}

/// Escapes the first word that reads back wrongly, until none does. A line that needs many tries is no BASIC anyway.
void make_exact(std::vector<Word>& words, ByteView line, Dialect dialect) {
  if (words.empty()) return;
  if (line[0] == ' ' && !row_of(dialect).keeps_indent) words[0].escape();

  for (std::size_t tries = 0; tries < most_tries; ++tries) {
    const std::u32string text = decode_utf8(text_of(words));
    const Bytes back = tokenise_line({text}, dialect, {});
    if (same(back, line)) return;

    const Byte* const wrong = std::mismatch(line.begin(), line.end(), back.begin(), back.end()).first;
    const auto holds_it = [&](const Word& word) { return word.bytes.end() > wrong; };
    std::find_if(words.begin(), words.end() - 1, holds_it)->escape();
  }
  for (Word& word : words) word.escape();
}

std::string line_text(ByteView line, Dialect dialect, Spelling spelling) {
  std::vector<Word> words = words_of(line, dialect);
  if (spelling == Spelling::exact) make_exact(words, line, dialect);
  for (Word& word : words) {
    const bool is_keyword = word.bytes[0] >= 0x80 && !word.text.starts_with('{');
    if (spelling == Spelling::osdk && !is_keyword && word.bytes[0] != '\n') word.text = word.bytes.chars();
  }
  if (spelling == Spelling::without_codes)
    std::erase_if(words, [](const Word& word) { return word.text.starts_with('{') && is_control(word.bytes[0]); });
  return text_of(words);
}

/// An Oric listing without a capital in its code would be taken for a source in lower case.
std::string with_unambiguous_case(const std::string& listing, Dialect dialect) {
  if (dialect != Dialect::oric || case_of(HostText::decode(as_bytes(listing)).lines, dialect) == Notation::Case::strict)
    return listing;

  std::string text;
  bool quoted = false;
  bool braced = false;
  for (const char c : listing) {
    quoted = c != '\n' && quoted != (c == '"');
    braced = c == '{' || (braced && c != '}');
    text += !quoted && !braced && c >= 'a' && c <= 'z' ? str("{{${:02x}}}", int{c}) : std::string{c};
  }
  return text;
}

/// A program that was saved from the start of its page begins with the zero byte that lies before BASIC.
std::size_t zeros_before_text(ByteView program) {
  return program.size() > 4 && program[0] == 0 && program[2] == 0 && program[4] != 0 ? 1 : 0;
}

/// FT-DOS saves that zero too. The first link then stands one byte later, and leads just past the first line.
std::size_t zero_before_oric_text(ByteView program) {
  const ByteView rest = program.clip(1);
  const std::size_t first_line = line_header_size + rest.clip(line_header_size).before(0).size() + 1;
  return rest.size() > first_line && program[0] == 0 &&
                 static_cast<std::size_t>(rest.le16(0)) == oric_start + first_line
             ? 1
             : 0;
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

Dialect guess_dialect(ByteView bytes) {
  const Dialect by_address =
      dialect_at(bytes.size() >= 2 ? bytes.le16(0) + static_cast<int>(zeros_before_text(bytes)) : 0);
  if (by_address != Dialect::v2) return by_address;
  // A bare Oric program has no load address, but its first link leads just past its first line.
  const std::size_t first_line = line_header_size + bytes.clip(line_header_size).before(0).size() + 1;
  return first_line < bytes.size() && static_cast<std::size_t>(bytes.le16(0)) == oric_start + first_line ? Dialect::oric
                                                                                                         : Dialect::v2;
}

std::string list_text(ByteView bytes, Dialect dialect, bool with_codes) {
  std::string text;
  for (const Byte code : bytes) {
    if (code == '\r' || (code == shifted_space && !with_codes)) {
      text += code == '\r' ? '\n' : ' ';
    } else if (with_codes || !is_control(code)) {
      text += commodore_character(code, Vocabulary::of(dialect));
    }
  }
  return text;
}

Program list_program(ByteView bytes, Dialect dialect, const Where& where, Spelling spelling) {
  const bool oric = dialect == Dialect::oric;
  Program program;
  ByteView rest = bytes.clip(oric ? zero_before_oric_text(bytes) : 2 + zeros_before_text(bytes));
  while (rest.size() >= line_header_size && rest[1] != 0) {
    const ByteView line = rest.clip(line_header_size).before(0);
    program.text += str("{:>5}{}", rest.le16(2), line.empty() ? "" : " ");
    program.text += line_text(line, dialect, spelling) + "\n";
    rest = rest.clip(line_header_size + line.size() + 1);
  }
  if (spelling == Spelling::exact) program.text = with_unambiguous_case(program.text, dialect);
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
