// A directory as the machine shows it: lines of text, parts of them in reverse video.
#pragma once

#include <string>
#include <vector>

#include "text/unicode.hpp"

namespace shoebox {

struct ScreenLine {
  struct Span {
    std::string text;
    bool reverse = false;
  };

  std::vector<Span> spans;
  int entry = 0;  ///< The index of the file on this line; 0 on a heading or footer.

  ScreenLine& add(std::string_view text, bool reverse = false) {
    if (spans.empty() || spans.back().reverse != reverse) spans.push_back({"", reverse});
    spans.back().text += text;
    return *this;
  }
};

using Screen = std::vector<ScreenLine>;

inline ScreenLine screen_line(std::string_view text, int entry = 0) {
  return {{{printable(text), false}}, entry};
}

}  // namespace shoebox
