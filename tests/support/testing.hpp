// GoogleTest, and the comparisons that the tests share.
#pragma once

#include <gtest/gtest.h>

#include "support/images.hpp"

namespace shoebox {

inline void PrintTo(const Address& at, std::ostream* out) {
  *out << at.text();
}

namespace test {

using Codes = std::set<std::string>;

inline testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "\"" << text << "\" lacks \"" << part << "\"";
}

inline std::string all_of(const Losses& losses) {
  std::string text;
  for (const Loss& loss : losses) text += loss.what + "\n";
  return text;
}

/// What a conversion would lose, a line each.
inline std::string lost_in(const Medium& medium, const std::string& format, const Options& options = {}) {
  return all_of(converted(medium, format, options).outcome.losses);
}

}  // namespace test
}  // namespace shoebox

#define EXPECT_REFUSED(action, part) EXPECT_TRUE(mentions(refusal([&] { action; }), part))
