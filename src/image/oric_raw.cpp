#include "image/oric_raw.hpp"

#include "image/flat_disk.hpp"
#include "image/oric_header.hpp"

namespace shoebox::oric_raw {
namespace {
constexpr std::string_view signature = "ORICDISK";
constexpr std::uint32_t most_sectors = 32;
}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& /*source*/) {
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
