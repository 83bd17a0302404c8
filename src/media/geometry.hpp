// The shape of a disk: which sectors exist, and their order in a flat image.
#pragma once

#include <array>
#include <vector>

#include "base/address.hpp"
#include "media/drive.hpp"

namespace shoebox {

inline constexpr std::size_t sector_size = 256;
using Sector = std::array<Byte, sector_size>;

inline constexpr int oric_second_side = 0x80;

struct TrackShape {
  int number = 0;  ///< As in an Address.
  int side = 0;
  int cylinder = 0;  ///< From 0 at the rim.
  int first_sector = 0;
  int sectors = 0;
  std::size_t first_index = 0;

  Address address(int position) const { return {number, first_sector + position}; }
};

class Geometry {
 public:
  explicit Geometry(const Drive& drive) : drive_(&drive) { rows_.fill(-1); }
  /// A drive's disk with its usual number of tracks, or with `tracks` of them.
  static Geometry of(const Drive& drive, int tracks = 0);
  static Geometry oric(int sides, int tracks, int sectors);

  /// As many sides and tracks as this has, each with the sectors 1 to `sectors`.
  Geometry regular(int sectors) const { return oric(sides(), cylinders(), sectors); }

  /// Tracks are added in image order: all of one side, then the other.
  void add_track(TrackShape shape);

  const Drive& drive() const { return *drive_; }
  const std::vector<TrackShape>& tracks() const { return tracks_; }
  int sides() const { return tracks_.empty() ? 0 : tracks_.back().side + 1; }
  int cylinders() const { return tracks_.empty() ? 0 : tracks_.back().cylinder + 1; }
  int last_track() const { return tracks_.empty() ? 0 : tracks_.back().number; }
  std::size_t sector_count() const { return count_; }

  /// Null if there is no such track.
  const TrackShape* track(int number) const {
    return number >= 0 && number < 256 && rows_[number] >= 0 ? &tracks_[rows_[number]] : nullptr;
  }
  int sectors_on(int number) const { return track(number) != nullptr ? track(number)->sectors : 0; }
  bool has(Address at) const {
    const TrackShape* shape = track(at.track);
    return shape != nullptr && at.sector >= shape->first_sector && at.sector < shape->first_sector + shape->sectors;
  }
  /// The sector's position in image order. Refuses one that does not exist.
  std::size_t index(Address at) const {
    if (!has(at)) refuse(at);
    const TrackShape& shape = tracks_[rows_[at.track]];
    return shape.first_index + (at.sector - shape.first_sector);
  }
  /// The reverse of `index`.
  Address address(std::size_t index) const;
  /// Every sector, in image order.
  std::vector<Address> addresses() const;

 private:
  [[noreturn]] void refuse(Address at) const;

  const Drive* drive_;
  std::vector<TrackShape> tracks_;
  std::array<std::int16_t, 256> rows_{};
  std::size_t count_ = 0;
};

/// The 1541's speed zone for a track: 3 at the rim, 0 at the hub.
int speed_zone(int track);

}  // namespace shoebox
