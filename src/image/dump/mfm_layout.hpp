// How each MFM drive's 256-byte blocks lie in the sectors on its tracks.
#pragma once

#include "media/geometry.hpp"
#include "media/recorded.hpp"

namespace shoebox {

struct MfmLayout {
  std::string_view drive;
  std::size_t size;
  bool swaps_heads;  ///< Its side 0 lies under a PC drive's head 1.
  /// The sector that holds a block, and the block's offset in it.
  std::pair<SectorId, std::size_t> (*id_of)(Address at);

  static const MfmLayout& of(const Drive& drive);
};

inline const MfmLayout& MfmLayout::of(const Drive& drive) {
  static constexpr std::array<MfmLayout, 2> rows{{
      {"1581", 512, true,
       [](Address at) {
         return std::pair(SectorId{at.track - 1, at.sector / 20, 1 + at.sector % 20 / 2, 0, 512},
                          at.sector % 2 * sector_size);
       }},
      {"Microdisc", 256, false,
       [](Address at) {
         return std::pair(SectorId{at.track % oric_second_side, at.track / oric_second_side, at.sector},
                          std::size_t{0});
       }},
  }};
  return drive.name == rows[0].drive ? rows[0] : rows[1];
}

}  // namespace shoebox
