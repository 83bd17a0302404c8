#include "media/turn.hpp"

#include <map>

namespace shoebox {

namespace {

// In cells, for a 1541's slowest and fastest zones.
constexpr std::size_t shortest_turn = 45000;
constexpr std::size_t longest_turn = 67000;

struct Span {
  std::size_t from = 0;
  std::size_t length = 0;
};

std::uint64_t start_of_block(const Cells& cells, std::size_t at) {
  return cells.bits.window(at) >> 8;
}

/// The first block that comes again after a turn, and not sooner.
std::optional<Span> repeating_block(const Cells& cells, const Passings& found) {
  std::vector<std::size_t> blocks;
  for (const Passing& passing : found.sectors) {
    if (passing.id) blocks.push_back(passing.header_at);
  }
  blocks.insert(blocks.end(), found.strangers.begin(), found.strangers.end());

  std::map<std::uint64_t, std::size_t> last_seen;
  for (const std::size_t at : blocks) {
    const auto [earlier, is_new] = last_seen.try_emplace(start_of_block(cells, at), at);
    const std::size_t from = std::exchange(earlier->second, at);
    if (!is_new && at > from + shortest_turn && at < from + longest_turn) return Span{from, at - from};
  }
  return std::nullopt;
}

}  // namespace

std::size_t turn_length(const std::vector<Passing>& passings) {
  std::map<SectorId, std::size_t> last_seen;
  std::vector<std::size_t> lengths;
  for (const Passing& passing : passings) {
    if (!passing.id || passing.header != Status::good) continue;
    const auto [earlier, is_new] = last_seen.try_emplace(*passing.id, passing.header_at);
    const std::size_t length = passing.header_at - std::exchange(earlier->second, passing.header_at);
    if (length > shortest_turn) lengths.push_back(length);
  }

  // A header that was missed gives two turns, so the shorter ones are right.
  std::sort(lengths.begin(), lengths.end());
  return lengths.empty() ? 0 : lengths[lengths.size() / 4];
}

BitRing one_turn(const Cells& cells, const Passings& found) {
  const auto span = repeating_block(cells, found);
  if (!span && cells.indexes.size() > 1)
    return bits_between(cells.bits, cells.indexes[0] + 1,
                        std::min(cells.indexes[1] - cells.indexes[0], 2 * longest_turn));
  if (!span) return {};

  const BitRing ring = bits_between(cells.bits, span->from, span->length);
  const auto index = std::lower_bound(cells.indexes.begin(), cells.indexes.end(), span->from);
  constexpr std::size_t sync_cells = 40;
  return bits_between(ring, index != cells.indexes.end() ? *index + 1 - span->from : span->length - sync_cells,
                      span->length);
}

void close_read(Cells& read, const Passings& found) {
  const auto span = repeating_block(read, found);
  if (!span) return;

  // The read's own end is kept up to the last block that has a twin a turn earlier.
  std::size_t joint = span->from + span->length;
  for (const Passing& passing : found.sectors) {
    const std::size_t at = passing.header_at;
    if (at > joint && at + 64 < read.bits.size() && start_of_block(read, at) == start_of_block(read, at - span->length))
      joint = at;
  }

  constexpr std::size_t sector_cells = 4000;
  BitRing longer = bits_between(read.bits, 0, joint + sector_cells);
  longer.overwrite(joint, bits_between(read.bits, joint - span->length, sector_cells));
  read.fresh = joint;
  read.bits = std::move(longer);
}

bool has_lasting_blocks(const Cells& cells, const Passings& found) {
  if (std::min(cells.bits.size(), cells.fresh) < 2 * shortest_turn) return !found.strangers.empty();

  std::map<std::uint64_t, std::size_t> first_seen;
  return std::any_of(found.strangers.begin(), found.strangers.end(), [&](std::size_t at) {
    return at > first_seen.try_emplace(start_of_block(cells, at), at).first->second + shortest_turn;
  });
}

bool repeats(const Cells& read) {
  for (std::size_t from = 64; from < 3000; from += 400) {
    const std::uint64_t start = start_of_block(read, from);
    for (std::size_t at = from + shortest_turn; at + 64 < read.bits.size(); ++at) {
      if (start_of_block(read, at) == start) return true;
    }
  }
  return false;
}

}  // namespace shoebox
