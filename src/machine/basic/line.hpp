// One line of BASIC from text to tokens. Listings are held to the same rules, so that they read back.
#pragma once

#include "machine/basic/words.hpp"
#include "text/host_text.hpp"

namespace shoebox::basic {

/// Where a line's bytes have got to: keywords count only in code.
class Context {
 public:
  explicit Context(Dialect dialect) : row_(&row_of(dialect)) {}

  void pass(Byte code);
  bool quoted() const { return quoted_; }
  bool in_comment() const { return text_after_ == row_->rem; }
  bool in_code() const { return !quoted_ && text_after_ == 0; }

 private:
  const DialectRow* row_;
  bool quoted_ = false;
  Byte text_after_ = 0;  ///< REM, or DATA up to the next colon.
};

/// How a source is written.
struct Notation {
  enum class Braces : std::uint8_t { anywhere, petcat, never };
  enum class Case : std::uint8_t {
    strict,        ///< Only the listing's case makes keywords.
    any_in_code,   ///< Letters in code are all the same.
    none_shifted,  ///< No letter is shifted, in strings either.
  };

  Braces braces = Braces::anywhere;
  Case letters = Case::strict;
  bool tick_is_comment = false;  ///< Nothing after an Oric's ' is tokenised, though the machine would.
};

/// A source line, from a column on.
struct SourceLine {
  std::u32string_view text;
  std::size_t number = 0;  ///< From 0, for errors.
  std::size_t column = 0;
};

/// The bytes of a line's text.
Bytes tokenise_line(SourceLine line, Dialect dialect, Notation notation);

/// A text in the machine's characters, with RETURN after each line. What is no code in braces stays text.
Bytes encode_lines(const HostText& text, Dialect dialect, bool with_braces, bool as_petcat = false);

/// How a whole source uses letter case.
Notation::Case case_of(const Lines& lines, Dialect dialect);

}  // namespace shoebox::basic
