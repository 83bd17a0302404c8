#include "image/dxx.hpp"

#include "image/flat_disk.hpp"

namespace shoebox::dxx {
namespace {

/// Enough of each drive's header sector to recognise an image of an odd size.
struct HeaderSigns {
  std::size_t offset;
  Byte link_track;
  Byte version;
  std::size_t dos_type_at;
  std::string_view dos_type;
};

constexpr HeaderSigns signs_1541{0x16500, 18, 'A', 0xA5, "2A"};
constexpr HeaderSigns signs_8050{0x44E00, 38, 'C', 0x1B, "2C"};
constexpr std::array<HeaderSigns, 5> header_signs{
    {signs_1541, signs_1541, {0x61800, 40, 'D', 0x19, "3D"}, signs_8050, signs_8050}};

constexpr std::size_t double_sided_flag_at = 0x16503;
constexpr std::size_t second_8x50_bam_at = 0x43400;
constexpr std::size_t most_padding = 16384;

std::size_t sector_count(Mechanism mechanism, int tracks) {
  const CommodoreMedium& medium = commodore_medium(mechanism);
  int count = 0;
  int done = 0;
  for (const CommodoreMedium::Zone& zone : medium.zones) {
    const int last = std::max(done, std::min(zone.last_track, tracks / medium.sides));
    count += (last - done) * zone.sectors;
    done = last;
  }
  return static_cast<std::size_t>(count) * medium.sides;
}

std::optional<Shape> exact_shape(std::size_t size, Mechanism mechanism) {
  if (size % sector_size != 0 && size % (sector_size + 1) != 0) return std::nullopt;
  const CommodoreMedium& medium = commodore_medium(mechanism);
  for (int tracks = medium.usual_tracks; tracks <= medium.most_tracks; ++tracks) {
    const std::size_t count = sector_count(mechanism, tracks);
    if (size == count * sector_size || size == count * (sector_size + 1))
      return Shape{tracks, size > count * sector_size};
  }
  return std::nullopt;
}

bool has_header(ByteView file, Mechanism mechanism) {
  const HeaderSigns& signs = header_signs.at(static_cast<std::size_t>(mechanism));
  const ByteView header = file.clip(signs.offset, sector_size);
  if (header.size() < sector_size) return false;
  const int votes = int{header[0] == signs.link_track} + int{header[2] == signs.version} +
                    int{header.has(signs.dos_type_at, signs.dos_type)};
  return votes >= 2;
}

/// Whether an image of an odd size has the number of sides that this mechanism has.
bool sides_fit(ByteView file, Mechanism mechanism) {
  const auto longer_than = [&](Mechanism one_side) {
    return file.size() >
           sector_count(one_side, commodore_medium(one_side).most_tracks) * (sector_size + 1) + most_padding;
  };
  const bool two_sides = commodore_medium(mechanism).sides == 2;
  if (mechanism == Mechanism::cbm1541 || mechanism == Mechanism::cbm1571) {
    const bool flagged = (file[double_sided_flag_at] & 0x80) != 0;
    const std::size_t one_side = sector_count(Mechanism::cbm1541, 35) * (sector_size + 1);
    const bool second_side = longer_than(Mechanism::cbm1541) && !file.clip(one_side).uniform();
    return two_sides == (second_side || (flagged && file.size() > one_side + most_padding));
  }
  if (mechanism == Mechanism::cbm1581) return true;
  return two_sides == (longer_than(Mechanism::cbm8050) || file[second_8x50_bam_at] == signs_8050.link_track);
}

bool looks_like_error_table(ByteView bytes) {
  const auto good = std::count(bytes.begin(), bytes.end(), error_byte(Status::good));
  const auto undefined = [](Byte code) { return code > static_cast<Byte>(Status::wrong_id); };
  return static_cast<std::size_t>(good) * 2 > bytes.size() && std::none_of(bytes.begin(), bytes.end(), undefined);
}

}  // namespace

Match probe(ByteView file, Mechanism mechanism) {
  const bool header = has_header(file, mechanism);
  if (exact_shape(file.size(), mechanism)) return header ? Match::size_and_structure : Match::size_only;
  const bool in_reach =
      file.size() < 2 * sector_size * sector_count(mechanism, commodore_medium(mechanism).most_tracks);
  return header && in_reach && sides_fit(file, mechanism) ? Match::structure : Match::none;
}

Shape shape_of(ByteView body, Mechanism mechanism) {
  if (const auto exact = exact_shape(body.size(), mechanism)) return *exact;
  const CommodoreMedium& medium = commodore_medium(mechanism);
  const int forty = std::clamp(40, medium.usual_tracks, medium.most_tracks);
  for (const int tracks : {medium.usual_tracks, forty, medium.most_tracks}) {
    const std::size_t count = sector_count(mechanism, tracks);
    const ByteView rest = body.clip(count * sector_size);
    const auto is_no_track = [](ByteView bytes) { return bytes.uniform() || bytes.size() < 4 * sector_size; };
    const bool table = looks_like_error_table(rest.clip(0, count)) && is_no_track(rest.clip(count));
    if (table || is_no_track(rest)) return {tracks, table};
  }
  return {medium.most_tracks, false};
}

std::unique_ptr<Disk> open(Blob file, Mechanism mechanism) {
  const Shape shape = shape_of(file.view(), mechanism);
  return std::make_unique<FlatDisk>(std::move(file), 0, Geometry::commodore(mechanism, shape.tracks),
                                    shape.has_error_table);
}

Bytes build(const DiskPlan& plan) {
  Bytes file = flat_sectors(plan);
  append(file, error_table(plan));
  return file;
}

}  // namespace shoebox::dxx
