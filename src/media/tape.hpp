// The blocks on a Commodore tape, among its pulses: the KERNAL's and Turbo Tape's.
#pragma once

#include <optional>
#include <vector>

#include "base/bytes.hpp"

namespace shoebox::tape {

/// In processor cycles.
using Pulses = std::vector<std::uint32_t>;

/// Longer than any that holds data.
inline constexpr std::uint32_t shortest_pause = 2400;

/// Pulses from one up to another.
struct Span {
  std::size_t from = 0;
  std::size_t to = 0;
};

/// A machine's short, medium and long pulse.
struct Timing {
  std::array<std::uint32_t, 3> cycles{};

  bool is_plus4() const { return cycles[2] > 3 * cycles[0]; }
};

struct Block {
  Bytes bytes;
  bool sound = false;
  bool mended = false;      ///< Neither copy was sound alone.
  std::vector<Span> spans;  ///< Of each copy, with its pilot.
  Timing timing;
};

/// Each block from the better of its two copies, or from both. `step` is 2 where the pulses are half waves.
std::vector<Block> find_kernal_blocks(const Pulses& pulses, std::size_t step);

/// A pilot, and the block twice.
Pulses kernal_pulses(ByteView bytes, const Timing& timing, bool is_header);

struct TurboFile {
  static constexpr std::size_t name_at = 6;

  Bytes header;  ///< Its kind, two addresses, a spare byte and the name.
  std::size_t header_at = 0;
  Block data;  ///< Its spans are the header's and the data's.
};

std::vector<TurboFile> find_turbo_files(const Pulses& pulses);
Pulses turbo_pulses(ByteView bytes);

}  // namespace shoebox::tape
