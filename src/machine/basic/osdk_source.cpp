#include "machine/basic/osdk_source.hpp"

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox::basic {

namespace {

constexpr std::u32string_view osdk_blanks = U" \t";
constexpr char32_t escape = 0x1B;
constexpr int usual_step = 5;

std::u32string_view trimmed(std::u32string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(osdk_blanks), text.size()));
  return text.substr(0, text.find_last_not_of(osdk_blanks) + 1);
}

std::string utf8(std::u32string_view text) {
  std::string narrow;
  for (const char32_t c : text) append_utf8(narrow, c);
  return narrow;
}

bool is_comment(std::u32string_view text) {
  return text.empty() || text.starts_with('\'') || text.starts_with(';') || text.starts_with(U"//");
}

bool is_name_character(char32_t c) {
  return c == '_' || (c < 0x80 && std::isalnum(static_cast<int>(c)) != 0);
}

struct Statement {
  int number;
  SourceLine line;
};

class Reader {
 public:
  explicit Reader(OsdkOptions options) : options_(std::move(options)) {}

  std::vector<ProgramLine> read(const Lines& source) {
    for (std::size_t i = 0; i < source.size(); ++i) {
      const std::u32string_view text = trimmed(source[i]);
      if (is_comment(text)) continue;
      text.starts_with('#') ? obey(utf8(text), i) : place({source[i], i});
    }

    // Only now are all the labels known.
    std::vector<ProgramLine> lines;
    lines.reserve(statements_.size());
    for (const Statement& statement : statements_) lines.push_back({statement.number, finished(statement)});
    return lines;
  }

 private:
  void obey(std::string directive, std::size_t line) {
    directive.resize(std::min(directive.find("//"), directive.size()));
    std::replace(directive.begin(), directive.end(), '\t', ' ');
    const std::vector<std::string> words = split(directive, ' ');
    const std::string rest = join({words.begin() + std::min<int>(words.size(), 2), words.end()}, " ");

    if (words[0] == "#labels") {
      has_labels_ = true;
    } else if (words[0] == "#optimize") {
      options_.squeezed = true;
    } else if (words[0] == "#define" && !rest.empty()) {
      define(words[1], rest, line);
    } else if (words[0] == "#import" && split(directive, '"').size() > 1) {
      import_symbols(split(directive, '"')[1]);
    } else if (words[0] != "#file") {
      fail_at(line, 0, str("there is no directive \"{}\"", directive));
    }
  }

  /// Each line is an address in hexadecimal, and a name.
  void import_symbols(const std::string& path) {
    for (const std::u32string& line : options_.import(path)) {
      const std::vector<std::string> words = split(utf8(line), ' ');
      if (words.size() >= 2) symbols_[decode_utf8(words[1])] = decode_utf8("#" + upper_case(words[0]));
    }
  }

  void define(const std::string& name, const std::string& value, std::size_t line) {
    if (!symbols_.emplace(decode_utf8(name), decode_utf8(value)).second)
      fail_at(line, 0, str("\"{}\" is defined twice", name));
  }

  void place(SourceLine line) {
    const bool indented = osdk_blanks.find(line.text[0]) != std::u32string_view::npos;
    const auto number = read_line_number(line, Dialect::oric);
    if (!number && !has_labels_)
      fail_at(line.number, line.column, "a line must begin with its number, or follow #labels");
    if (!number && !indented) {
      label(line);
      return;
    }

    if (number) last_ = *number - step_;
    last_ += step_;
    add(line);
  }

  /// NAME, NAME:NUMBER, NAME:+STEP or NAME:NUMBER:STEP. It stands for the next line, which is one step on.
  void label(const SourceLine& line) {
    std::string text = utf8(line.text);
    text.resize(std::min({text.find("//"), text.find_first_of("';"), text.size()}));
    std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
    const std::vector<std::string> parts = split(text, ':');
    if (parts.empty() || !std::all_of(parts[0].begin(), parts[0].end(), is_name_character))
      fail_at(line.number, 0, "this is no label; indent a statement");

    std::optional<int> number;
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const bool is_step = parts[i].starts_with('+');
      const auto value = static_cast<int>(
          parse_number(parts[i].substr(is_step ? 1 : 0), 0, 0xFFFF, str("line {}: a label's number", line.number + 1)));
      (is_step || number ? step_ : number.emplace()) = value;
    }
    last_ = number.value_or(last_);
    define(parts[0], "0", line.number);
    pending_.push_back(decode_utf8(parts[0]));
    name_next_line(last_ + step_);
  }

  void name_next_line(int number) {
    for (const std::u32string& name : pending_) symbols_[name] = decode_utf8(std::to_string(number));
  }

  void add(const SourceLine& line) {
    if (last_ > 0xFFFF) fail_at(line.number, 0, "this line would get a number above 65535");
    if (!statements_.empty() && last_ < statements_.back().number)
      fail_at(line.number, 0, str("the number {} follows {}", last_, statements_.back().number));
    name_next_line(last_);
    pending_.clear();
    statements_.push_back({last_, line});
  }

  /// The length and value of the symbol at a place. A keyword may run into it, as in GOTOstart.
  std::pair<std::size_t, std::u32string> symbol_at(std::u32string_view text, std::size_t at) const {
    const auto end = std::find_if_not(text.begin() + at, text.end(), is_name_character);
    const auto found = symbols_.find({text.begin() + at, end});
    if (found == symbols_.end()) return {};

    const auto start = std::find_if_not(text.rend() - at, text.rend(), is_name_character).base();
    const Bytes before = tokenise_line({text.substr(0, at).substr(start - text.begin())}, Dialect::oric, {});
    return before.empty() || before.back() >= 0x80 ? std::pair(found->first.size(), found->second)
                                                   : std::pair<std::size_t, std::u32string>();
  }

  /// The text with its symbols and escapes replaced, and braces made harmless.
  std::u32string expanded(const Statement& statement) const {
    const std::u32string_view text =
        statement.line.text.substr(0, statement.line.text.find_last_not_of(osdk_blanks) + 1);
    const auto code = [](char32_t c) { return decode_utf8(str("{{{}}}", static_cast<int>(c))); };
    std::u32string result;
    bool quoted = false;
    bool comment = false;
    bool data = false;
    for (std::size_t at = statement.line.column; at < text.size(); ++at) {
      const char32_t c = text[at];
      quoted = quoted != (c == '"');
      data = quoted ? data : c != ':' && (data || text.substr(at).starts_with(U"DATA"));
      comment = comment || (!quoted && !data && (c == '\'' || text.substr(at).starts_with(U"REM")));

      if (const auto [length, value] =
              quoted || comment ? std::pair<std::size_t, std::u32string>() : symbol_at(text, at);
          length > 0) {
        result += value;
        at += length - 1;
      } else if (c == '~' && quoted) {
        const char32_t letter = ++at < text.size() ? text[at] : 0;
        if (letter <= '?' || letter == '`' || letter > '{')
          fail_at(statement.line.number, at - 1, "a letter must follow ~");
        result += letter > '`' ? code(letter - '`') : code(escape) + letter;
      } else {
        result += c == U'§' && !quoted ? decode_utf8(std::to_string(statement.number))
                  : c == '{'           ? code(c)
                                       : std::u32string{c};
      }
    }
    return result;
  }

  Bytes finished(const Statement& statement) const {
    const DialectRow& oric = row_of(Dialect::oric);
    const std::u32string text = expanded(statement);
    const Bytes tokens = tokenise_line({text, statement.line.number}, Dialect::oric, {.tick_is_comment = true});

    Bytes kept;
    Context context(Dialect::oric);
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      const Byte code = tokens[at];
      if (context.in_code() && (code == oric.rem || code == '\'')) return with_comment(kept, ByteView(tokens).clip(at));

      // Blanks in DATA are data.
      if (!options_.squeezed || code != ' ' || !context.in_code()) kept.push_back(code);
      context.pass(code);
    }
    return kept;
  }

  Bytes with_comment(Bytes line, ByteView comment) const {
    const Byte rem = row_of(Dialect::oric).rem;
    if (options_.squeezed) return line.empty() ? Bytes{rem} : line;  // the line may be a jump's target

    const std::size_t mark = comment[0] == rem && comment.has(1, " ") ? 2 : 1;
    append(line, comment.clip(0, mark));
    if (options_.green_comments) append(line, Bytes{escape, 'B'});
    append(line, comment.clip(mark));
    return line;
  }

  OsdkOptions options_;
  std::map<std::u32string, std::u32string> symbols_;
  std::vector<Statement> statements_;
  std::vector<std::u32string> pending_;  ///< The labels that wait for their line.
  bool has_labels_ = false;
  int last_ = 0;
  int step_ = usual_step;
};

}  // namespace

std::vector<ProgramLine> read_osdk_source(const Lines& source, OsdkOptions options) {
  return Reader(std::move(options)).read(source);
}

}  // namespace shoebox::basic
