// What a copy or conversion cannot carry.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shoebox {

struct Loss {
  enum class Kind : std::uint8_t {
    flag,    ///< A mark such as "locked", which no host file keeps either.
    name,    ///< The file arrives under another name.
    detail,  ///< Anything else that is left behind while the file or disk itself arrives.
    file,    ///< A whole file is left behind.
    system,  ///< What makes the disk boot, which nobody expects of a copy of its files.
  };

  std::string what;
  Kind kind = Kind::detail;
};

using Losses = std::vector<Loss>;

inline void add_all(Losses& to, const Losses& more) {
  to.insert(to.end(), more.begin(), more.end());
}

}  // namespace shoebox
