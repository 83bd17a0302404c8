#pragma once

#include <string>

#include "base/value.hpp"

namespace shoebox {

inline constexpr int json_schema = 1;

/// One line of UTF-8 without its line end. Control codes are escaped, and ill-formed bytes become U+FFFD.
std::string to_json(const Value& value);

/// A report's line: the object with `schema` in front, and a line end.
std::string json_line(const Value& object);

/// Nulls are left out, and fractions cut to whole numbers.
Value from_json(std::string_view text);

}  // namespace shoebox
