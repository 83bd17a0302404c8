// The BASIC dialects, a row each.
#pragma once

#include <optional>
#include <span>

#include "base/settings.hpp"
#include "media/drive.hpp"

namespace shoebox::basic {

/// A link and a number, in every dialect.
inline constexpr std::size_t line_header_size = 4;

enum class Dialect : std::uint8_t { v2, v3_5, v4, v7, oric, v65 };

struct DialectRow {
  std::string_view name;
  Family family;
  int start;  ///< Where programs usually lie.
  Byte data;  ///< The tokens that change how the rest of a line is read, and the one that ? stands for.
  Byte rem;
  Byte print;
  bool has_hex_numbers = false;  ///< The digits after a $ are never keywords.
  bool keeps_indent = false;
};

/// In the order of the enumeration.
std::span<const DialectRow> dialects();

inline const DialectRow& row_of(Dialect dialect) {
  return dialects()[static_cast<std::size_t>(dialect)];
}

/// The setting `dialect`.
std::optional<Dialect> chosen_dialect(const Settings& settings);

/// The Commodore dialect whose programs lie at an address.
Dialect dialect_at(int load);

}  // namespace shoebox::basic
