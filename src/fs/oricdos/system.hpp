// OricDOS's system sector, and the free list that starts in it.
#pragma once

#include "machine/oric/drives.hpp"
#include "volume/chain.hpp"

namespace shoebox::oricdos {

inline constexpr Address system_sector{0, 1};
inline constexpr Byte free_fill = 0x40;  ///< What !FORMAT leaves after a free block's link.

/// Pointers in the system sector and in entries have the sector first; links in blocks have the track first.
inline Address pointer_at(ByteView bytes, std::size_t at) {
  return {bytes[at + 1], bytes[at]};
}
inline void put_pointer(std::span<Byte> to, std::size_t at, Address address) {
  put_address(to, at, {address.sector, address.track});
}

struct System {
  static constexpr std::size_t second_sides_at = 4;  ///< After the tracks of each drive's first side.
  static constexpr std::size_t step_rate_at = 8;
  static constexpr std::size_t free_head_at = 0x10;
  static constexpr std::size_t directory_at = 0x12;
  static constexpr std::size_t free_count_at = 0x14;
  static constexpr std::size_t used_count_at = 0x16;
  static constexpr std::size_t label_at = 0x18;
  static constexpr std::size_t label_size = 9;
  static constexpr std::size_t version_at = 0x40;

  Sector bytes{};

  static System read(const Disk& disk) { return {disk.sector(system_sector)}; }
  void store(Disk& disk) const { disk.store(system_sector, bytes, Disk::Write::part); }

  Address free_head() const { return pointer_at(bytes, free_head_at); }
  Address directory() const { return pointer_at(bytes, directory_at); }
  int free_count() const { return ByteView(bytes).le16(free_count_at); }
  int used_count() const { return ByteView(bytes).le16(used_count_at); }
  ByteView label() const { return ByteView(bytes).sub(label_at, label_size).without_trailing(' '); }

  OricDrives drives() const;

  void set_free_head(Address at) { put_pointer(bytes, free_head_at, at); }
  void set_counts(int free, int used);
  void change(const Settings& settings);
};

/// Every sector in the order in which !FORMAT lists the free ones.
std::vector<Address> format_order(const Geometry& geometry);

/// Links the blocks in order and then to `rest`, and returns the first.
Address link_blocks(Disk& disk, const std::vector<Address>& blocks, Address rest = {});

DiskPlan plan_disk(const Drive& drive, const Settings& settings);
/// Writes what !FORMAT does.
void write_empty_system(Disk& disk, const Settings& settings);
bool refound_disk(const std::shared_ptr<Disk>& disk);

}  // namespace shoebox::oricdos
