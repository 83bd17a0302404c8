#include "text/name.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <set>
#include <vector>

#include "base/format.hpp"
#include "text/petscii.hpp"
#include "text/unicode.hpp"

namespace shoebox {
namespace {

/// A typed character, or the byte that a %XX stands for.
struct Token {
  char32_t value;
  bool escaped;
};

bool is_lower(char32_t c) {
  return c >= 'a' && c <= 'z';
}

bool is_upper(char32_t c) {
  return c >= 'A' && c <= 'Z';
}

bool is_shifted_letter(char32_t code) {
  return code >= 0xC1 && code <= 0xDA;
}

std::optional<Byte> escape_at(std::u32string_view text) {
  if (text.size() < 3 || text[0] != '%' || text[1] > 0x7F || text[2] > 0x7F) return std::nullopt;
  const std::array digits{static_cast<char>(text[1]), static_cast<char>(text[2])};
  Byte value = 0;
  if (std::from_chars(digits.data(), digits.data() + 2, value, 16).ptr != digits.data() + 2) return std::nullopt;
  return value;
}

std::vector<Token> tokenise(std::string_view text) {
  const std::u32string characters = decode_utf8(text);
  std::vector<Token> tokens;
  for (std::u32string_view rest = characters; !rest.empty();) {
    const auto byte = escape_at(rest);
    tokens.push_back(byte ? Token{*byte, true} : Token{rest.front(), false});
    rest.remove_prefix(byte ? 3 : 1);
  }
  return tokens;
}

bool has_lower_case(const std::vector<Token>& tokens) {
  return std::any_of(tokens.begin(), tokens.end(), [](Token t) { return !t.escaped && is_lower(t.value); });
}

/// `mixed_case` says that the text has a lower-case letter, which makes its capitals shifted ones.
std::optional<Byte> encode(Token token, Charset charset, bool mixed_case) {
  const char32_t c = token.value;
  if (token.escaped) return static_cast<Byte>(c);
  if (c < ' ' || c == 0x7F) return std::nullopt;
  if (charset == Charset::windows) return windows_byte(c);
  if (is_lower(c) && charset != Charset::ascii) return static_cast<Byte>(c - 0x20);
  if (charset != Charset::petscii) return c < 0x7F ? std::optional(static_cast<Byte>(c)) : std::nullopt;
  if (is_upper(c) && mixed_case) return static_cast<Byte>(c + 0x80);
  return c < 0x60 ? std::optional(static_cast<Byte>(c)) : petscii_graphic(c);
}

/// The character that stands for a byte; 0 if it must be escaped.
char32_t decode(Byte byte, Charset charset) {
  if (byte < ' ' || byte == '%' || byte == 0x7F) return 0;
  if (charset == Charset::petscii) {
    if (is_upper(byte)) return byte + 0x20;
    if (is_shifted_letter(byte)) return byte - 0x80;
    return byte < 0x60 ? byte : 0;
  }
  if (charset == Charset::ascii_upper && is_lower(byte)) return 0;
  if (byte < 0x7F) return byte;
  const char32_t character = windows_character(byte);
  return charset == Charset::windows && character > 0xA0 ? character : 0;
}

char32_t folded(Token token) {
  constexpr char32_t private_use = 0xE000;
  char32_t c = token.value;
  if (token.escaped && is_shifted_letter(c)) {
    c -= 0x80;
  } else if (token.escaped && !is_lower(c) && !is_upper(c) && c != '%') {
    c += private_use;
  }
  const bool accented_capital = c >= 0xC0 && c <= 0xDE && c != 0xD7;
  return is_upper(c) || accented_capital ? c + 0x20 : c;
}

bool is_wildcard(Token token, char32_t which) {
  return !token.escaped && token.value == which;
}

}  // namespace

Name Name::typed(std::string_view text, Charset charset) {
  const std::vector<Token> tokens = tokenise(text);
  const bool mixed_case = has_lower_case(tokens);
  Name name{{}, charset};
  for (const Token token : tokens) {
    const auto byte = encode(token, charset, mixed_case);
    if (!byte) {
      fail("the character \"{}\" (U+{:04X}) in \"{}\" has no {} form; leave it out, or type a byte as %XX",
           to_utf8(token.value), std::uint32_t{token.value}, text, charset == Charset::petscii ? "Commodore" : "8-bit");
    }
    name.bytes.push_back(*byte);
  }
  return name;
}

std::string Name::text() const {
  return text(nullptr);
}

std::string Name::text(const std::function<bool(std::size_t, char32_t)>& escape) const {
  const auto character_at = [&](std::size_t i) -> char32_t {
    const char32_t character = decode(bytes[i], charset);
    return character != 0 && escape && escape(i, character) ? 0 : character;
  };
  // Without a lower-case letter beside them, capitals would read back as unshifted letters.
  bool capitals_read_back = charset != Charset::petscii || std::none_of(bytes.begin(), bytes.end(), is_shifted_letter);
  for (std::size_t i = 0; i < bytes.size() && !capitals_read_back; ++i) capitals_read_back = is_lower(character_at(i));
  std::string shown;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char32_t character = character_at(i);
    if (character != 0 && (capitals_read_back || !is_upper(character))) {
      append_utf8(shown, character);
    } else {
      shown += '%' + upper_case(hex(ByteView(&bytes[i], 1)));
    }
  }
  return shown;
}

bool Name::matches(std::string_view pattern) const {
  const std::vector<Token> tokens = tokenise(pattern);
  const bool mixed_case = has_lower_case(tokens);
  std::size_t next = 0;
  std::optional<std::size_t> star;  // the last * met, and where in the name its match ends
  std::size_t star_end = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const bool more = next < tokens.size();
    if (more && is_wildcard(tokens[next], '*')) {
      star = next++;
      star_end = at;
    } else if (more && (is_wildcard(tokens[next], '?') || encode(tokens[next], charset, mixed_case) == bytes[at])) {
      ++next;
      ++at;
    } else if (star) {
      next = *star + 1;
      at = ++star_end;
    } else {
      return false;
    }
  }
  while (next < tokens.size() && is_wildcard(tokens[next], '*')) ++next;
  return next == tokens.size();
}

bool Name::is(std::string_view typed_text) const {
  const std::vector<Token> tokens = tokenise(typed_text);
  const bool mixed_case = has_lower_case(tokens);
  return std::equal(tokens.begin(), tokens.end(), bytes.begin(), bytes.end(),
                    [&](Token token, Byte byte) { return encode(token, charset, mixed_case) == byte; });
}

Name Name::in(Charset other) const {
  if (other == charset) return *this;
  // Unshifted letters are the capitals that every other machine expects, unless the name mixes the cases.
  const bool plain = charset == Charset::petscii && std::none_of(bytes.begin(), bytes.end(), is_shifted_letter);
  std::vector<Token> tokens;
  for (const Byte byte : bytes) {
    const auto character = decode(byte, charset);
    tokens.push_back({character && !plain ? character : byte, !character});
  }
  const bool mixed_case = has_lower_case(tokens);
  Name name{{}, other};
  for (const Token token : tokens) name.bytes.push_back(encode(token, other, mixed_case).value_or('-'));
  return name;
}

std::optional<Bytes> typed_field(const Settings& settings, std::string_view key, Charset charset, std::size_t most) {
  const auto text = settings.text(key);
  if (!text) return std::nullopt;
  // Titles and authors are prose, in which % is just a character.
  Bytes bytes = charset == Charset::windows ? to_windows_1252(*text) : Name::typed(*text, charset).bytes;
  if (bytes.size() > most) fail("the {} \"{}\" has {} characters; at most {} fit", key, *text, bytes.size(), most);
  return bytes;
}

std::string fold_case(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0 && c != '%'; }))
    return lower_case(text);
  std::string key;
  for (const Token token : tokenise(text)) append_utf8(key, folded(token));
  return key;
}

std::string key_pattern(std::string_view pattern) {
  std::string glob;
  for (const Token token : tokenise(pattern)) {
    if (is_wildcard(token, '*') || is_wildcard(token, '?')) {
      glob += static_cast<char>(token.value);
      continue;
    }

    // A byte stands in a key as its escape or as its character, by the charset of the name.
    std::set<char32_t> forms{folded(token)};
    const auto byte = token.escaped ? std::optional(static_cast<Byte>(token.value)) : petscii_graphic(token.value);
    if (byte) forms = {folded(token), folded({*byte, true}), folded({windows_character(*byte), false})};
    forms.erase(0);

    std::string choices;
    if (forms.erase(']') > 0) choices = "]";  // only first in a set is it no end
    std::for_each(forms.rbegin(), forms.rend(), [&](char32_t form) { append_utf8(choices, form); });
    const bool plain = text_width(choices) == 1 && choices.find_first_of("*?[") == std::string::npos;
    glob += plain ? choices : "[" + choices + "]";
  }
  return glob;
}

}  // namespace shoebox
