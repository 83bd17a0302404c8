#include "image/oric_raw.hpp"

#include "image/flat_disk.hpp"
#include "image/oric_header.hpp"

namespace shoebox::oric_raw {
namespace {
constexpr std::string_view signature = "ORICDISK";
constexpr int jasmin_tracks = 41;
constexpr int jasmin_sectors = 17;
constexpr std::uint32_t most_sectors = 32;
}  // namespace

/// FT-DOS disks also come without any header, and are known by their size and the mark in their bitmap.
static int bare_sides(ByteView file) {
  constexpr std::size_t side_size = sector_size * jasmin_tracks * jasmin_sectors;
  constexpr std::size_t mark_at = sector_size * 20 * jasmin_sectors + 0xF6;
  const bool fits = file.size() == side_size || file.size() == 2 * side_size;
  return fits && !file.has(0, signature) && file[mark_at] == 0x80 ? static_cast<int>(file.size() / side_size) : 0;
}

Match probe(ByteView file) {
  if (bare_sides(file) > 0) return Match::size_and_structure;
  return file.has(0, signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& /*source*/) {
  if (const int sides = bare_sides(file.view()); sides > 0)
    return std::make_unique<FlatDisk>(std::move(file), 0, Geometry::oric(sides, jasmin_tracks, jasmin_sectors), false);

  const OricHeader header = OricHeader::parse(file.view());
  if (header.third < 1 || header.third > most_sectors) {
    fail("the header says {} sectors a track; from 1 to {} are possible", header.third, most_sectors);
  }
  Geometry geometry = Geometry::oric(header.sides, header.tracks, static_cast<int>(header.third));
  return std::make_unique<FlatDisk>(std::move(file), OricHeader::size, std::move(geometry), false);
}

Bytes build(const DiskPlan& plan, const Source& /*source*/) {
  const Geometry& geometry = plan.geometry;
  const auto sectors = static_cast<std::uint32_t>(geometry.sectors_on(0));
  Bytes file = OricHeader{geometry.sides(), geometry.cylinders(), sectors}.bytes(signature);
  append(file, flat_sectors(plan));
  return file;
}

}  // namespace shoebox::oric_raw
