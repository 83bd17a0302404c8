// Names are bytes. Their text form is reversible: what `text()` gives, `typed()` reads back.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/settings.hpp"

namespace shoebox {

enum class Charset : std::uint8_t {
  petscii,
  ascii,
  ascii_upper,  ///< Typed letters are upper-cased, as Sedoric does.
  windows,      ///< Windows-1252.
};

struct Name {
  Bytes bytes;
  Charset charset = Charset::petscii;

  /// Refuses a character that the charset lacks.
  static Name typed(std::string_view text, Charset charset);

  std::string text() const;
  /// The same, with %XX also wherever `escape(position, character)` asks for it.
  std::string text(const std::function<bool(std::size_t, char32_t)>& escape) const;

  /// Whether a pattern with * and ? matches the whole name. %2A and %3F are those characters themselves.
  bool matches(std::string_view pattern) const;
  /// Whether the text, taken without wildcards, is this name.
  bool is(std::string_view typed_text) const;

  /// The name that reads the same in another charset, as far as one does.
  Name in(Charset other) const;

  bool operator==(const Name&) const = default;
};

/// A setting's text as the bytes of a field, if it was given. Refuses more than `most`.
std::optional<Bytes> typed_field(const Settings& settings, std::string_view key, Charset charset, std::size_t most);

/// A key under which texts that differ only in letter case are equal, and each byte of a name is one character.
std::string fold_case(std::string_view text);

/// What a typed pattern matches among such keys, as SQL's GLOB takes it. It has the escapes and graphics of a name.
std::string key_pattern(std::string_view pattern);

}  // namespace shoebox
