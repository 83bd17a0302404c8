// Six-part Zipcode, which holds each sector's header and data as GCR, and so keeps read errors.
#include "base/codes.hpp"
#include "image/zipcode.hpp"
#include "media/gcr.hpp"
#include "media/gcr_track.hpp"
#include "text/host_name.hpp"

namespace shoebox::sixpack {

namespace {

constexpr std::array<int, 6> first_tracks{1, 7, 13, 19, 26, 33};
constexpr std::string_view mark = "\xFF\x03";
constexpr std::size_t end_track_at = 2;
constexpr std::size_t header_size = 3;
constexpr std::size_t descriptor_size = 256;
constexpr std::size_t sector_header_size = 10;
constexpr std::size_t record_size = 326;
constexpr std::size_t record_turn = 70;  // a record begins with its last bytes
constexpr std::size_t record_step = 8;
constexpr std::size_t most_sectors = 21;
constexpr int usual_tracks = 35;
constexpr int directory_track = 18;

/// Takes a track from the front of `rest`, and lays it out with syncs again.
std::optional<BitRing> take_track(ByteView& rest) {
  const std::size_t count = rest.size() >= descriptor_size ? rest[descriptor_size - 1] : SIZE_MAX;
  if (count > most_sectors || rest.size() < descriptor_size + count * record_size) return std::nullopt;

  Bytes track;
  std::vector<bool> taken(count);
  for (std::size_t record = 0, header = 0; record < count; ++record, header = (header + record_step) % count) {
    while (taken[header]) header = (header + 1) % count;
    taken[header] = true;

    const ByteView data = rest.sub(descriptor_size + record * record_size, record_size);
    for (const ByteView piece :
         {as_bytes("\x55\xFF\xFF\xFF"), rest.sub(header * sector_header_size, sector_header_size),
          as_bytes("\x55\x55\xFF\xFF\xFF"), data.clip(record_turn), data.clip(0, record_turn - 1)})
      append(track, piece);
  }
  rest = rest.clip(descriptor_size + count * record_size);
  return BitRing(track);
}

bool has_header(ByteView file) {
  return file.has(0, mark) && file.size() > end_track_at &&
         (file[end_track_at] == usual_tracks + 1 || file[end_track_at] == usual_tracks + 6);
}

/// By the track that its first header names; 0 if that is no part's.
int part_number(ByteView file) {
  ByteView rest = file.clip(header_size);
  for (int skipped = 0; const auto track = has_header(file) && skipped < 6 ? take_track(rest) : std::nullopt;
       ++skipped) {
    for (std::size_t i = 0; i < first_tracks.size(); ++i) {
      if (gcr::scan_track(*track, first_tracks[i] + skipped, most_sectors, {}).id) return static_cast<int>(i) + 1;
    }
  }
  return 0;
}

class SixpackDisk final : public Disk {
 public:
  SixpackDisk(Bytes own, const std::map<int, Bytes>& files)
      : own_(std::move(own)), geometry_(Geometry::of(drive_named("1541"), own_[end_track_at] - 1)) {
    std::map<int, BitRing> tracks;
    for (int number = 1; number <= static_cast<int>(first_tracks.size()); ++number) read_part(number, files, tracks);

    // Tracks past the usual ones were formatted with another ID on every real set.
    const auto id = gcr::scan_track(tracks[directory_track], directory_track, most_sectors, {}).id;
    for (const TrackShape& shape : geometry_.tracks()) {
      const bool is_there = tracks.contains(shape.number);
      gcr::TrackScan scan = gcr::scan_track(tracks[shape.number], shape.number, shape.sectors,
                                            shape.number <= usual_tracks ? id : std::nullopt);
      for (gcr::TrackSector& sector : scan.sectors)
        sectors_.push_back(is_there ? std::move(sector) : gcr::TrackSector{.status = Status::absent});
      if (!scan.oddities.empty())
        extras_.push_back({str("track {}: not standard: {}", shape.number, join(scan.oddities, ", "))});
    }
  }

  const Geometry& geometry() const override { return geometry_; }
  ByteView read(Address at) const override {
    return sectors_[geometry_.index(at)].decoded ? ByteView(sectors_[geometry_.index(at)].data) : ByteView();
  }
  Status status(Address at) const override { return sectors_[geometry_.index(at)].status; }
  Bytes save() const override { return own_; }
  void describe(Value& facts) const override { describe_shape(facts); }
  Findings findings() const override { return findings_; }
  Losses extras() const override { return extras_; }

 private:
  void read_part(int number, const std::map<int, Bytes>& files, std::map<int, BitRing>& tracks) {
    const int end =
        number < static_cast<int>(first_tracks.size()) ? first_tracks.at(number) : geometry_.last_track() + 1;
    ByteView rest = files.contains(number) && has_header(files.at(number))
                        ? ByteView(files.at(number)).clip(header_size)
                        : ByteView();
    for (int track = first_tracks.at(number - 1); track < end; ++track) {
      auto ring = take_track(rest);
      if (!ring) {
        findings_.add(code::bad_track, {}, "part {} {}", number,
                      files.contains(number) ? str("breaks off at track {}", track) : "is missing");
        return;
      }
      tracks[track] = std::move(*ring);
    }
  }

  void replace(Address /*at*/, ByteView /*data*/, Write /*extent*/) override {
    fail("a six-part Zipcode is only read");
  }

  Bytes own_;
  Geometry geometry_;
  std::vector<gcr::TrackSector> sectors_;
  Findings findings_;
  Losses extras_;
};

}  // namespace

Match probe(ByteView file) {
  return part_number(file) != 0 ? Match::structure : Match::none;
}

std::optional<std::string> set_of(std::string_view name) {
  const bool is_part = name.size() > 3 && name[0] >= '1' && name[0] <= '6' && name.substr(1, 2) == "!!";
  return is_part ? std::optional(lower_case(name.substr(3))) : std::nullopt;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the registry's signature
std::unique_ptr<Disk> open(Blob file, const Source& source) {
  const int number = part_number(file.view());
  if (number == 0) fail("this is no part of a six-part Zipcode");
  return std::make_unique<SixpackDisk>(file.view().bytes(),
                                       numbered_parts(file.view().bytes(), number, source, set_of));
}

}  // namespace shoebox::sixpack
