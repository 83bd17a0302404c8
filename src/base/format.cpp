#define FMT_HEADER_ONLY
#include "base/format.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shoebox {
namespace {

std::string shift_letters(std::string_view text, char from, char to) {
  std::string shifted(text);
  for (char& c : shifted) {
    if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return shifted;
}

}  // namespace

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

std::string counted(std::size_t count, std::string_view noun) {
  if (count != 1 && noun.ends_with("ry")) return str("{} {}ies", count, noun.substr(0, noun.size() - 1));
  return str("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string joined;
  for (const std::string& word : words) {
    if (&word != words.data()) joined += separator;
    joined += word;
  }
  return joined;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find(separator, at), text.size());
    if (end > at) pieces.emplace_back(text.substr(at, end - at));
    at = end + 1;
  }
  return pieces;
}

std::string lower_case(std::string_view text) {
  return shift_letters(text, 'A', 'a');
}

std::string upper_case(std::string_view text) {
  return shift_letters(text, 'a', 'A');
}

}  // namespace shoebox
