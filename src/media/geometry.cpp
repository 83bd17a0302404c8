#include "media/geometry.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

int zone_index(const std::array<Zone, 4>& zones, int track) {
  int index = 0;
  while (index < 3 && track > zones[index].last_track) ++index;
  return index;
}

}  // namespace

int speed_zone(int track) {
  return 3 - zone_index(drives().front().zones, track);
}

Geometry Geometry::of(const Drive& drive, int tracks) {
  if (tracks == 0) tracks = drive.usual_tracks;
  const int per_side = tracks / drive.sides;
  Geometry geometry(drive);
  geometry.tracks_.reserve(tracks);
  for (int i = 0; i < tracks; ++i) {
    const int cylinder = i % per_side;
    const int sectors = drive.zones[zone_index(drive.zones, drive.first_track + cylinder)].sectors;
    geometry.add_track({drive.first_track + i, i / per_side, cylinder, 0, sectors});
  }
  return geometry;
}

Geometry Geometry::oric(int sides, int tracks, int sectors) {
  Geometry geometry(drive_named("Microdisc"));
  for (int side = 0; side < sides; ++side) {
    for (int track = 0; track < tracks; ++track) {
      geometry.add_track({track + side * oric_second_side, side, track, 1, sectors});
    }
  }
  return geometry;
}

void Geometry::add_track(TrackShape shape) {
  shape.first_index = count_;
  count_ += shape.sectors;
  rows_.at(shape.number) = static_cast<std::int16_t>(tracks_.size());
  tracks_.push_back(shape);
}

Address Geometry::address(std::size_t index) const {
  const auto after = std::partition_point(tracks_.begin(), tracks_.end(),
                                          [&](const TrackShape& track) { return track.first_index <= index; });
  return std::prev(after)->address(static_cast<int>(index - std::prev(after)->first_index));
}

std::vector<Address> Geometry::addresses() const {
  std::vector<Address> all;
  all.reserve(count_);
  for (const TrackShape& shape : tracks_) {
    for (int i = 0; i < shape.sectors; ++i) all.push_back(shape.address(i));
  }
  return all;
}

void Geometry::refuse(Address at) const {
  if (const TrackShape* shape = track(at.track)) {
    if (shape->sectors == 0) fail("there is no sector {}: the track is not formatted", at.text());
    fail("there is no sector {}: the track has sectors {} to {}", at.text(), shape->first_sector,
         shape->first_sector + shape->sectors - 1);
  }
  if (drive_->has_fixed_shape())
    fail("there is no track {}: the disk has tracks {} to {}", at.track, drive_->first_track, last_track());
  fail("there is no track {}: the disk has tracks 0 to {}{}", at.track, cylinders() - 1,
       sides() == 2 ? str(", and 128 to {} on its second side", last_track()) : "");
}

}  // namespace shoebox
