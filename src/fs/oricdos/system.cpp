#include "fs/oricdos/system.hpp"

#include "text/name.hpp"

namespace shoebox::oricdos {
namespace {

constexpr Address first_directory_page{0, 4};
constexpr std::size_t second_side_tracks_at = 4;
constexpr std::size_t drive_table_size = 8;

constexpr int interleave = 3;

/// The system sector of a disk with no free list and an empty directory.
System empty_system(const Geometry& geometry) {
  System system;
  put_padded(system.bytes, drive_table_size, sector_size - drive_table_size, {}, ' ');
  system.bytes[0] = static_cast<Byte>(geometry.cylinders());
  system.bytes[second_side_tracks_at] = geometry.sides() == 2 ? system.bytes[0] : 0;
  system.set_free_head({});
  put_pointer(system.bytes, System::directory_at, first_directory_page);
  return system;
}

}  // namespace

void System::set_counts(int free, int used) {
  put_le16(bytes, free_count_at, std::max(free, 0));
  put_le16(bytes, used_count_at, std::max(used, 0));
}

OricDrives System::drives() const {
  OricDrives all;
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = {bytes[i], bytes[i] == 0 ? 0 : bytes[second_sides_at + i] == 0 ? 1 : 2};
  return all;
}

void System::change(const Settings& settings) {
  if (const auto rate = settings.number("step_rate", 0, 255)) bytes[step_rate_at] = static_cast<Byte>(*rate);
  if (const auto all = typed_drives(settings)) {
    for (std::size_t i = 0; i < all->size(); ++i) {
      bytes[i] = static_cast<Byte>((*all)[i].tracks);
      bytes[second_sides_at + i] = (*all)[i].sides == 2 ? bytes[i] : 0;
    }
  }
  if (const auto typed = typed_field(settings, "label", Charset::ascii, label_size))
    put_padded(bytes, label_at, label_size, *typed, ' ');
}

std::vector<Address> format_order(const Geometry& geometry) {
  std::vector<Address> order;
  for (int cylinder = 0; cylinder < geometry.cylinders(); ++cylinder) {
    for (int turn = 0; turn < geometry.sides(); ++turn) {
      const int track = cylinder + (geometry.sides() == 2 ? (cylinder + turn) % 2 * oric_second_side : 0);
      const int count = geometry.sectors_on(track);
      const int step = count % interleave == 0 ? 1 : interleave;  // the step must reach every sector
      for (int j = 0; j < count; ++j)
        order.push_back(geometry.track(track)->address((interleave * cylinder + step * j) % count));
    }
  }
  return order;
}

Address link_blocks(Disk& disk, const std::vector<Address>& blocks, Address rest) {
  for (std::size_t i = blocks.size(); i > 0; --i) {
    disk.edit(blocks[i - 1], [&](Sector& block) { put_address(block, 0, rest); });
    rest = blocks[i - 1];
  }
  return rest;
}

DiskPlan plan_disk(const Drive& /*drive*/, const Settings& settings) {
  return {Geometry::oric(settings.number("sides", 1, 2).value_or(2), settings.number("tracks", 2, 82).value_or(40),
                         settings.number("sectors", 16, 19).value_or(16))};
}

void write_empty_system(Disk& disk, const Settings& settings) {
  std::vector<Address> free = format_order(disk.geometry());
  std::erase_if(free, [](Address at) { return at == system_sector || at == first_directory_page; });
  Sector fill{};
  fill.fill(free_fill);
  for (const Address at : free) disk.store(at, fill);
  System system = empty_system(disk.geometry());
  system.set_free_head(link_blocks(disk, free));
  system.set_counts(static_cast<int>(free.size()), 0);
  system.change(settings);
  system.store(disk);
}

bool refound_disk(const std::shared_ptr<Disk>& disk) {
  if (!disk->readable(system_sector) || !disk->readable(first_directory_page)) return false;
  std::vector<Address> free = format_order(disk->geometry());
  std::erase_if(free, [&](Address at) {
    return at == system_sector || at == first_directory_page || !disk->writable(at) ||
           !disk->read(at).clip(2).all(free_fill);
  });

  System system = empty_system(disk->geometry());
  system.set_free_head(link_blocks(*disk, free));
  system.set_counts(static_cast<int>(free.size()), 0);
  disk->write(system_sector, system.bytes);
  disk->write(first_directory_page, Sector{});
  return true;
}

}  // namespace shoebox::oricdos
