#include "text/host_text.hpp"

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox {

namespace {

using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr char32_t dos_end_of_file = 0x1A;

struct WideForm {
  std::string_view mark;
  std::size_t width;
  bool big_endian;
};

constexpr std::array<WideForm, 4> wide_forms{
    {{"\xFF\xFE\0\0"sv, 4, false}, {"\0\0\xFE\xFF"sv, 4, true}, {"\xFF\xFE", 2, false}, {"\xFE\xFF", 2, true}}};

std::u32string decode_wide(ByteView bytes, const WideForm& form) {
  std::u32string text;
  for (std::size_t at = 0; at + form.width <= bytes.size(); at += form.width) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < form.width; ++i)
      unit = unit << 8 | bytes[at + (form.big_endian ? i : form.width - 1 - i)];

    const bool ends_pair = unit >> 10 == 0xDC00 >> 10 && !text.empty() && text.back() >> 10 == 0xD800 >> 10;
    if (ends_pair) {
      text.back() = 0x10000 + ((text.back() & 0x3FF) << 10 | (unit & 0x3FF));
    } else {
      text += unit;
    }
  }
  return text;
}

/// Without a mark, wide text is known by being nearly all ASCII.
bool is_unmarked(ByteView bytes, const WideForm& form) {
  if (bytes.empty() || bytes.size() % form.width != 0) return false;
  const std::u32string start = decode_wide(bytes.clip(0, 1024), form);
  const std::size_t ascii = std::count_if(start.begin(), start.end(), [](char32_t c) { return c >= '\t' && c < 0x7F; });
  return 10 * ascii >= 9 * start.size();
}

std::u32string characters_of(ByteView bytes) {
  for (const WideForm& form : wide_forms) {
    if (bytes.has(0, form.mark)) return decode_wide(bytes, form);
  }
  for (const WideForm& form : wide_forms) {
    if (is_unmarked(bytes, form)) return decode_wide(bytes, form);
  }
  return decode_utf8(is_utf8(bytes.chars()) ? std::string(bytes.chars()) : from_windows_1252(bytes));
}

std::u32string text_of(ByteView bytes) {
  std::u32string text = characters_of(bytes);
  std::erase(text, byte_order_mark);  // joined files have several
  while (!text.empty() && text.back() == dos_end_of_file) text.pop_back();
  return text;
}

}  // namespace

bool is_host_text(ByteView bytes) {
  return text_of(bytes).find(U'\0') == std::u32string::npos;
}

HostText HostText::decode(ByteView bytes) {
  const std::u32string text = text_of(bytes);
  if (text.find(U'\0') != std::u32string::npos) fail("this is no text: it has zero bytes in it");

  HostText result;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(U"\r\n", at), text.size());
    result.lines.push_back(text.substr(at, end - at));
    result.ends_its_last_line = end < text.size();

    // A file that was converted twice ends its lines with CR CR LF.
    const std::size_t feed = text.find_first_not_of(U'\r', end);
    at = (feed < text.size() && feed - end <= 2 && text[feed] == '\n' ? feed : end) + 1;
  }
  return result;
}

char32_t untypeset(char32_t character) {
  constexpr std::u32string_view typeset = U"“”„‘’–—−\u00A0";
  constexpr std::u32string_view plain = U"\"\"\"''--- ";
  const std::size_t at = typeset.find(character);
  return at != std::u32string_view::npos ? plain[at] : character;
}

void fail_at(std::size_t line, std::size_t column, std::string_view why) {
  fail("line {}, column {}: {}", line + 1, column + 1, why);
}

}  // namespace shoebox
