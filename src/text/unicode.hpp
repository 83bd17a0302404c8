// UTF-8, the two old code pages that files use, and making text safe to show.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.hpp"

namespace shoebox {

void append_utf8(std::string& text, char32_t character);
std::string to_utf8(char32_t character);

/// Ill-formed bytes become U+FFFD.
std::u32string decode_utf8(std::string_view text);
bool is_utf8(std::string_view text);

/// From UTF-16 or UTF-32. Half a surrogate pair, which a Windows name may hold, is kept as if it were a character.
std::string from_wide(std::wstring_view text);

char32_t windows_character(Byte byte);
std::optional<Byte> windows_byte(char32_t character);
std::string from_windows_1252(ByteView bytes);
/// Refuses a character that the code page lacks.
Bytes to_windows_1252(std::string_view text);
std::string from_code_page_437(ByteView bytes);

/// With small letters for the capitals of Latin-1, Greek and Cyrillic, for names on a host that ignores case.
std::string caseless(std::string_view text);

/// UTF-8 in which nothing can steer a terminal: control codes and direction overrides become %XX.
std::string printable(std::string_view text);

/// Pads with spaces to `width` characters.
std::string pad_right(std::string text, std::size_t width);
std::size_t text_width(std::string_view text);

}  // namespace shoebox
