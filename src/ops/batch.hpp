// Building a directory in one go, as a disk for a fast loader is built: every entry first, and then the blocks.
#pragma once

#include "ops/store.hpp"

namespace shoebox {

struct BatchFile {
  Name name;
  std::optional<Bytes> data;  ///< Without it or a loop, the entry leads nowhere.
  std::optional<Name> loop_of;
  bool replaces = true;  ///< A file of its name gives up its place, and is wiped. Else both are kept.
  Settings placement;    ///< The options of `put`.
  Settings entry;        ///< The keys of `set`.
};

Outcome put_batch(Volume& volume, const std::vector<BatchFile>& files);

}  // namespace shoebox
