#include "media/geometry.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

constexpr std::array<CommodoreMedium::Zone, 4> zones_1541{{{17, 21}, {24, 19}, {30, 18}, {42, 17}}};
constexpr std::array<CommodoreMedium::Zone, 4> zones_8050{{{39, 29}, {53, 27}, {64, 25}, {77, 23}}};

constexpr std::array<CommodoreMedium, 5> commodore_media{{
    {Mechanism::cbm1541, "1541", 1, 35, 42, zones_1541},
    {Mechanism::cbm1571, "1571", 2, 70, 70, zones_1541},
    {Mechanism::cbm1581, "1581", 1, 80, 83, {{{83, 40}}}},
    {Mechanism::cbm8050, "8050", 1, 77, 77, zones_8050},
    {Mechanism::cbm8250, "8250", 2, 154, 154, zones_8050},
}};

int zone_index(const std::array<CommodoreMedium::Zone, 4>& zones, int track) {
  int index = 0;
  while (index < 3 && track > zones[index].last_track) ++index;
  return index;
}

}  // namespace

const CommodoreMedium& commodore_medium(Mechanism mechanism) {
  return commodore_media.at(static_cast<std::size_t>(mechanism));
}

int speed_zone(int track) {
  return 3 - zone_index(zones_1541, track);
}

Geometry Geometry::commodore(Mechanism mechanism, int tracks) {
  const CommodoreMedium& medium = commodore_medium(mechanism);
  if (tracks == 0) tracks = medium.usual_tracks;
  const int per_side = tracks / medium.sides;
  Geometry geometry(mechanism);
  geometry.tracks_.reserve(tracks);
  for (int i = 0; i < tracks; ++i) {
    const int cylinder = i % per_side;
    geometry.add_track(
        {i + 1, i / per_side, cylinder, 0, medium.zones[zone_index(medium.zones, cylinder + 1)].sectors});
  }
  return geometry;
}

Geometry Geometry::oric(int sides, int tracks, int sectors) {
  Geometry geometry(Mechanism::oric);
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
  if (mechanism_ != Mechanism::oric) fail("there is no track {}: the disk has tracks 1 to {}", at.track, last_track());
  fail("there is no track {}: the disk has tracks 0 to {}{}", at.track, cylinders() - 1,
       sides() == 2 ? str(", and 128 to {} on its second side", last_track()) : "");
}

}  // namespace shoebox
