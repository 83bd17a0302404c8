// Where CP/M keeps its volume on a Commodore disk.
#pragma once

#include "image/disk.hpp"

namespace shoebox::cpm {

inline constexpr std::size_t entry_size = 32;
inline constexpr Byte unused = 0xE5;
inline constexpr int last_user = 15;

struct Layout {
  std::vector<Address> sectors;  ///< In the volume's order.
  std::size_t block_sectors = 0;

  std::size_t block_count() const { return sectors.size() / block_sectors; }
  std::vector<Address> block(std::size_t number) const;
  /// The first two blocks.
  Bytes directory(const Disk& disk) const;

  /// Nothing unless both the header and the directory say CP/M.
  static std::optional<Layout> of(const Disk& disk);
};

/// Empty if the disk has no CP/M volume.
std::vector<Address> volume_sectors(const Disk& disk);
bool holds(const Disk& disk, Address at);

}  // namespace shoebox::cpm
