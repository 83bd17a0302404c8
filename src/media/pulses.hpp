// A track as flux pulses, in sixteenths of a microsecond from the index.
#pragma once

#include <cstdint>
#include <vector>

#include "media/bit_ring.hpp"
#include "media/speed_map.hpp"

namespace shoebox {

inline constexpr std::uint32_t ticks_per_turn = 3200000;
inline constexpr std::uint32_t full_strength = 0xFFFFFFFF;

struct Pulse {
  std::uint32_t position = 0;
  std::uint32_t strength = full_strength;

  bool operator==(const Pulse&) const = default;
};

/// In ascending order of position.
using Pulses = std::vector<Pulse>;

/// Bits that replace those from `at` on.
struct BitPatch {
  std::size_t at = 0;
  BitRing bits;
};

/// Spreads the bits evenly over one turn.
Pulses pulses_from_bits(const BitRing& ring);
/// The same, but each bit takes up as much of the turn as its byte's speed zone gives it.
Pulses pulses_from_bits(const BitRing& ring, const SpeedMap& speeds);

/// What a drive in that speed zone reads. Weak pulses are passed over.
BitRing bits_from_pulses(const Pulses& pulses, int zone);

/// Rewrites the patched stretches, keeping every pulse outside them where it is.
Pulses patch_pulses(const Pulses& pulses, int zone, const std::vector<BitPatch>& patches);

/// How far the pulses lie from whole bit cells on average, in thousandths of a cell.
int timing_error(const Pulses& pulses, int zone);

}  // namespace shoebox
