// What G64 and P64 share: GCR tracks that are decoded to sectors when first needed, and patched in place.
#pragma once

#include <map>
#include <set>

#include "base/source.hpp"
#include "image/disk.hpp"
#include "media/gcr_track.hpp"
#include "media/pulses.hpp"
#include "media/track.hpp"

namespace shoebox {

/// The half tracks on one side of a G64 or P64.
inline constexpr int standard_half_tracks = 84;

struct RawTrack {
  BitRing bits;
  int zone = 0;
  std::vector<std::string> extras;  ///< What the container holds for it besides the bits.
  SpeedMap speeds = {};             ///< If the zone changes along the track.
};

class TrackDisk : public Disk {
 public:
  const Geometry& geometry() const override { return geometry_; }
  Geometry formatted_geometry() const override;
  ByteView read(Address at) const override;
  Status status(Address at) const override { return sector_at(at).status; }
  bool writable(Address at) const override { return usable(at) && !sector_at(at).places.empty(); }
  void replace(Address at, ByteView data, Write extent) override;
  void read_ahead() const override;
  const TrackDisk* tracks() const override { return this; }
  std::vector<Cells> evidence(Address at) const override;
  Findings findings() const override;
  Value describe_tracks() const override;
  Losses extras() const override;

  /// The places that hold something, in ascending order.
  virtual std::vector<TrackPlace> places() const = 0;
  /// The track as the file had it when opened. Safe to call from several threads.
  virtual RawTrack raw_track(TrackPlace place) const = 0;
  TrackPlace place_of(int track) const;

  /// What a place holds besides standard sectors, in words; empty if nothing.
  std::string layout_of(TrackPlace place) const;
  /// What a sector image leaves behind: half tracks, and tracks that are not standard.
  Losses irregular_tracks() const;

 protected:
  explicit TrackDisk(Services services) : services_(std::move(services)) {}

  /// Call once the places are known.
  void settle_geometry();
  /// The track whose sectors lie there, or would if it were not a half track.
  const TrackShape& nearest_track(TrackPlace place) const;
  /// A place's stored bytes, for `pieces_to_keep`.
  Piece track_piece(TrackPlace place, ByteView bytes) const;
  /// The blocks written since the file was opened.
  std::map<TrackPlace, std::vector<BitPatch>> patches() const;
  const Services& services() const { return services_; }

 private:
  struct Decoded {
    gcr::TrackScan scan;
    std::size_t bits = 0;
    int zone = 0;
    bool unformatted = true;
    std::vector<std::string> extras;
    SpeedMap speeds;
  };

  bool has_sectors(TrackPlace place) const { return place_of(nearest_track(place).number) == place; }
  /// The number that the headers at a place should have.
  int number_at(TrackPlace place) const;
  bool has_headers(TrackPlace place, int number) const;
  TrackPlace directory_place() const { return place_of(geometry_.drive().dos.header.track); }
  std::optional<Decoded>& cached(TrackPlace place) const { return tracks_.at(place.side).at(place.half); }
  const Decoded& decoded(TrackPlace place) const;
  const gcr::TrackSector& sector_at(Address at) const;
  void decode_all(const std::vector<TrackPlace>& wanted) const;

  Services services_;
  Geometry geometry_ = Geometry::of(drive_named("1541"));
  mutable std::array<std::array<std::optional<Decoded>, 256>, 2> tracks_;
  int shift_ = 0;  ///< Half tracks by which the dump's head was too far in.
  std::set<Address> written_;
  std::set<Address> new_headers_;
};

/// The tracks for a new image: the source's own if it has any, else standard ones built from sectors.
std::map<TrackPlace, RawTrack> planned_tracks(const DiskPlan& plan, const Services& services);

/// Lengthening a sync is the one place where spare bits disturb nothing.
BitRing whole_bytes(const BitRing& ring);

}  // namespace shoebox
