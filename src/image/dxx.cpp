#include "image/dxx.hpp"

#include "image/flat_disk.hpp"

namespace shoebox::dxx {
namespace {

constexpr std::size_t most_padding = 16384;
constexpr std::size_t native_bam_at = 2 * sector_size;
constexpr std::size_t native_tracks_at = native_bam_at + 8;
constexpr std::size_t native_track_size = 256 * sector_size;

/// The sectors on a disk of this many tracks.
std::size_t sector_count(const Drive& drive, int tracks) {
  int count = 0;
  int done = 0;
  for (const Zone& zone : drive.zones) {
    const int last = std::max(done, std::min(zone.last_track - drive.first_track + 1, tracks / drive.sides));
    count += (last - done) * zone.sectors;
    done = last;
  }
  return static_cast<std::size_t>(count) * drive.sides;
}

/// A sector on the first side, as far as the file has it.
ByteView sector_at(ByteView file, const Drive& drive, Address at) {
  const std::size_t before = sector_count(drive, (at.track - drive.first_track) * drive.sides) / drive.sides;
  return file.clip((before + at.sector) * sector_size, sector_size);
}

std::optional<Shape> exact_shape(std::size_t size, const Drive& drive) {
  if (size % sector_size != 0 && size % (sector_size + 1) != 0) return std::nullopt;
  for (int tracks = drive.usual_tracks; tracks <= drive.most_tracks; ++tracks) {
    const std::size_t count = sector_count(drive, tracks);
    if (size == count * sector_size || size == count * (sector_size + 1))
      return Shape{tracks, size > count * sector_size};
  }
  return std::nullopt;
}

/// Any of the header's three signs may have been changed on purpose, so two will do.
bool has_header(ByteView file, const Drive& drive, int further = 0) {
  constexpr std::size_t dos_type_after_label = 21;
  const DosLayout& dos = drive.dos;
  const ByteView header = sector_at(file, drive, {dos.header.track, dos.header.sector + further});
  if (header.size() < sector_size) return false;
  return int{header[0] == (dos.bam[0].stride > 0 ? dos.bam[0].sector : dos.header).track} +
             int{header[2] == dos.version} + int{header.has(dos.label_at + dos_type_after_label, dos.dos_type)} >=
         2;
}

/// Whether an image of an odd size goes on to the second side of this two-sided drive.
bool has_second_side(ByteView file, const Drive& drive) {
  const Drive& one = drive_named(drive.one_sided);
  const bool too_long = file.size() > sector_count(one, one.most_tracks) * (sector_size + 1) + most_padding;
  if (drive.dos.bam[1].counts_at == 0)
    return too_long || sector_at(file, drive, drive.dos.bam[1].sector)[0] == drive.dos.bam[2].sector.track;

  const std::size_t one_side = sector_count(one, one.usual_tracks) * (sector_size + 1);
  const bool flagged = (sector_at(file, drive, drive.dos.header)[3] & 0x80) != 0;
  return (too_long && !file.clip(one_side).uniform()) || (flagged && file.size() > one_side + most_padding);
}

bool sides_fit(ByteView file, const Drive& drive) {
  if (drive.sides == 2) return has_second_side(file, drive);
  return std::none_of(drives().begin(), drives().end(),
                      [&](const Drive& two) { return two.one_sided == drive.name && has_second_side(file, two); });
}

bool looks_like_error_table(ByteView bytes) {
  const auto good = std::count(bytes.begin(), bytes.end(), error_byte(Status::good));
  const auto undefined = [](Byte code) { return code > static_cast<Byte>(Status::wrong_id); };
  return static_cast<std::size_t>(good) * 2 > bytes.size() && std::none_of(bytes.begin(), bytes.end(), undefined);
}

}  // namespace

Match probe_floppy_of_cmd(ByteView file, const Drive& drive) {
  const bool is_signed =
      sector_at(file, drive, {drive.usual_tracks, cmd_system_sector}).has(cmd_signature_at, cmd_signature);
  return is_signed && exact_shape(file.size(), drive) ? Match::size_and_signature : Match::none;
}

Match probe_native(ByteView file) {
  const bool has_marks =
      file.has(native_bam_at + 2, "H\xB7") && file[sector_size + 2] == 'H' && file.size() > native_tracks_at;
  if (!has_marks || file[native_tracks_at] == 0) return Match::none;
  const std::size_t tracks = pieces(file.size(), native_track_size);
  return tracks == file[native_tracks_at]  ? Match::size_and_signature
         : tracks < file[native_tracks_at] ? Match::structure
                                           : Match::none;
}

std::unique_ptr<Disk> open_native(Blob file) {
  const Drive& drive = drive_named("native");
  const int stated = file.view()[native_tracks_at];  // a blank one has no BAM yet
  const int tracks =
      stated > 0 ? stated : std::clamp<int>(pieces(file.view().size(), native_track_size), 1, drive.most_tracks);
  return std::make_unique<FlatDisk>(std::move(file), 0, Geometry::of(drive, tracks), false);
}

Match probe(ByteView file, const Drive& drive) {
  const bool header = has_header(file, drive);
  if (exact_shape(file.size(), drive)) return header ? Match::size_and_structure : Match::size_only;
  const bool in_reach = file.size() < 2 * sector_size * sector_count(drive, drive.most_tracks);
  return header && in_reach && sides_fit(file, drive) ? Match::structure : Match::none;
}

Shape shape_of(ByteView body, const Drive& drive) {
  if (const auto exact = exact_shape(body.size(), drive)) return *exact;
  const int forty = std::clamp(40, drive.usual_tracks, drive.most_tracks);
  for (const int tracks : {drive.usual_tracks, forty, drive.most_tracks}) {
    const std::size_t count = sector_count(drive, tracks);
    const ByteView rest = body.clip(count * sector_size);
    const auto is_no_track = [](ByteView bytes) { return bytes.uniform() || bytes.size() < 4 * sector_size; };
    const bool table = looks_like_error_table(rest.clip(0, count)) && is_no_track(rest.clip(count));
    if (table || is_no_track(rest)) return {tracks, table};
  }
  return {drive.most_tracks, false};
}

std::unique_ptr<Disk> open(Blob file, const Drive& drive) {
  const Shape shape = shape_of(file.view(), drive);
  const bool swapped = drive.encoding == Encoding::mfm && !has_header(file.view(), drive) &&
                       has_header(file.view(), drive, drive.zones[0].sectors / 2);
  auto disk = std::make_unique<FlatDisk>(std::move(file), 0, Geometry::of(drive, shape.tracks), shape.has_error_table);
  if (swapped) disk->swap_sides();
  return disk;
}

Bytes build(const DiskPlan& plan) {
  Bytes file = flat_sectors(plan);
  append(file, error_table(plan));
  return file;
}

}  // namespace shoebox::dxx
