// The directory: a chain of sectors with eight 32-byte slots each.
#pragma once

#include "fs/cbmdos/dos.hpp"
#include "machine/commodore/entry.hpp"

namespace shoebox::cbmdos {

inline constexpr std::size_t slot_size = 32;

struct Slot : CommodoreEntry {
  Address page;
  std::size_t offset = 0;

  static Slot at(const Disk& disk, Address page, std::size_t offset);
  static Slot of(const Disk& disk, const Entry& entry) { return at(disk, entry.page, entry.slot); }
  /// Leaves the sector's link, which the first slot's first two bytes are.
  void store(Disk& disk) const;
};

/// All eight slots of a sector, empty ones too.
std::vector<Slot> slots_on(const Disk& disk, Address page);

/// Whether more of a sector's live slots could be entries than could not.
bool looks_like_directory(const Dos& dos, Address page);

struct Directory {
  Chain chain;
  std::vector<Slot> slots;  ///< Empty ones too.

  static Directory read(const Dos& dos);
  std::vector<Slot> live() const;
};

/// Whether the disk holds a Commodore directory at all.
bool has_directory(const Dos& dos);

}  // namespace shoebox::cbmdos
