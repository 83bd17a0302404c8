// A track as a dump has it: pulses or bits, over any number of turns.
#pragma once

#include <variant>
#include <vector>

#include "media/bit_ring.hpp"

namespace shoebox {

struct Flux {
  std::vector<float> intervals;      ///< From pulse to pulse, in microseconds.
  std::vector<std::size_t> indexes;  ///< How many intervals lie before each index pulse.

  /// As the other head sees the back of a flippy disk.
  Flux reversed() const;
};

/// Bit cells in the order in which they passed the head. They are no ring: the end does not join the start.
struct Cells {
  static constexpr int whole_cell = 200;

  BitRing bits;
  Bytes doubt;  ///< How far each cell's pulse lay from its place; empty if that is not known.
  std::vector<std::size_t> indexes;
  std::size_t fresh = SIZE_MAX;  ///< From here on, the start is repeated to close a single turn.

  Cells slice(std::size_t from, std::size_t count) const;
};

/// Flux, or what a drive has clocked already, in one or more separate reads.
using Recording = std::variant<Flux, std::vector<Cells>>;

/// `count` bits from `from` on.
BitRing bits_between(const BitRing& bits, std::size_t from, std::size_t count);

}  // namespace shoebox
