// Seeded, so that every run tries the same cases. RC_PARAMS="seed=N max_success=M" tries others.
#pragma once

#include <rapidcheck.h>

#include <cstdlib>
#include <iostream>

#include "support/images.hpp"

namespace shoebox::test {

/// Runs a property on random generators. It returns what went wrong, or nothing.
inline bool holds(int cases, const std::function<std::string(Random&)>& property) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) {
    params.seed = 1541;
    params.maxSuccess = cases;
  }
  params.disableShrinking = true;  // a smaller seed is no simpler case
  const auto test = [&] {
    Random random(*rc::gen::resize(100, rc::gen::arbitrary<std::uint32_t>()));
    RC_ASSERT(property(random) == std::string());
  };
  const rc::detail::TestResult result = rc::detail::checkTestable(test, rc::detail::TestMetadata(), params);
  if (!result.is<rc::detail::SuccessResult>()) rc::detail::printResultMessage(result, std::cerr);
  return result.is<rc::detail::SuccessResult>();
}

}  // namespace shoebox::test
