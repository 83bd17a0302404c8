#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shoebox::basic {

enum class Dialect : std::uint8_t { v2, v3_5, v4, v7, oric };
/// In the order of the enumeration.
const std::vector<std::string>& dialect_names();

}  // namespace shoebox::basic
