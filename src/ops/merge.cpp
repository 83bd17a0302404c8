#include "ops/merge.hpp"

#include "image/dump/mfm_layout.hpp"
#include "media/recovery.hpp"
#include "ops/create.hpp"
#include "ops/disk_losses.hpp"

namespace shoebox {

namespace {

using Origin = Merged::Origin;

Recovered reading_of(const Disk& disk, Address at) {
  if (!disk.geometry().has(at)) return {Status::absent};
  // A wrong CRC is usable, but loses to a right one.
  return {disk.status(at), disk.read(at).bytes(), disk.mended(at) || disk.status(at) == Status::wrong_crc};
}

/// A few sound sectors may differ by a checksum's chance. More mean another disk, or this one after a change.
void require_same_disk(const Medium& first, const Medium& other) {
  const Disk& a = first.sectors();
  const Disk& b = other.sectors();
  if (!b.stranger().empty()) fail("{} holds {}", other.source().name, other.foreign_content());
  if (a.geometry().drive() != b.geometry().drive())
    fail("these are different disks: {} is a {}'s, and {} a {}'s", first.source().name, a.geometry().drive().name,
         other.source().name, b.geometry().drive().name);

  std::size_t compared = 0;
  std::size_t differing = 0;
  for (const Address at : a.geometry().addresses()) {
    if (!a.usable(at) || !b.usable(at) || (is_blank(a.read(at)) && is_blank(b.read(at)))) continue;
    ++compared;
    differing += same(a.read(at), b.read(at)) ? 0 : 1;
  }
  const bool has_labels = first.has_volume() && other.has_volume() && !first.root()->list().findings.damage() &&
                          !other.root()->list().findings.damage();
  if (differing * 20 > compared || (has_labels && first.root()->list().label != other.root()->list().label))
    fail("{} and {} are different disks: {} of the {} sectors with data in both differ", first.source().name,
         other.source().name, differing, compared);
}

class MergedDisk final : public Disk {
 public:
  explicit MergedDisk(const std::vector<Medium>& reads)
      : reads_(reads), geometry_(reads[0].sectors().formatted_geometry()) {
    for (const Medium& read : reads) {
      Geometry geometry = read.sectors().formatted_geometry();
      if (geometry.sector_count() > geometry_.sector_count()) geometry_ = std::move(geometry);
    }
    for (const Address at : geometry_.addresses()) sectors_.push_back(choose(at));
  }

  const Geometry& geometry() const override { return geometry_; }
  ByteView read(Address at) const override { return sectors_[geometry_.index(at)].data; }
  Status status(Address at) const override { return sectors_[geometry_.index(at)].status; }
  bool mended(Address at) const override {
    return sectors_[geometry_.index(at)].mended && status(at) != Status::wrong_crc;
  }
  Bytes save() const override { fail("a merged disk has no container yet"); }
  void describe(Value& facts) const override { describe_shape(facts); }

  std::vector<Origin> origins;
  std::vector<Address> contested;

 private:
  Recovered choose(Address at) {
    std::vector<Recovered> readings;
    readings.reserve(reads_.size());
    for (const Medium& read : reads_) readings.push_back(reading_of(read.sectors(), at));

    std::size_t best = 0;
    std::set<Bytes> sound;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      const auto agrees = [&](const Recovered& other) {
        return other.data == readings[i].data && is_bad(other.status) == is_bad(readings[i].status);
      };
      readings[i].witnesses = static_cast<int>(std::count_if(readings.begin(), readings.end(), agrees));
      if (readings[i].beats(readings[best])) best = i;
      if (!is_bad(readings[i].status) && readings[i].status != Status::wrong_crc) sound.insert(readings[i].data);
    }
    if (sound.size() > 1) contested.push_back(at);

    const auto voted = is_bad(readings[best].status) ? vote_on(at) : std::nullopt;
    origins.push_back({at,
                       voted                           ? Origin::Kind::vote
                       : is_bad(readings[best].status) ? Origin::Kind::lost
                                                       : Origin::Kind::read,
                       best});
    return voted.value_or(readings[best]);
  }

  /// A sector image has a vote on the bytes, but only a recording has the checksum that can bear the result out.
  std::optional<Recovered> vote_on(Address at) const {
    const bool is_gcr = geometry_.drive().encoding == Encoding::gcr;
    const Coding& coding = is_gcr ? gcr_coding : mfm_coding;
    const auto [id, offset] =
        is_gcr ? std::pair(SectorId{}, std::size_t{0}) : MfmLayout::of(geometry_.drive()).id_of(at);

    std::vector<Cells> copies;
    std::size_t recorded = 0;
    for (const Medium& read : reads_) {
      const Disk& disk = read.sectors();
      if (!disk.geometry().has(at) || disk.status(at) == Status::wrong_id) continue;
      const std::vector<Cells> evidence = disk.evidence(at);
      copies.insert(copies.end(), evidence.begin(), evidence.end());
      recorded += evidence.size();
      if (evidence.empty() && id.size == sector_size && disk.readable(at) && !is_blank(disk.read(at)))
        copies.push_back(Cells{coding.write(disk.read(at))}.slice(0, (1 + sector_size) * coding.symbol_cells));
    }

    std::optional<Recovered> voted = recorded > 0 && copies.size() > 1 ? mend(coding, copies, id.size) : std::nullopt;
    if (voted) voted->data = ByteView(voted->data).sub(offset, sector_size).bytes();
    return voted;
  }

  void replace(Address /*at*/, ByteView /*data*/, Write /*extent*/) override { fail("a merged disk is not edited"); }

  const std::vector<Medium>& reads_;
  Geometry geometry_;
  std::vector<Recovered> sectors_;
};

/// The result is made of sectors, so what else the reads hold stays in them alone.
void note_what_stays(const std::vector<Medium>& reads, Findings& findings) {
  for (const Medium& read : reads) {
    const Losses extras = read.has_tracks() ? read.tracks().irregular_tracks() : read.storage().extras();
    if (!extras.empty())
      findings.add(code::caution, {}, "only sectors are merged, so keep {} for the rest, such as {}",
                   read.source().name, extras[0].what);
  }
}

}  // namespace

Merged merge(const std::vector<Medium>& reads, const Source& target, const Settings& settings) {
  const Format& format = target_format(settings, target.name);
  settings.refuse_unused("a merge");
  for (std::size_t i = 0; i < reads.size(); ++i) {
    for (std::size_t earlier = 0; earlier <= i; ++earlier) require_same_disk(reads[earlier], reads[i]);
  }

  const MergedDisk disk(reads);
  const Drive& drive = disk.geometry().drive();
  if (!format.takes(drive)) fail("a {} cannot hold the sectors of a {} disk", format.name, drive.name);
  DiskPlan plan{
      drive.has_fixed_shape() ? disk.geometry() : disk.geometry().regular(usual_sector_count(disk)), &disk, {'0', '0'}};
  if (drive.encoding == Encoding::gcr)
    plan.id = ByteView(disk.sector(drive.dos.header)).sub(drive.dos.label_at + 18, 2).bytes();

  Merged merged{{format.disk.build(plan, target), {}, &format}, disk.origins};
  Outcome& outcome = merged.image.outcome;
  outcome.losses = sector_losses(disk, Medium::open(merged.image.bytes, target, &format).sectors());
  report_bad_sectors(disk, outcome.findings);
  note_what_stays(reads, outcome.findings);
  if (!disk.contested.empty()) {
    outcome.findings.add(code::rival_copies, Where{}.at(disk.contested[0]),
                         "{} with sound copies that differ, the first at {}; the commonest is taken, or else the first",
                         counted(disk.contested.size(), "sector"), disk.contested[0].text());
  }
  return merged;
}

}  // namespace shoebox
