#include "image/disk.hpp"

#include <map>

namespace shoebox {

Sector Disk::sector(Address at) const {
  Sector data{};
  if (geometry().has(at)) put_bytes(data, 0, read(at).clip(0, sector_size));
  return data;
}

void Disk::write(Address at, ByteView data, Write extent) {
  if (refuses_writes()) fail("the image is write-protected; lift that with: shoebox set IMAGE protected=false");
  replace(at, data, extent);
  ++writes_;
}

void Disk::store(Address at, const Sector& data, Write extent) {
  if (same(read(at), data)) return;
  if (!usable(at)) fail("sector {} would have to be written, but it is bad: {}", at.text(), status_text(status(at)));
  write(at, data, extent);
}

void Disk::describe_shape(Value& facts) const {
  const Geometry shape = formatted_geometry();
  facts.set("drive", shape.drive().name).set("sides", shape.sides());
  facts.set("tracks", shape.drive().has_fixed_shape() ? static_cast<int>(shape.tracks().size()) : shape.cylinders());
  facts.set("sectors", shape.sector_count());
  std::map<Status, int> faults;
  int bad = 0;
  read_ahead();
  for (const Address at : shape.addresses()) {
    const Status state = status(at);
    if (state != Status::good) ++faults[state];
    if (is_bad(state)) ++bad;
  }
  facts.set("bad_sectors", bad);
  Value errors = Value::list();
  for (const auto& [state, count] : faults)
    errors.push(Value().set("status", status_text(state)).set("sectors", count));
  if (!faults.empty()) facts.set("errors", errors);
}

Value Disk::track_row(const TrackShape& track) const {
  int bad = 0;
  for (int i = 0; i < track.sectors; ++i) bad += status(track.address(i)) != Status::good ? 1 : 0;
  int repaired = 0;
  for (int i = 0; i < track.sectors; ++i) repaired += mended(track.address(i)) ? 1 : 0;
  return Value().set("track", track.number).set("good", track.sectors - bad).set("mended", repaired).set("bad", bad);
}

Value Disk::describe_tracks() const {
  Value rows = Value::list();
  for (const TrackShape& track : geometry().tracks()) rows.push(track_row(track));
  return rows;
}

}  // namespace shoebox
