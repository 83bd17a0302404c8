#include "image/track_disk.hpp"
#include "base/codes.hpp"
#include "media/gcr.hpp"
#include "media/recorded.hpp"

#include <iterator>

namespace shoebox {
namespace {

constexpr int unused_half = 255;  // stands for a track that lies outside the file

RawTrack standard_track(const DiskPlan& plan, const TrackShape& shape) {
  std::vector<gcr::TrackSector> sectors;
  sectors.reserve(shape.sectors);
  for (int i = 0; i < shape.sectors; ++i)
    sectors.push_back({plan.sector(shape.address(i)), plan.status(shape.address(i))});
  const auto id = static_cast<gcr::DiskId>(plan.id.size() == 2 ? ByteView(plan.id).be16(0) : 0);
  const int zone = speed_zone(shape.cylinder + 1);
  return {BitRing(gcr::build_track(shape.number, zone, sectors, id)), zone, {}};
}

/// Where each stretch of one speed begins.
Value speed_changes(const SpeedMap& speeds, std::size_t bytes) {
  Value changes = Value::list();
  for (std::size_t at = 0; at < bytes; ++at) {
    if (at == 0 || speeds.zone(at) != speeds.zone(at - 1)) changes.push(str("{} from byte {}", speeds.zone(at), at));
  }
  return changes;
}

}  // namespace

bool TrackDisk::has_headers(TrackPlace place, int number) const {
  return gcr::scan_track(raw_track(place).bits, number, geometry_.sectors_on(1), {}).id.has_value();
}

void TrackDisk::settle_geometry() {
  const Drive& drive = geometry_.drive();
  const Drive& two_sided = drive_named("1571");
  int last = drive.usual_tracks;
  bool has_second_side = false;
  for (const TrackPlace place : places()) {
    if (place.is_half() || place.cylinder() >= drive.most_tracks) continue;
    if (place.side == 0) last = std::max(last, place.cylinder() + 1);
    if (place.side == 1 && !has_second_side)
      has_second_side = has_headers(place, drive.usual_tracks + place.cylinder() + 1);
  }
  geometry_ = has_second_side ? Geometry::of(two_sided) : Geometry::of(drive, last);
  if (decoded(directory_place()).scan.id) return;

  // A head that was one track out shows on every track, and a protection only on a few.
  for (const int shift : {2, -2}) {
    const auto lies_there = [&](int track) { return has_headers({0, 2 * (track - 1) + shift}, track); };
    if (lies_there(drive.dos.header.track) && lies_there(2) && lies_there(30)) shift_ = shift;
  }
  cached({0, 2 * (drive.dos.header.track - 1)}).reset();
}

TrackPlace TrackDisk::place_of(int track) const {
  const TrackPlace place = TrackPlace::of(*geometry_.track(track));
  return {place.side, place.half + shift_ >= 0 ? place.half + shift_ : unused_half};
}

const TrackShape& TrackDisk::nearest_track(TrackPlace place) const {
  const int cylinders = geometry_.cylinders();
  const int cylinder = place.half == unused_half ? 0 : std::clamp((place.half - shift_) / 2, 0, cylinders - 1);
  return geometry_.tracks().at(std::min(place.side, geometry_.sides() - 1) * cylinders + cylinder);
}

int TrackDisk::number_at(TrackPlace place) const {
  const TrackShape& shape = nearest_track(place);
  return shape.number + (place.half - shift_) / 2 - shape.cylinder;
}

Findings TrackDisk::findings() const {
  Findings findings;
  if (shift_ != 0)
    findings.add(code::misplaced_tracks, {}, "every track lies one too far {}, and is read by its headers",
                 shift_ > 0 ? "in" : "out");
  return findings;
}

std::vector<Cells> TrackDisk::evidence(Address at) const {
  const BitRing ring = raw_track(place_of(at.track)).bits;
  if (ring.empty()) return {};

  const Cells turn{bits_between(ring, 0, ring.size() * 5 / 4)};
  for (const Passing& passing : gcr_coding.find(turn).sectors) {
    const bool is_it = passing.id && passing.id->track == at.track && passing.id->number == at.sector;
    if (is_it && passing.data_at) return {turn.slice(*passing.data_at, (sector_size + 8) * gcr_coding.symbol_cells)};
  }
  return {};
}

const TrackDisk::Decoded& TrackDisk::decoded(TrackPlace place) const {
  std::optional<Decoded>& track = cached(place);
  if (track) return *track;

  RawTrack raw = raw_track(place);
  const TrackShape& shape = nearest_track(place);
  const int number = number_at(place);
  // The drive takes the disk's ID from the headers of the directory track, not from the BAM.
  const auto id = place == directory_place() ? gcr::scan_track(raw.bits, number, shape.sectors, {}).id
                                             : decoded(directory_place()).scan.id;
  return track.emplace(Decoded{gcr::scan_track(raw.bits, number, shape.sectors, id), raw.bits.size(), raw.zone,
                               gcr::is_unformatted(raw.bits), std::move(raw.extras), std::move(raw.speeds)});
}

void TrackDisk::decode_all(const std::vector<TrackPlace>& wanted) const {
  decoded(directory_place());  // every other track reads its result
  std::vector<TrackPlace> missing;
  std::copy_if(wanted.begin(), wanted.end(), std::back_inserter(missing),
               [&](TrackPlace place) { return !cached(place); });
  services_.for_each(missing.size(), [&](std::size_t i) { decoded(missing[i]); });
}

void TrackDisk::read_ahead() const {
  std::vector<TrackPlace> whole = places();
  std::erase_if(whole, [&](TrackPlace place) { return !has_sectors(place); });
  decode_all(whole);
}

const gcr::TrackSector& TrackDisk::sector_at(Address at) const {
  geometry_.index(at);
  return decoded(place_of(at.track)).scan.sectors[at.sector];
}

ByteView TrackDisk::read(Address at) const {
  const gcr::TrackSector& sector = sector_at(at);
  return sector.decoded ? ByteView(sector.data) : ByteView();
}

void TrackDisk::replace(Address at, ByteView data, Write /*extent*/) {
  if (sector_at(at).places.empty()) {
    fail("sector {} cannot be rewritten in place: {}; convert the disk to sectors, and edit that", at.text(),
         is_bad(status(at)) ? status_text(status(at)) : "its track holds differing copies of it, or too little room");
  }
  gcr::TrackSector& sector = cached(place_of(at.track))->scan.sectors[at.sector];
  put_bytes(sector.data, 0, data.sub(0, sector_size));

  const Status was = std::exchange(sector.status, Status::good);
  if (was != Status::good && was != Status::no_data && was != Status::data_checksum) new_headers_.insert(at);
  written_.insert(at);
}

std::map<TrackPlace, std::vector<BitPatch>> TrackDisk::patches() const {
  std::map<TrackPlace, std::vector<BitPatch>> all;
  for (const Address at : written_) {
    const gcr::TrackSector& sector = sector_at(at);
    std::vector<BitPatch>& track = all[place_of(at.track)];
    for (const gcr::SectorPlace& place : sector.places) {
      if (new_headers_.contains(at))
        track.push_back({place.header_bit, gcr::header_bits(at, decoded(directory_place()).scan.id.value_or(0))});
      track.push_back({place.data_bit, gcr::data_block_bits(sector.data)});
    }
  }
  return all;
}

Piece TrackDisk::track_piece(TrackPlace place, ByteView bytes) const {
  return {"track " + place.text(), bytes,
          has_sectors(place) ? std::optional(nearest_track(place).number) : std::nullopt};
}

Geometry TrackDisk::formatted_geometry() const {
  if (geometry_.sides() > 1) return geometry_;
  int last = geometry_.last_track();
  while (last > geometry_.drive().usual_tracks && decoded(place_of(last)).scan.headers == 0) --last;
  return Geometry::of(geometry_.drive(), last);
}

Value TrackDisk::describe_tracks() const {
  const std::vector<TrackPlace> stored = places();
  const Geometry usual = Geometry::of(geometry_.drive());
  std::set<TrackPlace> shown(stored.begin(), stored.end());
  for (const TrackShape& track : usual.tracks()) shown.insert(TrackPlace::of(track));
  decode_all({shown.begin(), shown.end()});

  Value rows = Value::list();
  for (const TrackPlace place : shown) {
    const Decoded& track = decoded(place);
    std::vector<std::string> unusual = track.scan.oddities;
    unusual.insert(unusual.end(), track.extras.begin(), track.extras.end());
    if (!track.speeds.empty()) unusual.emplace_back("a speed map");
    if (track.unformatted) unusual.emplace_back("empty");
    if (!track.unformatted && track.zone != speed_zone(place.cylinder() + 1)) unusual.emplace_back("unusual speed");

    const int good = track.scan.good();
    const bool expected = !place.is_half() && (place.cylinder() < usual.cylinders() || track.scan.headers > 0);
    Value row;
    row.set("track", place.side * usual.cylinders() + place.cylinder() + 1).set("half", place.is_half());
    if (geometry_.sides() > 1) row.set("side", place.side);
    row.set("length", track.bits / 8).set("speed", track.zone).set("syncs", track.scan.syncs).set("good", good);
    row.set("bad", expected ? static_cast<int>(track.scan.sectors.size()) - good : 0);
    row.set("unusual", Value::list(unusual));
    rows.push(track.speeds.empty() ? row : row.set("speeds", speed_changes(track.speeds, track.bits / 8)));
  }
  return rows;
}

Losses TrackDisk::extras() const {
  Losses losses;
  decode_all(places());
  for (const TrackPlace place : places()) {
    for (const std::string& extra : decoded(place).extras) losses.push_back({str("track {}: {}", place.text(), extra)});
  }
  return losses;
}

std::string TrackDisk::layout_of(TrackPlace place) const {
  const Decoded& track = decoded(place);
  if (track.unformatted) return "";
  if (place.is_half()) return "a half track";
  if (!has_sectors(place)) return place.side < geometry_.sides() ? "beyond the disk's last track" : "on a second side";
  return track.scan.oddities.empty() ? "" : "not standard: " + join(track.scan.oddities, ", ");
}

Losses TrackDisk::irregular_tracks() const {
  Losses losses;
  decode_all(places());
  for (const TrackPlace place : places()) {
    if (!decoded(place).speeds.empty()) losses.push_back({str("track {}: a speed map", place.text())});
    if (!layout_of(place).empty()) losses.push_back({str("track {}: {}", place.text(), layout_of(place))});
  }
  return losses;
}

std::map<TrackPlace, RawTrack> planned_tracks(const DiskPlan& plan, const Services& services) {
  std::map<TrackPlace, RawTrack> tracks;
  const int last_copied = plan.tracks != nullptr ? plan.tracks->formatted_geometry().last_track() : 0;
  if (plan.tracks != nullptr) {
    // Unless tracks are being added or dropped, whatever lies beyond the last formatted one comes too.
    std::vector<TrackPlace> places = plan.tracks->places();
    std::erase_if(places, [&](TrackPlace place) {
      return plan.geometry.last_track() != last_copied && place.cylinder() >= plan.geometry.cylinders();
    });
    for (const TrackPlace place : places) tracks[place];
    services.for_each(places.size(), [&](std::size_t i) { tracks.at(places[i]) = plan.tracks->raw_track(places[i]); });
  }

  for (const TrackShape& shape : plan.geometry.tracks()) {
    if (shape.number <= last_copied) continue;
    RawTrack& track = tracks[TrackPlace::of(shape)];
    if (gcr::is_unformatted(track.bits)) track = standard_track(plan, shape);
  }
  return tracks;
}

BitRing whole_bytes(const BitRing& ring) {
  const std::size_t spare = (8 - ring.size() % 8) % 8;
  if (spare == 0) return ring;

  const std::vector<std::size_t> blocks = gcr::find_blocks(ring);
  return blocks.empty() ? ring.widened(ring.size(), spare, false) : ring.widened(blocks.front(), spare, true);
}

}  // namespace shoebox
