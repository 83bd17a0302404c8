#include "media/vote.hpp"
#include <map>

namespace shoebox {

namespace {

constexpr std::size_t compared_cells = 40;
constexpr int farthest_slip = 9;
constexpr float illegal_flaw = 0.5F;
constexpr float spoiled = 0.3F;  // more flaws than this near a byte are no jitter

/// One copy, as far as the vote has got.
class Voter {
 public:
  Voter(const Coding& coding, const Cells& cells) : coding_(&coding), cells_(&cells) {}

  bool has_more() const { return at_ + coding_->symbol_cells <= cells_->bits.size(); }
  Symbol symbol() const { return coding_->symbol(cells_->bits.window(at_)); }

  /// The square errors of the pulses in this byte, and half of those beside it: noise can hit one cell by chance,
  /// but hardly all the cells around it too.
  float flaws() const {
    const std::size_t size = coding_->symbol_cells;
    float total = symbol().legal ? 0 : illegal_flaw;
    for (const std::size_t beside : {at_ - size, at_ + size}) {
      if (beside < cells_->bits.size() - size && !coding_->symbol(cells_->bits.window(beside)).legal)
        total += illegal_flaw / 5;
    }
    for (std::size_t i = at_ - std::min(at_, size / 2); i < std::min(at_ + size * 3 / 2, cells_->doubt.size()); ++i) {
      const float error =
          static_cast<float>(std::min<int>(cells_->doubt[i], Cells::whole_cell * 6 / 10)) / Cells::whole_cell;
      total += error * error * (i >= at_ && i < at_ + size ? 1 : 0.5F);
    }
    return total;
  }

  /// Moves by the fewest cells after which the coming ones equal another copy's. Returns whether any do.
  bool fall_in_with(const Voter& leader) {
    const auto coming = [](const Voter& voter, int slip) {
      return voter.cells_->bits.window(voter.at_ + slip) >> (64 - compared_cells);
    };
    for (int i = 0; i <= 2 * farthest_slip; ++i) {
      const int slip = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
      if (static_cast<int>(at_) + slip < 0 || coming(*this, slip) != coming(leader, 0)) continue;
      at_ += slip;
      return true;
    }
    return false;
  }

  void advance() { at_ += coding_->symbol_cells; }

  float suspicion = 0;  ///< It was outvoted, and has not been seen in step since.

 private:
  const Coding* coding_;
  const Cells* cells_;
  std::size_t at_ = 0;
};

/// Those that lost a vote may have slipped.
void bring_into_step(std::vector<Voter>& voters) {
  const auto trust = [](const Voter& a, const Voter& b) { return a.suspicion < b.suspicion; };
  const Voter leader = *std::min_element(voters.begin(), voters.end(), trust);
  for (Voter& voter : voters) {
    if (voter.suspicion > leader.suspicion && voter.fall_in_with(leader)) voter.suspicion = leader.suspicion;
  }
  for (Voter& voter : voters) voter.suspicion -= leader.suspicion;
}

}  // namespace

Verdict vote(const Coding& coding, const std::vector<Cells>& copies, std::size_t field_size) {
  std::vector<Voter> voters;
  voters.reserve(copies.size());
  for (const Cells& copy : copies) voters.emplace_back(coding, copy);

  Verdict verdict{Bytes(field_size)};
  for (Byte& byte : verdict.field) {
    std::erase_if(voters, [](const Voter& voter) { return !voter.has_more(); });
    if (voters.empty()) return {verdict.field, false};
    bring_into_step(voters);

    std::map<Byte, float> weights;
    for (const Voter& voter : voters)
      weights[voter.symbol().value] += (voter.symbol().legal ? 1 : 0.01F) / (0.1F + voter.flaws() + voter.suspicion);
    const auto lighter = [](const auto& a, const auto& b) { return a.second < b.second; };
    byte = std::max_element(weights.begin(), weights.end(), lighter)->first;

    int support = 0;
    for (Voter& voter : voters) {
      const bool agrees = voter.symbol().legal && voter.symbol().value == byte;
      support += !agrees ? 0 : voter.flaws() < spoiled ? 2 : 1;
      if (!agrees) voter.suspicion = std::min(voter.suspicion + 0.05F, 0.3F);
      voter.advance();
    }
    verdict.believable = verdict.believable && support >= 2;
  }
  return verdict;
}

}  // namespace shoebox
