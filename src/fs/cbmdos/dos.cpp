#include "fs/cbmdos/dos.hpp"
#include "fs/cbmdos/schemes.hpp"

#include <bit>

namespace shoebox::cbmdos {
namespace {

constexpr int first_extra_track = 36;
constexpr int last_extra_track = 40;
constexpr std::size_t range_end_at = 5;  // in an 8x50 BAM sector

/// No flag marks a speeder's BAM, so it is known by entries that are consistent and not all zero.
bool holds_extra_bam(const Sector& header, std::size_t at) {
  const ByteView entries = ByteView(header).sub(at, 20);
  for (std::size_t i = 0; i < entries.size(); i += 4) {
    const std::uint32_t bits = entries.le32(i) >> 8;
    if (bits >> 17 != 0 || std::popcount(bits) != entries[i]) return false;
  }
  return !entries.all(0);
}

const ExtraBam* find_extra_bam(const Disk& disk, const Sector& header) {
  if (!takes_extra_bam(disk.geometry().drive()) || disk.geometry().last_track() < last_extra_track) return nullptr;
  const ExtraBam& prologic = extra_bams().back();
  if (header[version_at] == prologic.version && header[prologic.at] <= 17) return &prologic;
  for (const ExtraBam& extra : extra_bams()) {
    if (&extra == &prologic || !holds_extra_bam(header, extra.at)) continue;
    return disk.formatted_geometry().last_track() >= last_extra_track ? &extra : nullptr;
  }
  return nullptr;
}

/// A two-sided image may hold a one-sided disk.
const Drive& drive_that_formatted(const Disk& disk) {
  const Drive& drive = disk.geometry().drive();
  if (drive.one_sided.empty()) return drive;
  const Drive& one_side = drive_named(drive.one_sided);
  if (drive.dos.bam[1].counts_at != 0)
    return (disk.sector(drive.dos.header)[double_sided_at] & double_sided_flag) != 0 ? drive : one_side;

  // Without such a flag, the BAM's own links and ranges tell.
  const Sector second = disk.sector(drive.dos.bam[1].sector);
  const bool ends_early =
      second[0] != drive.dos.bam[2].sector.track && second[range_end_at] == one_side.dos.bam[1].last_track + 1;
  return ends_early ? one_side : drive;
}

/// Only the 1581 takes its directory's first sector from the header.
void follow_header_link(Dos& dos) {
  const Address linked{dos.header.track, dos.disk->sector(dos.header)[1]};
  if (dos.drive->dos.partitions && linked.sector > dos.directory.sector && dos.reaches(linked)) dos.directory = linked;
}

}  // namespace

bool takes_extra_bam(const Drive& drive) {
  return drive.encoding == Encoding::gcr && drive.usual_tracks < last_extra_track &&
         drive.most_tracks >= last_extra_track;
}

const std::array<ExtraBam, 3>& extra_bams() {
  static constexpr std::array<ExtraBam, 3> rows{{
      {"speeddos", 0xC0, 0x90, 'A', "2A"},
      {"dolphin", 0xAC, 0x90, 'A', "2A"},
      {"prologic", 0x90, 0xA4, 'P', "2P"},
  }};
  return rows;
}

Dos Dos::fresh(std::shared_ptr<Disk> disk, const Drive& drive, const ExtraBam* extra) {
  Dos dos{std::move(disk), &drive, extra, drive.dos.header, {drive.dos.header.track, drive.dos.first_directory_sector}};
  std::copy_if(drive.dos.bam.begin(), drive.dos.bam.end(), std::back_inserter(dos.bam),
               [](const BamRun& run) { return run.stride > 0; });
  if (extra != nullptr) dos.bam.push_back({first_extra_track, last_extra_track, drive.dos.header, extra->at, 4});
  lay_out_scheme(dos);
  dos.last_track = dos.bam.back().last_track;
  return dos;
}

Dos Dos::of(std::shared_ptr<Disk> disk) {
  const Drive& drive = drive_that_formatted(*disk);
  const ExtraBam* extra = find_extra_bam(*disk, disk->sector(drive.dos.header));
  Dos dos = fresh(std::move(disk), drive, extra);
  follow_header_link(dos);
  follow_scheme(dos);
  return dos;
}

Dos Dos::partition(int first, int last, bool formatted) const {
  Dos inner = fresh(disk, *drive, nullptr);
  inner.is_partition = true;
  inner.header.track = inner.directory.track = inner.first_track = first;
  inner.last_track = last;
  for (BamRun& run : inner.bam) run.sector.track = first;
  if (formatted) follow_header_link(inner);
  return inner;
}

Dos Dos::folder(Address its_header) const {
  Dos inner = *this;
  inner.parents.push_back(header);
  inner.header = its_header;
  inner.directory = address_at(disk->sector(its_header), 0);
  return inner;
}

Dos Dos::root() const {
  return parents.empty() ? *this : of(disk);
}

std::vector<Address> Dos::system_sectors() const {
  std::vector<Address> sectors{header};
  sectors.insert(sectors.end(), fixed.begin(), fixed.end());
  for (const BamRun& run : bam) {
    if (run.sector != header) sectors.push_back(run.sector);
  }
  return sectors;
}

bool Dos::soft_protected() const {
  const Byte stored = disk->sector(header)[version_at];
  return stored != 0 && stored != version() && scheme() == Scheme::floppy;
}

Chain Dos::walk(Address start, const Accept& accept) const {
  if (!is_partition) return walk_chain(*disk, start, LinkStyle::track_ends, accept);
  return walk_chain(*disk, start, LinkStyle::track_ends,
                    [&](Address at) { return reaches(at) && (!accept || accept(at)); });
}

}  // namespace shoebox::cbmdos
