// Seeded, so that every run tries the same cases. SHOEBOX_SEED=N tries others.
#pragma once

#include <cstdlib>
#include <iostream>

#include "support/images.hpp"

namespace shoebox::test {

/// Runs a property on random generators. It returns what went wrong, or nothing.
inline bool holds(int cases, const std::function<std::string(Random&)>& property) {
  const char* const chosen = std::getenv("SHOEBOX_SEED");
  const std::int64_t first = chosen != nullptr ? parse_number(chosen, 0, INT32_MAX, "SHOEBOX_SEED") : 1541;
  for (std::int64_t seed = first; seed < first + cases; ++seed) {
    Random random(seed);
    std::string wrong;
    try {
      wrong = property(random);
    } catch (const std::exception& error) {
      wrong = std::string("it throws: ") + error.what();
    }
    if (wrong.empty()) continue;
    std::cerr << "With SHOEBOX_SEED=" << seed << ": " << wrong << '\n';
    return false;
  }
  return true;
}

}  // namespace shoebox::test
