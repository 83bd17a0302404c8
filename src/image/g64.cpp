#include "image/g64.hpp"

#include "image/track_disk.hpp"
#include "media/gcr.hpp"

namespace shoebox::g64 {
namespace {

constexpr std::string_view signature = "GCR-1541";
constexpr std::string_view two_sided_signature = "GCR-1571";
constexpr int two_sided_slots = 2 * standard_half_tracks;
constexpr std::string_view extension_mark = "EXT";
constexpr std::size_t slot_count_at = 9;
constexpr std::size_t longest_track_at = 10;
constexpr std::size_t offsets_at = 12;
constexpr std::size_t usual_longest_track = 7928;
constexpr std::size_t extension_bytes_per_slot = 16;
constexpr int not_gcr_flag = 0x8000;  // in a track's length
constexpr std::uint32_t highest_zone = 3;

std::size_t tables_end(std::size_t slots) {
  return offsets_at + 8 * slots;
}

std::size_t slot_of(TrackPlace place) {
  return place.side * standard_half_tracks + place.half;
}

class G64Disk final : public TrackDisk {
 public:
  G64Disk(Bytes file, const Services& services) : TrackDisk(services), file_(std::move(file)) {
    if (file_.size() < offsets_at || file_.size() < tables_end(slot_count())) {
      fail("the G64 is cut short inside its track tables, after {} bytes", file_.size());
    }
    for (int slot = 0; slot < slot_count(); ++slot) locate(slot);
    settle_geometry();
  }

  std::vector<TrackPlace> places() const override {
    std::vector<TrackPlace> used;
    used.reserve(tracks_.size());
    for (const auto& [place, bytes] : tracks_) used.push_back(place);
    return used;
  }

  RawTrack raw_track(TrackPlace place) const override {
    RawTrack track{{}, speed_zone(place.cylinder() + 1), {}};
    const auto found = tracks_.find(place);
    if (found == tracks_.end()) return track;

    track.bits = BitRing(found->second);
    const std::uint32_t speed = speed_of(place);
    if (speed <= highest_zone) track.zone = static_cast<int>(speed);
    if (is_speed_map(speed)) track.speeds = {view().clip(speed, SpeedMap::size_for(found->second.size())).bytes()};
    if ((view().le16(offset_of(found->second) - 2) & not_gcr_flag) != 0) track.extras.emplace_back("marked as not GCR");
    return track;
  }

  void replace(Address at, ByteView data, Write extent) override {
    const auto mine = tracks_.find(place_of(at.track));
    for (const auto& [place, other] : tracks_) {
      if (mine == tracks_.end() || place == mine->first) continue;
      if (other.begin() - 2 < mine->second.end() && mine->second.begin() < other.end()) {
        fail(
            "tracks {} and {} share their bytes in this G64, so neither can be edited; `shoebox convert` with --tracks "
            "lays them out anew",
            at.track, place.text());
      }
    }
    TrackDisk::replace(at, data, extent);
  }

  Bytes save() const override {
    Bytes file = file_;
    for (const auto& [place, blocks] : patches()) {
      BitRing ring(tracks_.at(place));
      for (const BitPatch& block : blocks) ring.overwrite(block.at, block.bits);
      put_bytes(file, offset_of(tracks_.at(place)), ring.bytes());
    }
    return file;
  }

  void describe(Value& facts) const override {
    describe_shape(facts);
    const auto is_half = [](const auto& track) { return track.first.is_half(); };
    facts.set("slots", slot_count()).set("longest_track", view().le16(longest_track_at));
    facts.set("half_tracks", std::count_if(tracks_.begin(), tracks_.end(), is_half));
    facts.set("extension_block", !extension().empty());
  }

  Findings findings() const override {
    Findings all = TrackDisk::findings();
    all.add(findings_);
    return all;
  }

  Losses extras() const override {
    Losses losses = TrackDisk::extras();
    if (!extension().all(0)) losses.push_back({"the G64 extension block (mastering data)"});
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept{{"the G64's extension block", extension()}};
    for (const auto& [place, bytes] : tracks_) kept.push_back(track_piece(place, bytes));
    return kept;
  }

 private:
  ByteView view() const { return file_; }
  int slot_count() const { return view()[slot_count_at]; }
  std::size_t offset_of(ByteView track) const { return track.data() - file_.data(); }

  /// A zone, or the offset of a map.
  std::uint32_t speed_of(TrackPlace place) const {
    return view().le32(offsets_at + 4 * (slot_count() + slot_of(place)));
  }
  bool is_speed_map(std::uint32_t speed) const { return speed >= tables_end(slot_count()) && speed < file_.size(); }

  ByteView extension() const {
    const std::size_t at = tables_end(slot_count());
    return view().has(at, extension_mark) ? view().clip(at + 4, extension_bytes_per_slot * slot_count()) : ByteView();
  }

  void locate(int slot) {
    const int side = slot_count() == two_sided_slots ? slot / standard_half_tracks : 0;
    const TrackPlace place{side, slot - side * standard_half_tracks};
    const std::size_t at = view().le32(offsets_at + 4 * static_cast<std::size_t>(slot));
    if (at == 0) return;
    if (at < tables_end(slot_count()) || at > file_.size() - 2) {
      findings_.add(code::bad_track, {}, "track {} is said to be at byte {}, outside the track data", place.text(), at);
      return;
    }
    const std::size_t length = view().le16(at) & ~not_gcr_flag;
    const ByteView bytes = view().clip(at + 2, length);
    if (bytes.size() < length) {
      findings_.add(code::bad_track, {}, "track {} has {} of its {} bytes", place.text(), bytes.size(), length);
    }
    if (bytes.empty()) return;
    tracks_[place] = bytes;
    if (speed_of(place) > highest_zone && !is_speed_map(speed_of(place)))
      findings_.add(code::illegal_value, {}, "track {} has the speed {}, which is no zone and no map", place.text(),
                    speed_of(place));
  }

  Bytes file_;
  std::map<TrackPlace, ByteView> tracks_;
  Findings findings_;
};

bool has_second_side(ByteView file) {
  const ByteView offsets = file.clip(offsets_at + 4 * standard_half_tracks, 4 * standard_half_tracks);
  return file.size() > slot_count_at && file[slot_count_at] == two_sided_slots && !offsets.all(0);
}

Bytes build_file(std::map<TrackPlace, RawTrack> tracks, std::string_view mark, std::size_t slots) {
  std::size_t longest = usual_longest_track;
  for (auto& [place, track] : tracks) {
    track.bits = whole_bytes(track.bits);
    longest = std::max(longest, track.bits.bytes().size());
    slots = std::max(slots, slot_of(place) + 1);
  }
  Bytes file(tables_end(slots));
  put_bytes(file, 0, as_bytes(mark));
  file[slot_count_at] = static_cast<Byte>(slots);
  put_le16(file, longest_track_at, longest);
  for (const auto& [place, track] : tracks) {
    if (track.bits.empty()) continue;
    const std::size_t slot = slot_of(place);
    const std::size_t at = file.size();
    put_le32(file, offsets_at + 4 * slot, at);
    put_le32(file, offsets_at + 4 * (slots + slot), track.zone);
    file.resize(at + 2 + longest);  // emulators write a track back in place, and may make it longer
    put_le16(file, at, track.bits.bytes().size());
    put_bytes(file, at + 2, track.bits.bytes());
    if (track.speeds.empty()) continue;
    put_le32(file, offsets_at + 4 * (slots + slot), file.size());
    Bytes map = track.speeds.packed;
    map.resize(SpeedMap::size_for(longest), map.back());
    append(file, map);
  }
  return file;
}

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) && !has_second_side(file) ? Match::signature : Match::none;
}

Match probe_two_sided(ByteView file) {
  return file.has(0, two_sided_signature) || (file.has(0, signature) && has_second_side(file)) ? Match::signature
                                                                                               : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return std::make_unique<G64Disk>(file.take(), source.services);
}

Bytes build(const DiskPlan& plan, const Source& source) {
  std::map<TrackPlace, RawTrack> tracks = planned_tracks(plan, source.services);
  std::erase_if(tracks, [](const auto& track) { return track.first.side > 0; });
  return build_file(std::move(tracks), signature, standard_half_tracks);
}

Bytes build_two_sided(const DiskPlan& plan, const Source& source) {
  std::map<TrackPlace, RawTrack> tracks = planned_tracks(plan, source.services);
  std::erase_if(tracks, [](const auto& track) { return track.first.half >= standard_half_tracks; });
  return build_file(std::move(tracks), two_sided_signature, two_sided_slots);
}

}  // namespace shoebox::g64
