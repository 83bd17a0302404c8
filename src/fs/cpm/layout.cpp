#include "fs/cpm/layout.hpp"

namespace shoebox::cpm {

namespace {

constexpr int side_tracks = 35;
constexpr int header_track = 18;
constexpr Byte last_special_entry = 0x21;  // labels, passwords and time stamps

/// The C128's 5.25-inch disks step by five, and leave out the boot sector, its follower and the header on each side.
Layout c128_layout(const Geometry& geometry, int sides) {
  Layout layout{{}, 4 * static_cast<std::size_t>(sides)};
  for (int track = 1; track <= sides * side_tracks; ++track) {
    const int on_side = (track - 1) % side_tracks + 1;
    const int skipped = on_side == 1 ? 2 : on_side == header_track ? 1 : 0;
    for (int i = skipped; i < geometry.sectors_on(track); ++i)
      layout.sectors.push_back({track, 5 * i % geometry.sectors_on(track)});
  }
  return layout;
}

Layout c64_layout() {
  Layout layout{{}, 4};
  for (int track = 3; track <= side_tracks; ++track) {
    for (int sector = 0; sector < 17 && track != header_track; ++sector) layout.sectors.push_back({track, sector});
  }
  return layout;
}

Layout layout_of_a_1581(const Drive& drive) {
  Layout layout{Geometry::of(drive).addresses(), 8};
  std::erase_if(layout.sectors, [&](Address at) { return at.track == drive.dos.header.track && at.sector < 20; });
  return layout;
}

bool is_entry(ByteView entry) {
  const ByteView name = entry.sub(1, 11);
  const auto is_printable = [](Byte c) { return (c & 0x7F) >= ' '; };
  return entry[0] == unused || (entry[0] <= last_special_entry &&
                                (entry[0] > last_user || std::all_of(name.begin(), name.end(), is_printable)));
}

}  // namespace

std::vector<Address> Layout::block(std::size_t number) const {
  const auto first = sectors.begin() + static_cast<std::ptrdiff_t>(number * block_sectors);
  return {first, first + static_cast<std::ptrdiff_t>(block_sectors)};
}

Bytes Layout::directory(const Disk& disk) const {
  Bytes bytes;
  for (std::size_t i = 0; i < 2 * block_sectors; ++i) append(bytes, disk.sector(sectors[i]));
  return bytes;
}

std::optional<Layout> Layout::of(const Disk& disk) {
  const Drive& drive = disk.geometry().drive();
  if (drive.family != Family::commodore || drive.encoding == Encoding::none || !disk.mentions(drive.dos.header, "CP/M"))
    return std::nullopt;

  const Sector boot = disk.sector({1, 0});
  const bool is_c64 = disk.mentions(drive.dos.header, "CP/M DISK") && !ByteView(boot).has(0, "CBM");
  const Layout layout = drive.encoding == Encoding::mfm ? layout_of_a_1581(drive)
                        : is_c64                        ? c64_layout()
                                 : c128_layout(disk.geometry(), drive.sides == 2 && boot.back() == 0xFF ? 2 : 1);

  const Bytes entries = layout.directory(disk);
  std::size_t sound = 0;
  for (std::size_t at = 0; at < entries.size(); at += entry_size)
    sound += is_entry(ByteView(entries).sub(at, entry_size)) ? 1 : 0;
  return 4 * sound * entry_size >= 3 * entries.size() ? std::optional(layout) : std::nullopt;
}

std::vector<Address> volume_sectors(const Disk& disk) {
  return Layout::of(disk).value_or(Layout()).sectors;
}

bool holds(const Disk& disk, Address at) {
  const std::vector<Address> sectors = volume_sectors(disk);
  return std::find(sectors.begin(), sectors.end(), at) != sectors.end();
}

}  // namespace shoebox::cpm
