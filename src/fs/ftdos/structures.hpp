// FT-DOS, the Jasmin's system: its bitmap, its directory, and the descriptors that list a file's sectors.
#pragma once

#include "volume/chain.hpp"
#include "volume/volume.hpp"

namespace shoebox::ftdos {

inline constexpr int side_tracks = 41;
inline constexpr int track_sectors = 17;
inline constexpr Address bitmap_sector{20, 1};
inline constexpr Address first_page{20, 2};
inline constexpr Byte none = 0xFF;

/// The DOS numbers the second side's tracks on from the first's.
Address stored_address(ByteView bytes, std::size_t at);
void store_address(std::span<Byte> to, std::size_t at, Address address);

struct Bitmap {
  static constexpr std::size_t mark_at = 0xF6;
  static constexpr std::size_t label_at = 0xF8;
  static constexpr std::size_t label_size = 8;

  Sector bytes{};

  static bool covers(Address at) {
    return at.track % oric_second_side < side_tracks && at.sector >= 1 && at.sector <= track_sectors;
  }
  bool is_free(Address at) const;
  void set_free(Address at, bool free);
};

struct Slot {
  static constexpr std::size_t size = 18;
  static constexpr std::size_t first_at = 4;  ///< In a page, after its own address and the next one's.
  static constexpr std::size_t lock_at = 2;
  static constexpr std::size_t name_at = 3;
  static constexpr std::size_t stem_size = 8;
  static constexpr std::size_t access_at = 15;
  static constexpr std::size_t sectors_at = 16;

  std::array<Byte, size> bytes{};
  Address page;
  std::size_t offset = 0;

  static Slot at(const Disk& disk, Address page, std::size_t offset);
  void store(Disk& disk) const;

  bool live() const { return bytes[0] != none; }
  /// The entry that stands for the DOS on the first tracks.
  bool is_system() const { return bytes[0] == 0 && bytes[1] == 0; }
  Address descriptor() const { return stored_address(bytes, 0); }
  int sectors() const { return ByteView(bytes).le16(sectors_at); }
  Name name() const;
  void set_name(const Name& name);
  bool is_plausible() const;
};

struct Directory {
  Chain chain;
  std::vector<Slot> slots;

  static Directory read(const Disk& disk);
};

/// A file's descriptors, and what they list.
struct Extent {
  static constexpr std::size_t load_at = 2;
  static constexpr std::size_t length_at = 4;  ///< One less than the file has bytes.
  static constexpr std::size_t list_at = 6;
  static constexpr std::size_t list_size = (sector_size - list_at) / 2;

  std::vector<Address> descriptors;
  std::vector<Address> data;
  int load = 0;
  std::size_t size = 0;

  static Extent read(const Disk& disk, Address first);
  void write(Disk& disk) const;

  bool whole() const { return !descriptors.empty() && data.size() == pieces(size, sector_size); }
  std::vector<Address> blocks() const;
  /// As much as it has sectors for.
  Bytes content(const Disk& disk) const;
};

struct SurveyedFile {
  Slot slot;
  Extent extent;
  Where where;
  int owner = SectorMap::nobody;
};

struct Survey {
  Bitmap bitmap;
  Directory directory;
  std::vector<SurveyedFile> files;
  SectorMap map;

  static Survey of(const Disk& disk);
};

File file_of(const Disk& disk, const Slot& slot, const Extent& extent);
Entry entry_of(const Slot& slot, const Extent& extent);

}  // namespace shoebox::ftdos
