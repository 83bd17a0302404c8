// The disk in a dump. Its tracks are decoded side by side when it is opened, and only their sectors are kept.
#include "base/codes.hpp"
#include "image/dump/assembly.hpp"

namespace shoebox {

namespace {

constexpr int first_track_of_side_1 = 36;

/// The turns that a dump's tracks gave, for a target that keeps tracks.
class Turns final : public TrackDisk {
 public:
  Turns(std::map<TrackPlace, RawTrack> tracks, const Services& services)
      : TrackDisk(services), tracks_(std::move(tracks)) {
    settle_geometry();
  }

  std::vector<TrackPlace> places() const override {
    std::vector<TrackPlace> all;
    all.reserve(tracks_.size());
    for (const auto& [place, track] : tracks_) all.push_back(place);
    return all;
  }

  RawTrack raw_track(TrackPlace place) const override {
    return tracks_.contains(place) ? tracks_.at(place) : RawTrack();
  }
  Bytes save() const override { fail("the turns of a dump are no file"); }
  void describe(Value& facts) const override { describe_shape(facts); }

 private:
  std::map<TrackPlace, RawTrack> tracks_;
};

/// Reads a dump's tracks. One that is damaged in the file is a finding, and hides no other.
class Reader {
 public:
  Reader(const Dump& dump, const Services& services) : dump_(dump), services_(services), places_(dump.places()) {}

  /// How many headers a few tracks of one head show, of those that `counts`. It stops once there are plenty.
  template <typename Counts>
  std::size_t headers(const Coding& coding, int head, bool backwards, Counts counts) const {
    std::size_t total = 0;
    for (const HeadPlace place : samples(head)) {
      for (const Passing& passing : glance_at(coding, read(place, backwards)).sectors)
        total += passing.id && passing.header == Status::good && counts(*passing.id) ? 1 : 0;
      if (total > 3) break;
    }
    return total;
  }

  std::size_t headers(const Coding& coding, int head, bool backwards = false) const {
    return headers(coding, head, backwards, [](const SectorId&) { return true; });
  }

  RecoveredTracks recover(const Coding& coding, std::optional<int> head, bool backwards, Findings& findings) const {
    std::vector<HeadPlace> wanted = places_;
    std::erase_if(wanted, [&](HeadPlace place) { return head && place.head != head; });
    std::vector<RecoveredTrack> tracks(wanted.size());
    std::vector<std::string> faults(wanted.size());
    services_.for_each(
        wanted.size(),
        [&](std::size_t i) { tracks[i] = recover_track(coding, read(wanted[i], backwards, &faults[i])); }, "decoding");

    RecoveredTracks all;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!faults[i].empty())
        findings.add(code::bad_track, {}, "cylinder {} of head {}: {}", wanted[i].step, wanted[i].head, faults[i]);
      if (faults[i].empty()) all[{backwards ? 0 : wanted[i].head, wanted[i].step}] = std::move(tracks[i]);
    }
    return all;
  }

  /// What a disk is that has no Commodore or Oric sectors.
  std::string stranger() const {
    Coding high_density = mfm_coding;
    high_density.limits = {2, 0.78F, 1.15F};
    if (headers(high_density, 0) > 0) return "a PC disk of high density";

    for (const HeadPlace place : samples(0)) {
      if (glance_at(mfm_coding, read(place, false)).strangers.size() > 2) return "an Amiga disk";
    }
    return "";
  }

 private:
  /// The directory's tracks are likeliest to be standard, at either step; then all round the disk.
  std::vector<HeadPlace> samples(int head) const {
    std::vector<HeadPlace> own = places_;
    std::erase_if(own, [&](HeadPlace place) { return place.head != head; });
    std::vector<HeadPlace> chosen;
    for (const std::size_t step : {34, 17, 0, 20, 8, 29}) {
      if (!own.empty()) chosen.push_back(own[step % own.size()]);
    }
    return chosen;
  }

  Recording read(HeadPlace place, bool backwards, std::string* fault = nullptr) const {
    try {
      Recording recording = dump_.read(place);
      const Flux* const flux = std::get_if<Flux>(&recording);
      return backwards && flux != nullptr ? flux->reversed() : std::move(recording);
    } catch (const Error& error) {
      if (fault != nullptr) *fault = error.what();
      return Flux();
    }
  }

  const Dump& dump_;
  const Services& services_;
  std::vector<HeadPlace> places_;
};

/// Head 1 of a 1541 disk may hold a second disk, recorded backwards. The two are never mixed.
Assembly read_gcr(const Reader& reader, const Dump& dump, bool turned) {
  const bool forwards = reader.headers(gcr_coding, 1, false) > 0;
  const bool flippy = !forwards && reader.headers(gcr_coding, 1, true) > 0;
  const bool is_1571 = forwards && reader.headers(gcr_coding, 1, false, [](const SectorId& id) {
    return id.track >= first_track_of_side_1;
  }) > 0;
  if (turned && !flippy && (!forwards || is_1571)) fail("the dump holds no second disk");

  Findings findings;
  RecoveredTracks tracks = reader.recover(gcr_coding,
                                          turned     ? std::optional(1)
                                          : forwards ? std::nullopt
                                                     : std::optional(0),
                                          turned && flippy, findings);
  if (turned && forwards) {
    RecoveredTracks moved;
    for (auto& [place, track] : tracks) moved[{0, place.step}] = std::move(track);
    tracks = std::move(moved);
  }

  Assembly disk = assemble_gcr(std::move(tracks), dump, turned);
  disk.findings.add(findings);
  if (flippy && !turned)
    disk.findings.add(code::remark, {}, "the dump holds a second disk on its back, which --side 2 reads");
  return disk;
}

Assembly read_dump(const Dump& dump, const Source& source) {
  const Reader reader(dump, source.services);
  const bool turned = source.options.number("side", 1, 2) == 2;
  if (turned || reader.headers(gcr_coding, 0) > 1) return read_gcr(reader, dump, turned);

  if (reader.headers(mfm_coding, 0) + reader.headers(mfm_coding, 1) > 0) {
    Findings findings;
    Assembly disk = assemble_mfm(reader.recover(mfm_coding, std::nullopt, false, findings));
    disk.findings.add(findings);
    return disk;
  }
  if (std::string stranger = reader.stranger(); !stranger.empty()) return {.stranger = std::move(stranger)};
  return read_gcr(reader, dump, false);
}

class DumpDisk final : public Disk {
 public:
  DumpDisk(std::shared_ptr<const Dump> dump, const Source& source)
      : dump_(std::move(dump)), disk_(read_dump(*dump_, source)) {
    disk_.sectors.resize(disk_.geometry.sector_count(), {Status::absent});
    if (geometry().drive().encoding == Encoding::gcr && disk_.stranger.empty())
      turns_.emplace(std::move(disk_.tracks), source.services);
  }

  const Geometry& geometry() const override { return disk_.geometry; }
  ByteView read(Address at) const override { return sector_at(at).data; }
  Status status(Address at) const override { return sector_at(at).status; }
  bool mended(Address at) const override { return sector_at(at).mended; }
  bool writable(Address /*at*/) const override { return false; }
  const TrackDisk* tracks() const override { return turns_ ? &*turns_ : nullptr; }
  std::string stranger() const override { return disk_.stranger; }
  std::vector<Cells> evidence(Address at) const override { return sector_at(at).evidence; }
  Bytes save() const override { return dump_->save(); }

  void describe(Value& facts) const override {
    if (disk_.stranger.empty()) {
      describe_shape(facts);
      facts.set("mended_sectors", where(&Recovered::mended).size()).set("steps_per_track", disk_.steps);
    }
    dump_->describe(facts);
  }

  Value describe_tracks() const override {
    Value rows = Value::list();
    for (const TrackShape& track : geometry().tracks()) {
      const std::string layout = turns_ ? turns_->layout_of(TrackPlace::of(track)) : "";
      rows.push(track_row(track).set("unusual", layout.empty() ? Value::list() : Value::list({layout})));
    }
    return rows;
  }

  Findings findings() const override {
    Findings findings = dump_->findings();
    findings.add(disk_.findings);
    if (const std::vector<Address> rivals = where(&Recovered::contested); !rivals.empty()) {
      findings.add(code::rival_copies, Where{}.at(rivals[0]),
                   "{} with sound copies that differ, the first at {}; the commonest is taken",
                   counted(rivals.size(), "sector"), rivals[0].text());
    }
    return findings;
  }

  Losses extras() const override { return turns_ ? turns_->extras() : disk_.extras; }

 private:
  const Recovered& sector_at(Address at) const { return disk_.sectors[geometry().index(at)]; }

  std::vector<Address> where(bool Recovered::* flag) const {
    std::vector<Address> found = geometry().addresses();
    std::erase_if(found, [&](Address at) { return !(sector_at(at).*flag); });
    return found;
  }

  void replace(Address /*at*/, ByteView /*data*/, Write /*extent*/) override {
    fail("a dump is never edited; `shoebox convert` makes a copy that can be");
  }

  std::shared_ptr<const Dump> dump_;
  Assembly disk_;
  std::optional<Turns> turns_;
};

}  // namespace

std::unique_ptr<Disk> open_dump(std::shared_ptr<const Dump> dump, const Source& source) {
  return std::make_unique<DumpDisk>(std::move(dump), source);
}

}  // namespace shoebox
