// What the portable layers borrow from their host. All of it is optional.
#pragma once

#include <atomic>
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
  /// Is told how far long work has got, from any thread.
  std::function<void(std::string_view work, std::size_t done, std::size_t total)> progress;

  void for_each(std::size_t count, const Job& job, std::string_view work) const {
    std::atomic<std::size_t> done = 0;
    for_each(count, [&](std::size_t i) {
      job(i);
      if (progress) progress(work, ++done, count);
    });
  }

  void for_each(std::size_t count, const Job& job) const {
    if (parallel) {
      parallel(count, job);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) job(i);
  }
};

}  // namespace shoebox
