#include "image/track_disk.hpp"

namespace shoebox {
namespace {

constexpr int directory_track = 18;
constexpr int directory_slot = slot_of_track(directory_track);
const CommodoreMedium& drive() {
  return commodore_medium(Mechanism::cbm1541);
}

bool is_whole_track(int slot) {
  return slot % 2 == 0 && track_of_slot(slot) <= drive().most_tracks;
}

RawTrack standard_track(const DiskPlan& plan, const TrackShape& shape) {
  std::vector<gcr::TrackSector> sectors;
  sectors.reserve(shape.sectors);
  for (int i = 0; i < shape.sectors; ++i)
    sectors.push_back({plan.sector(shape.address(i)), plan.status(shape.address(i))});
  const auto id = static_cast<gcr::DiskId>(plan.id.size() == 2 ? ByteView(plan.id).be16(0) : 0);
  return {BitRing(gcr::build_track(shape.number, sectors, id)), speed_zone(shape.number), {}};
}

}  // namespace

std::string slot_name(int slot) {
  return str("{}{}", track_of_slot(slot), slot % 2 == 0 ? "" : ".5");
}

void TrackDisk::settle_geometry() {
  int last = drive().usual_tracks;
  for (const int slot : slots()) {
    if (is_whole_track(slot)) last = std::max(last, track_of_slot(slot));
  }
  geometry_ = Geometry::commodore(Mechanism::cbm1541, last);
}

const TrackDisk::Decoded& TrackDisk::decoded(int slot) const {
  std::optional<Decoded>& track = tracks_.at(slot);
  if (track) return *track;
  RawTrack raw = raw_track(slot);
  const int number = track_of_slot(slot);
  const int sectors = geometry_.sectors_on(std::min(number, geometry_.last_track()));
  // The drive takes the disk's ID from the headers of the directory track, not from the BAM.
  const auto id =
      slot == directory_slot ? gcr::scan_track(raw.bits, number, sectors, {}).id : decoded(directory_slot).scan.id;
  return track.emplace(Decoded{gcr::scan_track(raw.bits, number, sectors, id), raw.bits.size(), raw.zone,
                               gcr::is_unformatted(raw.bits), std::move(raw.extras)});
}

void TrackDisk::decode_all(const std::vector<int>& wanted) const {
  decoded(directory_slot);  // every other track reads its result
  std::vector<int> missing;
  std::copy_if(wanted.begin(), wanted.end(), std::back_inserter(missing), [&](int slot) { return !tracks_.at(slot); });
  services_.for_each(missing.size(), [&](std::size_t i) { decoded(missing[i]); });
}

void TrackDisk::read_ahead() const {
  std::vector<int> whole = slots();
  std::erase_if(whole, [](int slot) { return !is_whole_track(slot); });
  decode_all(whole);
}

const gcr::TrackSector& TrackDisk::sector_at(Address at) const {
  geometry_.index(at);
  return decoded(slot_of_track(at.track)).scan.sectors[at.sector];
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
  gcr::TrackSector& sector = tracks_.at(slot_of_track(at.track))->scan.sectors[at.sector];
  put_bytes(sector.data, 0, data.sub(0, sector_size));

  const Status was = std::exchange(sector.status, Status::good);
  if (was != Status::good && was != Status::no_data && was != Status::data_checksum) new_headers_.insert(at);
  written_.insert(at);
}

std::map<int, std::vector<BitPatch>> TrackDisk::patches() const {
  std::map<int, std::vector<BitPatch>> all;
  for (const Address at : written_) {
    const gcr::TrackSector& sector = sector_at(at);
    std::vector<BitPatch>& track = all[slot_of_track(at.track)];
    for (const gcr::SectorPlace& place : sector.places) {
      if (new_headers_.contains(at))
        track.push_back({place.header_bit, gcr::header_bits(at, decoded(directory_slot).scan.id.value_or(0))});
      track.push_back({place.data_bit, gcr::data_block_bits(sector.data)});
    }
  }
  return all;
}

Piece TrackDisk::track_piece(int slot, ByteView bytes) {
  return {"track " + slot_name(slot), bytes, is_whole_track(slot) ? std::optional(track_of_slot(slot)) : std::nullopt};
}

Geometry TrackDisk::formatted_geometry() const {
  int last = geometry_.last_track();
  while (last > drive().usual_tracks && decoded(slot_of_track(last)).scan.headers == 0) --last;
  return Geometry::commodore(Mechanism::cbm1541, last);
}

Value TrackDisk::describe_tracks() const {
  std::vector<int> shown = slots();
  for (int track = 1; track <= drive().usual_tracks; ++track) shown.push_back(slot_of_track(track));
  std::sort(shown.begin(), shown.end());
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  decode_all(shown);
  Value rows = Value::list();
  for (const int slot : shown) {
    const Decoded& track = decoded(slot);
    std::vector<std::string> unusual = track.scan.oddities;
    unusual.insert(unusual.end(), track.extras.begin(), track.extras.end());
    if (track.unformatted) unusual.emplace_back("empty");
    if (!track.unformatted && track.zone != speed_zone(track_of_slot(slot))) unusual.emplace_back("unusual speed");
    const int good = track.scan.good();
    const bool expected = slot % 2 == 0 && (track_of_slot(slot) <= drive().usual_tracks || track.scan.headers > 0);
    Value row;
    row.set("track", track_of_slot(slot)).set("half", slot % 2 != 0).set("length", track.bits / 8);
    row.set("speed", track.zone).set("syncs", track.scan.syncs).set("good", good);
    row.set("bad", expected ? static_cast<int>(track.scan.sectors.size()) - good : 0);
    rows.push(row.set("unusual", Value::list(unusual)));
  }
  return rows;
}

Losses TrackDisk::extras() const {
  Losses losses;
  decode_all(slots());
  for (const int slot : slots()) {
    for (const std::string& extra : decoded(slot).extras)
      losses.push_back({str("track {}: {}", slot_name(slot), extra)});
  }
  return losses;
}

std::string TrackDisk::layout_of(int slot) const {
  const Decoded& track = decoded(slot);
  if (track.unformatted) return "";
  if (!is_whole_track(slot)) return slot % 2 == 0 ? "beyond track 42" : "a half track";
  return track.scan.oddities.empty() ? "" : "not standard: " + join(track.scan.oddities, ", ");
}

Losses TrackDisk::irregular_tracks() const {
  Losses losses;
  decode_all(slots());
  for (const int slot : slots()) {
    if (!layout_of(slot).empty()) losses.push_back({str("track {}: {}", slot_name(slot), layout_of(slot))});
  }
  return losses;
}

std::map<int, RawTrack> planned_tracks(const DiskPlan& plan, const Services& services) {
  std::map<int, RawTrack> tracks;
  const auto* const source = dynamic_cast<const TrackDisk*>(plan.source);
  const int last_track = plan.geometry.last_track();
  const int last_copied = source != nullptr ? source->formatted_geometry().last_track() : 0;
  if (source != nullptr) {
    // Unless tracks are being added or dropped, whatever lies beyond the last formatted one comes too.
    std::vector<int> slots = source->slots();
    std::erase_if(slots, [&](int slot) { return last_track != last_copied && track_of_slot(slot) > last_track; });
    for (const int slot : slots) tracks[slot];
    services.for_each(slots.size(), [&](std::size_t i) { tracks.at(slots[i]) = source->raw_track(slots[i]); });
  }
  for (const TrackShape& shape : plan.geometry.tracks()) {
    if (shape.number <= last_copied) continue;
    RawTrack& track = tracks[slot_of_track(shape.number)];
    if (gcr::is_unformatted(track.bits)) track = standard_track(plan, shape);
  }
  return tracks;
}

}  // namespace shoebox
