// The words of a text, for the index and for a search alike.
#pragma once

#include <string>
#include <vector>

namespace shoebox::catalog {

/// Runs of letters in lower case, and runs of digits, each between spaces. BASIC needs none in `poke53280,0`.
std::string words_of(std::string_view text);

/// What the user typed: words that must all be there, "phrases", and beginnings* of words.
class TextQuery {
 public:
  /// Refuses one without a letter or a digit.
  explicit TextQuery(std::string_view typed);

  /// In the syntax of FTS5, of which nothing that was typed can become a part.
  std::string expression() const;
  /// The first line with the most of the terms; of a long one, the part around the first.
  std::string matching_line(std::string_view text) const;

 private:
  /// As `words_of` gives them, but a beginning has no space at its end.
  std::vector<std::string> terms_;
};

}  // namespace shoebox::catalog
