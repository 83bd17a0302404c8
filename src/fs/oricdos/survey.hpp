// OricDOS's directory, the chains that it leads to, and the ownership map that follows from them.
#pragma once

#include "fs/oricdos/system.hpp"
#include "machine/oric/files.hpp"
#include "volume/sector_map.hpp"

namespace shoebox::oricdos {

inline constexpr OricRules rules{"OricDOS", 6, Charset::ascii, "", ItemCoding::oricdos, FileType::array};

inline constexpr std::size_t slots_per_page = 15;
inline constexpr std::size_t live_count_at = 2;  ///< In a directory page.

struct Slot {
  static constexpr std::size_t size = 16;
  static constexpr std::size_t blocks_at = 9;
  static constexpr std::size_t first_at = 11;
  static constexpr std::size_t last_at = 13;
  static constexpr std::size_t status_at = 15;
  static constexpr Byte locked_flag = 0x80;
  static constexpr Byte hidden_flag = 0x40;

  std::array<Byte, size> bytes{};
  Address page;
  std::size_t offset = 0;

  static Slot at(const Disk& disk, Address page, std::size_t offset);

  bool live() const { return bytes[0] != 0; }
  Name name() const { return rules.unpack(bytes); }
  int blocks() const { return ByteView(bytes).le16(blocks_at); }
  Address first() const { return pointer_at(bytes, first_at); }
  Address last() const { return pointer_at(bytes, last_at); }
  bool has(Byte flag) const { return (bytes[status_at] & flag) != 0; }

  void set_blocks(const std::vector<Address>& chain);
  /// Also keeps the page's count of live entries right.
  void store(Disk& disk) const;
};

/// All 15 slots of a page, holes too.
std::vector<Slot> slots_on(const Disk& disk, Address page);
int live_slots(const Disk& disk, Address page);
/// Live slots that could be entries, less those that could not.
int plausibility(const Disk& disk, Address page);

Chain walk_directory(const Disk& disk);
/// A file's chain. One that outruns its entry ends where it meets never-used blocks, or it would swallow the free list.
Chain walk_file(const Disk& disk, const Slot& slot);

struct SurveyedFile {
  Slot slot;
  Chain chain;
  Where where;
  int owner = SectorMap::nobody;
};

struct Survey {
  System system;
  Chain directory;
  Chain free;
  std::vector<SurveyedFile> files;
  SectorMap map;

  static Survey of(const Disk& disk);
  /// The front of the free list that is really free.
  std::vector<Address> safe_free_blocks() const;
  bool free_list_is_sound() const;
  int file_blocks() const;
};

}  // namespace shoebox::oricdos
