#include "image/oric_mfm.hpp"

#include <map>

#include "image/oric_header.hpp"
#include "media/mfm.hpp"

namespace shoebox::oric_mfm {
namespace {

constexpr std::string_view signature = "MFM_DISK";
constexpr std::uint32_t side_after_side = 1;  // any other order alternates the sides

class MfmDisk final : public Disk {
 public:
  explicit MfmDisk(Bytes file) : file_(std::move(file)), header_(OricHeader::parse(file_)) {
    for (int side = 0; side < header_.sides; ++side) {
      for (int cylinder = 0; cylinder < header_.tracks; ++cylinder) {
        tracks_.push_back(mfm::scan_track(track_bytes({.side = side, .cylinder = cylinder})));
      }
    }
    const int usual = usual_sector_count();
    for (std::size_t i = 0; i < tracks_.size(); ++i) add_track(static_cast<int>(i), usual);
  }

  const Geometry& geometry() const override { return geometry_; }

  ByteView read(Address at) const override {
    const mfm::SectorField* field = fields_[geometry_.index(at)];
    return field != nullptr ? track_bytes(*geometry_.track(at.track)).sub(field->data_at, field->size) : ByteView();
  }

  Status status(Address at) const override {
    const mfm::SectorField* field = fields_[geometry_.index(at)];
    if (field == nullptr) return Status::absent;
    if (!mfm::crcs_match(track_bytes(*geometry_.track(at.track)), *field)) return Status::wrong_crc;
    return field->deleted ? Status::deleted_mark : Status::good;
  }

  bool writable(Address at) const override { return usable(at) && !has_rival_copy(at); }

  void replace(Address at, ByteView data, Write extent) override {
    if (status(at) == Status::absent || has_rival_copy(at)) {
      fail(
          "sector {} cannot be written: its track has {}; convert the disk to oric-raw with --allow-loss, and edit "
          "that",
          at.text(), status(at) == Status::absent ? "no such sector" : "differing copies of it");
    }
    const TrackShape& track = *geometry_.track(at.track);
    for (mfm::SectorField& copy : tracks_[position_of(track)]) {
      if (copy.number != at.sector) continue;
      (extent == Write::whole ? mfm::patch_sector : mfm::amend_sector)(std::span(file_).subspan(track_offset(track)),
                                                                       copy, data);
      copy.deleted = false;
    }
  }

  Bytes save() const override { return file_; }

  void describe(Value& facts) const override {
    describe_shape(facts);
    facts.set("sectors_per_track", usual_sector_count()).set("geometry", header_.third);
  }

  Value describe_tracks() const override {
    Value rows = Value::list();
    for (const TrackShape& track : geometry_.tracks()) {
      rows.push(track_row(track).set("length", track_bytes(track).size()).set("unusual", Value::list(oddities(track))));
    }
    return rows;
  }

  Findings findings() const override {
    Findings findings;
    if (file_.size() < end())
      findings.add(code::cut_off, {}, "the image ends {} early", counted(end() - file_.size(), "byte"));
    note_trailing_bytes(ByteView(file_).clip(end()), findings);
    return findings;
  }

  Losses extras() const override {
    Losses losses;
    for (const TrackShape& track : geometry_.tracks()) {
      const std::vector<std::string> odd = oddities(track);
      if (!odd.empty()) losses.push_back({str("track {}: not standard: {}", track.number, join(odd, ", "))});
    }
    lose_trailing_bytes(ByteView(file_).clip(end()), losses);
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept{{"the bytes after the last track", ByteView(file_).clip(end())}};
    for (const TrackShape& track : geometry_.tracks())
      kept.push_back({str("track {}", track.number), track_bytes(track), track.number});
    return kept;
  }

 private:
  std::size_t position_of(const TrackShape& track) const { return track.side * header_.tracks + track.cylinder; }

  /// Copies that differ are a copy protection, which no write could keep.
  bool has_rival_copy(Address at) const {
    const TrackShape& track = *geometry_.track(at.track);
    const std::vector<mfm::SectorField>& fields = tracks_[position_of(track)];
    return std::any_of(fields.begin(), fields.end(), [&](const mfm::SectorField& copy) {
      return copy.number == at.sector && !same(track_bytes(track).sub(copy.data_at, copy.size), read(at));
    });
  }

  std::size_t end() const { return OricHeader::size + tracks_.size() * mfm::track_size; }

  std::size_t track_offset(const TrackShape& track) const {
    const int position = header_.third == side_after_side ? track.side * header_.tracks + track.cylinder
                                                          : track.cylinder * header_.sides + track.side;
    return OricHeader::size + position * mfm::track_size;
  }
  ByteView track_bytes(const TrackShape& track) const {
    return ByteView(file_).clip(track_offset(track), mfm::track_size);
  }

  int usual_sector_count() const {
    std::map<std::size_t, int> votes{{0, 0}};
    for (const auto& fields : tracks_) votes[fields.size()] += fields.empty() ? 0 : 1;
    const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
    return static_cast<int>(std::max_element(votes.begin(), votes.end(), fewer)->first);
  }

  /// A track spans the usual sector numbers, so that a lost one shows, and any others that it holds.
  void add_track(int position, int usual) {
    const std::vector<mfm::SectorField>& fields = tracks_[position];
    int first = 1;
    int last = usual;
    for (const mfm::SectorField& field : fields) {
      first = std::min(first, field.number);
      last = std::max(last, field.number);
    }
    const int side = position / header_.tracks;
    const int cylinder = position % header_.tracks;
    geometry_.add_track({cylinder + side * oric_second_side, side, cylinder, first, last - first + 1});
    fields_.resize(geometry_.sector_count());
    const TrackShape& shape = geometry_.tracks().back();
    for (const mfm::SectorField& field : fields) {
      const mfm::SectorField*& chosen = fields_[geometry_.index({shape.number, field.number})];
      const auto clean = [&](const mfm::SectorField& f) { return mfm::crcs_match(track_bytes(shape), f); };
      if (chosen == nullptr || (!clean(*chosen) && clean(field))) chosen = &field;
    }
  }

  std::vector<std::string> oddities(const TrackShape& track) const {
    const std::vector<mfm::SectorField>& fields = tracks_[position_of(track)];
    std::vector<std::string> found;
    const auto note = [&](std::string_view what, auto test) {
      const auto count = std::count_if(fields.begin(), fields.end(), test);
      if (count > 0) found.push_back(counted(count, "sector").append(what));
    };
    using Field = const mfm::SectorField&;
    note(" duplicated", [&](Field f) { return fields_[geometry_.index({track.number, f.number})] != &f; });
    note(" with another track's ID", [&](Field f) { return f.cylinder != track.cylinder; });
    note(" marked deleted", [](Field f) { return f.deleted; });
    return found;
  }

  Bytes file_;
  OricHeader header_;
  Geometry geometry_{drive_named("Microdisc")};
  std::vector<std::vector<mfm::SectorField>> tracks_;
  std::vector<const mfm::SectorField*> fields_;  // by sector index
};

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& /*source*/) {
  return std::make_unique<MfmDisk>(file.take());
}

Bytes build(const DiskPlan& plan, const Source& /*source*/) {
  Bytes file = OricHeader{plan.geometry.sides(), plan.geometry.cylinders(), side_after_side}.bytes(signature);
  for (const TrackShape& shape : plan.geometry.tracks()) {
    if (shape.sectors > mfm::most_sectors) {
      fail("an MFM track holds at most {} sectors, but this disk has {}", mfm::most_sectors, shape.sectors);
    }
    const int first = 1 + shape.cylinder * plan.skew % shape.sectors;
    Bytes track = mfm::format_track(shape.cylinder, shape.side, shape.sectors, first);
    for (const mfm::SectorField& field : mfm::scan_track(track)) {
      if (plan.has({shape.number, field.number}))
        mfm::patch_sector(track, field, plan.sector({shape.number, field.number}));
    }
    append(file, track);
  }
  return file;
}

}  // namespace shoebox::oric_mfm
