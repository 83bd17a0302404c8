#include "text/suggest.hpp"

#include <algorithm>
#include <numeric>

#include "base/format.hpp"

namespace shoebox {
namespace {

/// Edits from one word to the other; swapping two neighbours is one edit.
std::size_t distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older;
  std::vector<std::size_t> old;
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older = old;
    old = row;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view typed, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_compared = 80;
  const std::string word = lower_case(typed.substr(0, longest_compared));
  std::size_t best = 2 + word.size() / 5;
  const std::string* nearest = nullptr;
  for (const std::string& candidate : candidates) {
    const std::string other = lower_case(candidate.substr(0, longest_compared));
    const bool abbreviates = std::min(word.size(), other.size()) >= 3 && other != word &&
                             (other.starts_with(word) || word.starts_with(other));
    const std::size_t edits = abbreviates ? 1 : distance(word, other);
    if (edits >= best) continue;
    best = edits;
    nearest = &candidate;
  }
  return nearest != nullptr ? str("; did you mean \"{}\"?", *nearest) : "";
}

}  // namespace shoebox
