// Groups sets that share most of their members, without comparing each with every other.
#pragma once

#include <cstdint>
#include <vector>

namespace shoebox::catalog {

using Token = std::uint64_t;
using TokenSet = std::vector<Token>;  ///< In any order, and with any repeats.

struct Likeness {
  std::size_t set;
  std::size_t like;  ///< An earlier member with which it shares more than half of the larger; the first is like itself.
};
using SimilarGroup = std::vector<Likeness>;

/// Every set that is like any other is in one group. The groups are in the order of their first sets.
std::vector<SimilarGroup> group_similar(std::vector<TokenSet> sets);

}  // namespace shoebox::catalog
