#include "media/pulses.hpp"

#include <cstdlib>

namespace shoebox {
namespace {

constexpr std::uint32_t readable_strength = 0x80000000;

bool is_readable(const Pulse& pulse) {
  return pulse.strength >= readable_strength;
}

std::uint32_t cell_ticks(int zone) {
  return 64 - 4 * zone;
}

/// Calls `visit(pulse, bit)` for each pulse that the drive sees, and returns the number of bits in a turn.
template <typename Visit>
std::size_t clock_pulses(const Pulses& pulses, int zone, Visit visit) {
  const auto first = std::find_if(pulses.begin(), pulses.end(), is_readable);
  if (first == pulses.end()) return 0;
  const std::uint32_t cell = cell_ticks(zone);
  const std::uint64_t reciprocal = (std::uint64_t{1} << 32) / cell + 1;  // exact for any distance within a turn
  const auto cells = [&](std::uint32_t ticks) {
    return static_cast<std::size_t>((ticks + cell / 2) * reciprocal >> 32);
  };
  const std::uint32_t last = std::find_if(pulses.rbegin(), pulses.rend(), is_readable)->position;
  const std::size_t across_index = std::max<std::size_t>(cells(ticks_per_turn - last + first->position), 1);
  const std::size_t lead = std::min<std::size_t>(first->position / cell, across_index - 1);
  std::size_t bit = lead;
  std::uint32_t previous = first->position;
  for (auto pulse = first; pulse != pulses.end(); ++pulse) {
    const std::size_t step = cells(pulse->position - previous);
    if (!is_readable(*pulse) || (step == 0 && pulse != first)) continue;  // within half a cell, it is the same one
    bit += step;
    previous = pulse->position;
    visit(*pulse, bit);
  }
  return bit + across_index - lead;
}

/// A pulse that the drive sees. Bits and ticks count on past the index.
struct Anchor {
  std::size_t bit;
  std::uint64_t tick;
};

/// Three turns of anchors, so that a patch in the middle one has neighbours on both sides.
std::vector<Anchor> anchors_of(const Pulses& pulses, int zone, std::size_t& bits) {
  std::vector<Anchor> anchors;
  bits = clock_pulses(pulses, zone, [&](const Pulse& p, std::size_t bit) { anchors.push_back({bit, p.position}); });
  for (std::size_t i = 0, count = anchors.size(); i < 2 * count; ++i) {
    anchors.push_back({anchors[i].bit + bits, anchors[i].tick + ticks_per_turn});
  }
  return anchors;
}

}  // namespace

Pulses pulses_from_bits(const BitRing& ring) {
  Pulses pulses;
  pulses.reserve(ring.size() * 2 / 3);
  for (std::uint64_t i = 0; i < ring.size(); ++i) {
    if (ring[i])
      pulses.push_back({static_cast<std::uint32_t>((i * ticks_per_turn + ticks_per_turn / 2) / ring.size())});
  }
  return pulses;
}

Pulses pulses_from_bits(const BitRing& ring, const SpeedMap& speeds) {
  if (speeds.empty()) return pulses_from_bits(ring);
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) total += cell_ticks(speeds.zone(i / 8));

  Pulses pulses;
  std::uint64_t start = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const std::uint32_t cell = cell_ticks(speeds.zone(i / 8));
    if (ring[i]) pulses.push_back({static_cast<std::uint32_t>((start + cell / 2) * ticks_per_turn / total)});
    start += cell;
  }
  return pulses;
}

BitRing bits_from_pulses(const Pulses& pulses, int zone) {
  Bytes bytes(2 * ticks_per_turn / cell_ticks(zone) / 8 + 2);  // a pulse every half cell gives the most bits
  const auto set = [&](const Pulse&, std::size_t bit) { bytes[bit / 8] |= 0x80 >> bit % 8; };
  const std::size_t bits = clock_pulses(pulses, zone, set);
  return {std::move(bytes), bits};
}

Pulses patch_pulses(const Pulses& pulses, int zone, const std::vector<BitPatch>& patches) {
  std::size_t bits = 0;
  const std::vector<Anchor> anchors = anchors_of(pulses, zone, bits);
  const auto first_from = [&](std::size_t bit) {
    return std::partition_point(anchors.begin(), anchors.end(), [&](const Anchor& a) { return a.bit < bit; });
  };
  Pulses patched = pulses;
  for (const BitPatch& patch : patches) {
    const std::size_t start = patch.at + bits;
    const Anchor before = *(first_from(start) - 1);
    const Anchor after = *std::min(first_from(start + patch.bits.size()), anchors.end() - 1);
    const std::uint64_t span = after.tick - before.tick;
    std::erase_if(patched, [&](const Pulse& pulse) {
      const std::uint64_t since = (pulse.position + ticks_per_turn - before.tick % ticks_per_turn) % ticks_per_turn;
      return since > 0 && since < span;
    });
    for (std::size_t i = 0; i < patch.bits.size(); ++i) {
      const std::uint64_t tick = before.tick + span * (start + i - before.bit) / (after.bit - before.bit);
      if (patch.bits[i]) patched.push_back({static_cast<std::uint32_t>(tick % ticks_per_turn)});
    }
  }
  std::sort(patched.begin(), patched.end(), [](const Pulse& a, const Pulse& b) { return a.position < b.position; });
  return patched;
}

int timing_error(const Pulses& pulses, int zone) {
  const std::int64_t cell = cell_ticks(zone);
  constexpr std::size_t samples = 4096;
  std::int64_t total = 0;
  std::int64_t count = 0;
  for (std::size_t i = 1; i < pulses.size(); i += 1 + pulses.size() / samples, ++count) {
    const std::int64_t ticks = pulses[i].position - pulses[i - 1].position;
    total += std::abs(ticks - (ticks + cell / 2) / cell * cell);
  }
  return count == 0 ? 0 : static_cast<int>(total * 1000 / cell / count);
}

}  // namespace shoebox
