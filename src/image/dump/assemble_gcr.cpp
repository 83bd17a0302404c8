#include "base/codes.hpp"
#include "image/dump/assembly.hpp"

namespace shoebox {

namespace {

constexpr int side_tracks = 35;
constexpr int directory_track = 18;
constexpr int most_tracks = 42;

/// How a dump's places lie on the disk.
struct Stepping {
  bool one_head = false;  ///< Old one-sided files count their tracks through the slots of both heads.
  int halves = 1;         ///< Half tracks for each step.
  int offset = 0;         ///< Half tracks to add.

  TrackPlace operator()(HeadPlace place) const {
    return {one_head ? 0 : place.head, (one_head ? 2 * place.step + place.head : place.step) * halves + offset};
  }
};

int number_at(TrackPlace place) {
  return place.side * side_tracks + place.cylinder() + 1;
}

/// Nothing in a dump says how its drive stepped, so the headers decide. Where they tie, the plainest reading wins.
Stepping find_stepping(const RecoveredTracks& tracks) {
  Stepping best;
  int most = 0;
  for (const bool one_head : {false, true}) {
    for (int i = 0; i <= 24; ++i) {
      for (const int halves : {1, 2}) {
        const Stepping tried{one_head, halves, i % 2 == 0 ? -i / 2 : (i + 1) / 2};
        int agreed = 0;
        for (const auto& [place, track] : tracks) {
          const TrackPlace there = tried(place);
          if (there.half < 0 || there.is_half() || track.track != number_at(there)) continue;
          for (const auto& [id, sector] : track.sectors) agreed += is_bad(sector.status) ? 1 : 2;
        }
        // A head between two tracks may read one as well as it does in the middle, and that is no reason to move.
        if (agreed > most + most / 16) std::tie(best, most) = std::pair(tried, agreed);
      }
    }
  }
  return best;
}

class Assembler {
 public:
  Assembler(RecoveredTracks tracks, const Dump& dump) {
    stepping_ = find_stepping(tracks);
    for (auto& [place, track] : tracks) {
      const TrackPlace there = stepping_(place);
      if (there.half < 0 || there.half >= standard_half_tracks) continue;
      zones_[there] = dump.zone(place);
      tracks_[there] = std::move(track);
    }
    disk_id_ = commonest_id();
  }

  Assembly run(bool turned) {
    Assembly disk{find_geometry()};
    disk.steps = 2 / stepping_.halves;
    for (const Address at : disk.geometry.addresses())
      disk.sectors.push_back(best_reading(*disk.geometry.track(at.track), at.sector));
    for (const auto& [place, track] : tracks_) {
      if (is_worth_keeping(place, track, disk.geometry)) disk.tracks[place] = raw_track(place, track, disk);
    }

    if (std::abs(stepping_.offset) > 1 && !turned) {
      disk.findings.add(code::misplaced_tracks, {}, "every track lies {} too far {}, and is read by its headers",
                        counted(std::abs(stepping_.offset) / 2, "track"), stepping_.offset < 0 ? "in" : "out");
    }
    return disk;
  }

 private:
  bool has_own_headers(TrackPlace place) const {
    return tracks_.contains(place) && tracks_.at(place).track == number_at(place);
  }

  Geometry find_geometry() const {
    int last = side_tracks;
    for (const auto& [place, track] : tracks_) {
      if (place.is_half() || !has_own_headers(place)) continue;
      if (place.side == 1) return Geometry::of(drive_named("1571"));
      last = std::max(last, number_at(place));
    }
    return Geometry::of(drive_named("1541"), std::min(last, most_tracks));
  }

  /// The drive takes it from the directory's track.
  int commonest_id() const {
    std::map<int, int> votes{{0, 0}};
    for (const auto& [place, track] : tracks_) {
      for (const auto& [id, sector] : track.sectors) {
        if (sector.status != Status::header_checksum) votes[id.disk] += id.track == directory_track ? 1000 : 1;
      }
    }
    return std::max_element(votes.begin(), votes.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; })
        ->first;
  }

  /// The half tracks beside a track give further copies.
  Recovered best_reading(const TrackShape& shape, int number) const {
    const TrackPlace own = TrackPlace::of(shape);
    Recovered best{!tracks_.contains(own)      ? Status::absent
                   : tracks_.at(own).has_syncs ? Status::no_header
                                               : Status::no_sync};
    std::vector<Cells> evidence;
    bool contested = false;

    for (const int half : {own.half, own.half - 1, own.half + 1}) {
      const auto track = tracks_.find({own.side, half});
      if (track == tracks_.end()) continue;
      for (const auto& [id, found] : track->second.sectors) {
        if (id.track != shape.number || id.number != number) continue;
        Recovered reading = found;
        if (id.disk != disk_id_ && reading.status != Status::no_header && reading.status != Status::header_checksum)
          reading = {Status::wrong_id, found.data};

        evidence.insert(evidence.end(), reading.evidence.begin(), reading.evidence.end());
        contested = contested || reading.contested ||
                    (!is_bad(reading.status) && !is_bad(best.status) && reading.data != best.data);
        if (reading.beats(best) && (half == own.half || !is_bad(reading.status))) best = std::move(reading);
      }
    }

    if (is_bad(best.status) && evidence.size() > best.evidence.size())
      best = mend(gcr_coding, evidence, sector_size).value_or(best);
    if (is_bad(best.status)) best.evidence = std::move(evidence);
    best.contested = contested;
    return best;
  }

  /// Noise is no track, and neither is what a head between two tracks picks up from them.
  bool is_worth_keeping(TrackPlace place, const RecoveredTrack& track, const Geometry& geometry) const {
    if (!place.is_half())
      return !track.is_noise || (place.side < geometry.sides() && place.cylinder() < geometry.cylinders());
    const bool echoes = track.track && (*track.track == number_at(place) || *track.track == number_at(place) + 1);
    return !track.is_noise && !echoes && (track.track || track.has_strangers);
  }

  static int zone_of(const BitRing& turn) {
    const auto distance = [&](int zone) {
      return std::abs(static_cast<int>(8 * gcr::track_bytes(zone)) - static_cast<int>(turn.size()));
    };
    return std::min({0, 1, 2, 3}, [&](int a, int b) { return distance(a) < distance(b); });
  }

  /// A turn as it was read, with what was recovered from other turns put in. Where wear has left no room for that,
  /// the track is laid out anew.
  RawTrack raw_track(TrackPlace place, const RecoveredTrack& track, const Assembly& disk) const {
    RawTrack raw{track.turn, zones_.at(place).value_or(zone_of(track.turn))};
    if (raw.bits.empty() && !track.uncut.empty())
      raw.bits = bits_between(track.uncut, 0, 8 * gcr::track_bytes(raw.zone));
    const TrackShape* const shape = place.is_half() || place.cylinder() >= disk.geometry.cylinders()
                                        ? nullptr
                                        : disk.geometry.track(number_at(place));
    if (shape == nullptr) return raw;

    std::vector<gcr::TrackSector> wanted(shape->sectors);
    for (int i = 0; i < shape->sectors; ++i) {
      const Recovered& sector = disk.sectors[shape->first_index + i];
      wanted[i].status = sector.status;
      put_bytes(wanted[i].data, 0, sector.data);
    }
    const bool is_standard = track.track == shape->number && !track.has_strangers;
    if (!track.is_noise && patch(raw.bits, *shape, wanted, is_standard)) return raw;

    const int zone = speed_zone(place.cylinder() + 1);
    RawTrack fresh{BitRing(gcr::build_track(shape->number, zone, wanted, disk_id_)), zone};
    if (!is_standard && !track.is_noise)
      fresh.extras.emplace_back("what is not standard on it, since no turn could be cut that holds all its sectors");
    return fresh;
  }

  /// Returns whether the turn now reads as wanted, and without the marks of wear.
  bool patch(BitRing& turn, const TrackShape& shape, const std::vector<gcr::TrackSector>& wanted,
             bool is_standard) const {
    const auto differs = [&](const gcr::TrackScan& scan, std::size_t i) {
      return scan.sectors[i].status != wanted[i].status ||
             (scan.sectors[i].decoded && scan.sectors[i].data != wanted[i].data);
    };

    gcr::TrackScan scan = gcr::scan_track(turn, shape.number, shape.sectors, disk_id_);
    bool patched = false;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!differs(scan, i) || wanted[i].status != Status::good) continue;
      for (const gcr::SectorPlace& place : scan.sectors[i].places)
        turn.overwrite(place.data_bit, gcr::data_block_bits(wanted[i].data));
      patched = true;
    }
    if (patched) scan = gcr::scan_track(turn, shape.number, shape.sectors, disk_id_);

    bool worn = patched;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (differs(scan, i) && (is_standard || wanted[i].status == Status::good)) return false;
      worn = worn || is_bad(wanted[i].status);
    }
    const bool is_spoilt = is_standard && worn && !scan.oddities.empty();
    return !turn.empty() && !is_spoilt;
  }

  Stepping stepping_;
  std::map<TrackPlace, RecoveredTrack> tracks_;
  std::map<TrackPlace, std::optional<int>> zones_;
  gcr::DiskId disk_id_ = 0;
};

}  // namespace

Assembly assemble_gcr(RecoveredTracks tracks, const Dump& dump, bool turned) {
  return Assembler(std::move(tracks), dump).run(turned);
}

}  // namespace shoebox
