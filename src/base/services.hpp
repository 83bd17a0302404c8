// What the portable layers borrow from their host. Both are optional.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "base/bytes.hpp"

namespace shoebox {

using Hasher = std::function<std::string(ByteView)>;
using Job = std::function<void(std::size_t)>;

struct Services {
  /// Calls the job with 0 to count - 1, possibly on several threads.
  std::function<void(std::size_t count, const Job&)> parallel;
  /// Gives an MD5 in hexadecimal.
  Hasher md5;

  void for_each(std::size_t count, const Job& job) const {
    if (parallel) {
      parallel(count, job);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) job(i);
  }
};

}  // namespace shoebox
