// What G64 and P64 share: 1541 tracks that are decoded to sectors when first needed, and patched in place.
#pragma once

#include <map>
#include <set>

#include "image/disk.hpp"
#include "media/gcr_track.hpp"
#include "media/pulses.hpp"

namespace shoebox {

/// Head positions count in half tracks: slot 0 is track 1, and slot 1 is track 1.5.
inline constexpr int standard_slots = 84;
constexpr int slot_of_track(int track) {
  return 2 * (track - 1);
}
constexpr int track_of_slot(int slot) {
  return slot / 2 + 1;
}
std::string slot_name(int slot);

struct RawTrack {
  BitRing bits;
  int zone = 0;
  std::vector<std::string> extras;  ///< What the container holds for it besides the bits.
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
  Value describe_tracks() const override;
  Losses extras() const override;

  /// The slots that hold something, in ascending order.
  virtual std::vector<int> slots() const = 0;
  /// The track as the file had it when opened. Safe to call from several threads.
  virtual RawTrack raw_track(int slot) const = 0;

  /// What a slot holds besides standard sectors, in words; empty if nothing.
  std::string layout_of(int slot) const;
  /// What a sector image leaves behind: half tracks, and tracks that are not standard.
  Losses irregular_tracks() const;

 protected:
  explicit TrackDisk(Services services) : services_(std::move(services)) {}
  /// Call once the slots are known.
  void settle_geometry();
  /// A slot's stored bytes, for `pieces_to_keep`.
  static Piece track_piece(int slot, ByteView bytes);
  /// The blocks written since the file was opened, by slot.
  std::map<int, std::vector<BitPatch>> patches() const;
  const Services& services() const { return services_; }

 private:
  struct Decoded {
    gcr::TrackScan scan;
    std::size_t bits = 0;
    int zone = 0;
    bool unformatted = true;
    std::vector<std::string> extras;
  };

  const Decoded& decoded(int slot) const;
  const gcr::TrackSector& sector_at(Address at) const;
  void decode_all(const std::vector<int>& wanted) const;

  Services services_;
  Geometry geometry_{Mechanism::cbm1541};
  mutable std::array<std::optional<Decoded>, 256> tracks_;
  std::set<Address> written_;
  std::set<Address> new_headers_;
};

/// The tracks for a new image, by slot: the source's own if it has any, else standard ones built from sectors.
std::map<int, RawTrack> planned_tracks(const DiskPlan& plan, const Services& services);

}  // namespace shoebox
