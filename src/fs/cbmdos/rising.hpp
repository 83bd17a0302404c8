// The layout that fast loaders are built for, which is cc1541's: from track 1 upwards, at an exact interleave.
#pragma once

#include "fs/cbmdos/allocator.hpp"

namespace shoebox::cbmdos {

struct RisingRules {
  enum class Start : std::uint8_t { anywhere, empty_track, one_track };

  int step = 0;
  int track_start = 0;            ///< The first sector on each new track.
  std::optional<int> track_skew;  ///< Or that many sectors on from where the track before left off.
  std::optional<int> from_track;
  std::optional<int> start_sector;
  Start start = Start::anywhere;
  std::optional<int> directory_keeps;  ///< Files may use the directory's track, but for this many sectors.
  bool unbroken = false;               ///< No file has blocks on both sides of the directory.
  bool both_sides = false;

  /// Nothing unless the settings ask for this layout, or for one of its rules.
  static std::optional<RisingRules> of(const Dos& dos, const Settings& settings);
};

/// Carries on from file to file.
struct RisingCursor {
  std::optional<Address> next;
  int last_track = 1;
  std::optional<int> from_track;
};

/// Takes the blocks for a file of `size` bytes.
std::vector<Address> place_rising(const Dos& dos, Allocator& allocator, const RisingRules& rules, RisingCursor& cursor,
                                  const Name& name, std::size_t size);

}  // namespace shoebox::cbmdos
