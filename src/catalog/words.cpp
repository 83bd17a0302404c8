#include "catalog/words.hpp"

#include <algorithm>

#include "base/format.hpp"

namespace shoebox::catalog {
namespace {

enum class Sort : std::uint8_t { other, letter, digit };

Sort sort_of(char c) {
  if (c >= '0' && c <= '9') return Sort::digit;
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z' ? Sort::letter : Sort::other;
}

/// A geoWrite paragraph is one line.
std::string excerpt(std::string_view line, const std::string& term) {
  constexpr std::size_t longest = 160;
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  if (line.size() <= longest) return std::string(line);

  const std::size_t found = lower_case(line).find(split(term, ' ').front());
  std::size_t start = found != std::string::npos && found > longest / 2 ? found - longest / 2 : 0;
  std::size_t end = std::min(start + longest, line.size());
  const auto is_inside_character = [&](std::size_t at) { return at < line.size() && (line[at] & 0xC0) == 0x80; };
  while (is_inside_character(start)) ++start;
  while (is_inside_character(end)) ++end;
  return str("{}{}{}", start > 0 ? "…" : "", line.substr(start, end - start), end < line.size() ? "…" : "");
}

}  // namespace

std::string words_of(std::string_view text) {
  std::string words;
  words.reserve(text.size() + 2);
  Sort last = Sort::other;
  for (const char c : text) {
    const Sort sort = sort_of(c);
    if (sort != Sort::other && sort != last) words += ' ';
    if (sort != Sort::other) words += static_cast<char>(c | 0x20);
    last = sort;
  }
  return words += ' ';
}

TextQuery::TextQuery(std::string_view typed) {
  bool quoted = false;
  for (std::size_t at = 0; at <= typed.size(); quoted = !quoted) {
    const std::string stretch(typed.substr(at, typed.find('"', at) - at));
    at += stretch.size() + 1;
    for (const std::string& term : quoted ? std::vector{stretch} : split(stretch, ' ')) {
      std::string words = words_of(term);
      if (words == " ") continue;
      if (term.ends_with('*') || (quoted && at < typed.size() && typed[at] == '*')) words.pop_back();
      terms_.push_back(std::move(words));
    }
  }
  if (terms_.empty()) fail("--text needs a word: letters from a to z, or digits");
}

std::string TextQuery::expression() const {
  std::string all;
  for (const std::string& term : terms_) all += str("\"{}\"{} ", term, term.ends_with(' ') ? "" : "*");
  return all;
}

std::string TextQuery::matching_line(std::string_view text) const {
  std::string best;
  std::size_t most = 0;
  for (std::size_t at = 0; at < text.size() && most < terms_.size();) {
    const std::string_view line = text.substr(at, text.find('\n', at) - at);
    at += line.size() + 1;
    const std::string words = words_of(line);
    const auto is_there = [&](const std::string& term) { return words.find(term) != std::string::npos; };
    const auto count = static_cast<std::size_t>(std::count_if(terms_.begin(), terms_.end(), is_there));
    if (count > most) best = excerpt(line, *std::find_if(terms_.begin(), terms_.end(), is_there));
    most = std::max(most, count);
  }

  std::replace(best.begin(), best.end(), '\t', ' ');

  // A phrase may run over the end of a line.
  const std::vector<std::string> first = split(terms_.front(), ' ');
  return most > 0 || first.size() == 1 ? best : TextQuery(join(first, " ")).matching_line(text);
}

}  // namespace shoebox::catalog
