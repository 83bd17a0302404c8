#include "catalog/similarity.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_map>

namespace shoebox::catalog {
namespace {

bool are_alike(const TokenSet& a, const TokenSet& b) {
  TokenSet shared;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(shared));
  return 2 * shared.size() > std::max(a.size(), b.size());
}

/// Two sets that are alike share a token within the rarer half of each. So only those are indexed, and a loader that
/// is on every disk leads to no comparison.
class Grouping {
 public:
  explicit Grouping(std::vector<TokenSet> sets)
      : sets_(std::move(sets)), rare_(sets_.size()), met_(sets_.size(), SIZE_MAX), grouped_(sets_.size()) {
    TokenSet all;
    for (TokenSet& set : sets_) {
      std::sort(set.begin(), set.end());
      set.erase(std::unique(set.begin(), set.end()), set.end());
      all.insert(all.end(), set.begin(), set.end());
    }
    std::sort(all.begin(), all.end());
    for (std::size_t set = 0; set < sets_.size(); ++set) index(set, all);
  }

  /// Empty if the set is in a group already.
  SimilarGroup grow_from(std::size_t first) {
    if (grouped_[first]) return {};
    grouped_[first] = true;
    SimilarGroup group{{first, first}};
    for (std::size_t next = 0; next < group.size(); ++next) add_neighbours(group[next].set, group);
    return group;
  }

 private:
  void index(std::size_t set, const TokenSet& all) {
    std::vector<std::pair<std::ptrdiff_t, Token>> by_rarity;
    for (const Token token : sets_[set]) {
      const auto [from, to] = std::equal_range(all.begin(), all.end(), token);
      by_rarity.emplace_back(to - from, token);
    }
    std::sort(by_rarity.begin(), by_rarity.end());
    by_rarity.resize(by_rarity.size() - by_rarity.size() / 2);

    for (const auto& [count, token] : by_rarity) {
      if (count == 1) continue;
      rare_[set].push_back(token);
      holders_[token].push_back(set);
    }
  }

  void add_neighbours(std::size_t set, SimilarGroup& group) {
    for (const Token token : rare_[set]) {
      std::vector<std::size_t>& holders = holders_[token];
      std::erase_if(holders, [&](std::size_t other) { return grouped_[other]; });
      for (const std::size_t other : holders) {
        if (met_[other] == set) continue;
        met_[other] = set;
        grouped_[other] = are_alike(sets_[set], sets_[other]);
        if (grouped_[other]) group.push_back({other, set});
      }
    }
  }

  std::vector<TokenSet> sets_;
  std::vector<TokenSet> rare_;
  std::unordered_map<Token, std::vector<std::size_t>> holders_;
  std::vector<std::size_t> met_;  // the set that each was last compared with
  std::vector<bool> grouped_;
};

}  // namespace

std::vector<SimilarGroup> group_similar(std::vector<TokenSet> sets) {
  const std::size_t count = sets.size();
  Grouping grouping(std::move(sets));
  std::vector<SimilarGroup> groups;
  for (std::size_t set = 0; set < count; ++set) {
    if (SimilarGroup group = grouping.grow_from(set); group.size() > 1) groups.push_back(std::move(group));
  }
  return groups;
}

}  // namespace shoebox::catalog
