#include "machine/basic/line.hpp"

#include <charconv>

#include "base/format.hpp"
#include "text/oric.hpp"
#include "text/petscii.hpp"
#include "text/unicode.hpp"

namespace shoebox::basic {

namespace {

constexpr int most_repeats = 255;
constexpr std::size_t longest_name = 40;

bool is_lower(char32_t c) {
  return c >= 'a' && c <= 'z';
}

bool is_upper(char32_t c) {
  return c >= 'A' && c <= 'Z';
}

char32_t lowered(char32_t c) {
  return is_upper(c) ? c + 0x20 : c;
}

bool is_commodore(Dialect dialect) {
  return row_of(dialect).family == Family::commodore;
}

std::optional<int> whole_number(std::string_view text, int base) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  return error == std::errc() && end == text.data() + text.size() && value >= 0 ? std::optional(value) : std::nullopt;
}

std::optional<Byte> code_named(const std::string& name, Dialect dialect) {
  const std::map<std::string, Byte>& codes = Vocabulary::of(dialect).named_codes;
  if (const auto known = codes.find(name); known != codes.end()) return known->second;

  const auto number = name.starts_with('$') ? whole_number(name.substr(1), 16) : whole_number(name, 10);
  return number && *number <= 0xFF ? std::optional<Byte>(*number) : std::nullopt;
}

/// NAME, COUNT NAME or NAME*COUNT.
std::optional<Bytes> codes_named(const std::string& text, Dialect dialect) {
  const auto repeated = [&](const std::string& name, const std::string& count) -> std::optional<Bytes> {
    const auto code = code_named(name, dialect);
    const auto times = whole_number(count, 10);
    return code && times && *times <= most_repeats ? std::optional(Bytes(*times, *code)) : std::nullopt;
  };
  if (auto once = repeated(text, "1")) return once;

  if (const std::size_t star = text.rfind('*'); star != std::string::npos && star + 1 < text.size())
    return repeated(text.substr(0, star), text.substr(star + 1));
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  return repeated(text.substr(std::min(text.find_first_not_of(' ', digits), text.size())), text.substr(0, digits));
}

/// What is in the braces at the line's column; empty if they are not closed soon.
std::string braced_name(const SourceLine& line) {
  const std::u32string_view rest = line.text.substr(line.column + 1, longest_name);
  std::string name;
  if (rest.find('}') == std::u32string_view::npos) return name;
  for (const char32_t c : rest.substr(0, rest.find('}'))) append_utf8(name, lowered(c));
  return name;
}

/// Moves past the braces, if they name codes.
std::optional<Bytes> read_braces(SourceLine& line, Dialect dialect) {
  auto codes = codes_named(braced_name(line), dialect);
  if (codes) line.column = line.text.find('}', line.column) + 1;
  return codes;
}

/// A no-break space is a Commodore's shifted space, where it is text.
char32_t in_text(char32_t character, Dialect dialect) {
  return character == U'\u00A0' && is_commodore(dialect) ? character : untypeset(character);
}

/// Reads the one character at the line's column.
Byte read_character(SourceLine& line, char32_t character, Dialect dialect, bool as_petcat) {
  // These have no PETSCII look, and get the nearest one, or the code that petcat gives them.
  constexpr std::u32string_view lacking = U"{|}`\t\f";
  const std::string_view nearest = as_petcat ? "[\\]@\t\f" : "[\xDD]'\t\f";

  std::optional<Byte> code = is_commodore(dialect) ? petscii_code(character) : oric_code(character);
  if (const std::size_t at = lacking.find(character); !code && at != std::u32string_view::npos)
    code = static_cast<Byte>(nearest.at(at));
  if (!code) {
    fail_at(line.number, line.column,
            str("the machine has no character \"{}\" (U+{:04X}); write a code such as {{$a0}}",
                printable(to_utf8(character)), static_cast<unsigned>(character)));
  }
  ++line.column;
  return *code;
}

/// What a character in code stands for.
char32_t as_code(char32_t character) {
  return character == U'↑' ? '^' : character == '\t' ? ' ' : untypeset(character);
}

struct Keyword {
  int token = 0;
  std::size_t length = 0;
};

class Tokeniser {
 public:
  Tokeniser(SourceLine line, Dialect dialect, Notation notation)
      : line_(line), dialect_(dialect), notation_(notation), context_(dialect) {}

  Bytes run() {
    while (line_.column < line_.text.size()) read_next();
    return std::move(bytes_);
  }

 private:
  void read_next() {
    const char32_t character = line_.text[line_.column];
    const bool as_petcat = notation_.braces != Notation::Braces::anywhere;
    const bool braces =
        character == '{' && (!as_petcat || (notation_.braces == Notation::Braces::petcat && petcat_reads_braces()));
    if (braces) {
      const std::size_t column = line_.column;
      // petcat reads a Plus/4's {blu} as a C64's, though it lists another code so, and sources rely on that.
      const bool c64_blue = as_petcat && braced_name(line_) == "blu";
      const auto codes = read_braces(line_, c64_blue ? Dialect::v2 : dialect_);
      if (!codes)
        fail_at(line_.number, column,
                str("there is no code {{{}}}; {{$7b}} is the byte of a brace", braced_name(line_)));
      if (std::count(codes->begin(), codes->end(), 0) > 0)
        fail_at(line_.number, column, "a zero byte would end the line");
      for (const Byte code : *codes) emit(code);
      return;
    }

    const bool in_code = context_.in_code() && !after_tick_;
    in_number_ = in_code && in_number_ && character < 0x80 && std::isxdigit(static_cast<int>(character)) != 0;
    if (const Keyword keyword = in_code && !in_number_ ? find_keyword() : Keyword(); keyword.length > 0) {
      if (keyword.token > 0xFF) bytes_.push_back(keyword.token >> 8);
      emit(keyword.token & 0xFF);
      line_.column += keyword.length;
      return;
    }

    in_number_ = in_number_ || (character == '$' && row_of(dialect_).has_hex_numbers);
    after_tick_ = after_tick_ || (in_code && character == '\'' && notation_.tick_is_comment);
    emit(read_character(line_, folded(in_code ? as_code(character) : in_text(character, dialect_), in_code), dialect_,
                        as_petcat));
  }

  /// Outside quotes it takes numbers, and in a comment any code, but no other text.
  bool petcat_reads_braces() const {
    const std::string name = braced_name(line_);
    return context_.quoted() || ((context_.in_comment() || name.starts_with('$')) && codes_named(name, dialect_));
  }

  char32_t folded(char32_t c, bool in_code) const {
    const bool folds =
        notation_.letters == Notation::Case::none_shifted || (in_code && notation_.letters != Notation::Case::strict);
    if (!folds) return c;
    return is_commodore(dialect_) ? lowered(c) : is_lower(c) ? c - 0x20 : c;
  }

  void emit(Byte code) {
    bytes_.push_back(code);
    context_.pass(code);
  }

  /// How much of the text is the word, or an abbreviation of it: its beginning, with the last letter shifted.
  std::size_t match(const std::string& word, bool abbreviated) const {
    const std::u32string_view text = line_.text.substr(line_.column);
    for (std::size_t i = 0; i < std::min(word.size(), text.size()); ++i) {
      const char32_t wanted = static_cast<Byte>(word[i]);
      if (abbreviated && i > 0 && is_upper(text[i]) && lowered(text[i]) == wanted) {
        const std::u32string rest = decode_utf8(upper_case(word.substr(i)));
        return notation_.letters != Notation::Case::strict && text.substr(i).starts_with(rest) ? word.size() : i + 1;
      }
      if ((abbreviated ? text[i] : folded(as_code(text[i]), true)) != wanted) return 0;
    }
    return !abbreviated && text.size() >= word.size() ? word.size() : 0;
  }

  /// The machines try their two-byte keywords first, and then the others in the order of their tokens. On a
  /// Commodore the longest whole word wins, which differs from that only where the machine hides a keyword.
  Keyword find_keyword() const {
    if (line_.text[line_.column] == '?') return {row_of(dialect_).print, 1};

    const std::map<int, std::string>& words = Vocabulary::of(dialect_).keywords;
    const auto two_byte = words.lower_bound(0x100);
    for (const bool abbreviated : {true, false}) {
      if (abbreviated && !(is_commodore(dialect_) && is_lower(line_.text[line_.column]))) continue;
      for (const auto& [first, last] : {std::pair(two_byte, words.end()), std::pair(words.begin(), two_byte)}) {
        Keyword best;
        for (auto word = first; word != last; ++word) {
          const std::size_t length = match(word->second, abbreviated);
          if (length > best.length && (best.length == 0 || is_commodore(dialect_))) best = {word->first, length};
        }
        if (best.length > 0) return best;
      }
    }
    return {};
  }

  SourceLine line_;
  Dialect dialect_;
  Notation notation_;
  Context context_;
  Bytes bytes_;
  bool in_number_ = false;
  bool after_tick_ = false;
};

}  // namespace

void Context::pass(Byte code) {
  if (code == '"') quoted_ = !quoted_;
  if (quoted_) return;
  if (code == ':' && text_after_ == row_->data) text_after_ = 0;
  if (text_after_ == 0 && (code == row_->rem || code == row_->data)) text_after_ = code;
}

Bytes tokenise_line(SourceLine line, Dialect dialect, Notation notation) {
  return Tokeniser(line, dialect, notation).run();
}

Bytes encode_lines(const HostText& text, Dialect dialect, bool with_braces, bool as_petcat) {
  Bytes bytes;
  for (SourceLine line; line.number < text.lines.size(); ++line.number) {
    for (line = {text.lines[line.number], line.number}; line.column < line.text.size();) {
      const char32_t character = line.text[line.column];
      const auto codes = character == '{' && with_braces ? read_braces(line, dialect) : std::nullopt;
      append(bytes, codes ? *codes : Bytes{read_character(line, in_text(character, dialect), dialect, as_petcat)});
    }
    if (line.number + 1 < text.lines.size() || text.ends_its_last_line) bytes.push_back('\r');
  }
  return bytes;
}

Notation::Case case_of(const Lines& lines, Dialect dialect) {
  bool lower_anywhere = false;
  bool upper_in_code = false;
  for (const std::u32string& line : lines) {
    if (line.starts_with(';')) continue;
    bool quoted = false;
    bool braced = false;
    for (const char32_t c : line) {
      braced = c == '{' || (braced && c != '}');
      quoted = quoted != (untypeset(c) == '"');
      lower_anywhere = lower_anywhere || (!braced && is_lower(c));
      upper_in_code = upper_in_code || (!braced && !quoted && is_upper(c));
    }
  }

  // On an Oric, lower case in code can be meant: Sedoric takes its commands so.
  if (!is_commodore(dialect)) return upper_in_code ? Notation::Case::strict : Notation::Case::any_in_code;
  return upper_in_code && !lower_anywhere ? Notation::Case::none_shifted : Notation::Case::any_in_code;
}

}  // namespace shoebox::basic
