#include "machine/basic/dialect.hpp"

namespace shoebox::basic {

namespace {

constexpr std::array<DialectRow, 6> dialect_table{{
    {"2.0", Family::commodore, 0x0801, 0x83, 0x8F, 0x99},
    {"3.5", Family::commodore, 0x1001, 0x83, 0x8F, 0x99},
    {"4.0", Family::commodore, 0x0401, 0x83, 0x8F, 0x99},
    {"7.0", Family::commodore, 0x1C01, 0x83, 0x8F, 0x99},
    {"oric", Family::oric, 0x0501, 0x91, 0x9D, 0xBA},
    {"65", Family::commodore, 0x2001, 0x83, 0x8F, 0x99, true, true},
}};

constexpr int cbm2_start = 0x0003;
constexpr int c128_start_above_graphics = 0x4001;

}  // namespace

std::span<const DialectRow> dialects() {
  return dialect_table;
}

std::optional<Dialect> chosen_dialect(const Settings& settings) {
  std::vector<std::string> names;
  names.reserve(dialect_table.size());
  for (const DialectRow& row : dialect_table) names.emplace_back(row.name);
  const auto chosen = settings.choice("dialect", names);
  return chosen ? std::optional(static_cast<Dialect>(*chosen)) : std::nullopt;
}

Dialect dialect_at(int load) {
  if (load == cbm2_start) return Dialect::v4;
  if (load == c128_start_above_graphics) return Dialect::v7;
  for (const DialectRow& row : dialect_table) {
    if (row.start == load && row.family == Family::commodore) return static_cast<Dialect>(&row - dialect_table.data());
  }
  return Dialect::v2;
}

}  // namespace shoebox::basic
