// The block availability map, edited in memory and then stored.
#pragma once

#include <bitset>
#include <map>

#include "fs/cbmdos/dos.hpp"

namespace shoebox::cbmdos {

class Bam {
 public:
  using Bits = std::bitset<256>;

  explicit Bam(const Dos& dos);

  bool covers(int track) const { return track >= dos_.first_track && track <= dos_.last_track; }
  /// Bit n is set if sector n is free. Bits beyond the track's end are left out.
  Bits free_bits(int track) const;
  bool is_free(Address at) const;
  int stored_count(int track) const;
  /// The count that the drive goes by.
  int drive_count(int track) const;
  /// Whether the stored count agrees with the bitmap.
  bool count_is_right(int track) const;
  /// The figure under a listing.
  int blocks_free() const;

  /// Also corrects the track's count. A sector that the BAM does not cover is passed over.
  void set_free(Address at, bool free);
  void set_track_free(int track, bool free);
  void recount(int track);
  /// Makes the counts add up to a chosen figure, and leaves the bitmaps true.
  void show_blocks_free(int figure);
  /// Writes the entries back, and leaves the rest of their sectors as they now are on the disk.
  void store() const;

 private:
  struct Place {
    Address bits_sector;
    std::size_t bits_at;
    std::size_t bits_size;
    Address count_sector;
    std::size_t count_at;
    int first_sector;
  };

  /// Of the entry that has this sector.
  Place place(int track, int sector = 0) const;
  /// One for each of a track's entries.
  std::vector<Place> places(int track) const;
  bool has_counts() const { return dos_.scheme() != Scheme::native; }
  /// A native BAM has its first sector in the top bit.
  int mask(int sector) const { return has_counts() ? 1 << sector % 8 : 0x80 >> sector % 8; }
  int count_bits(const Place& entry, const Bits& bits) const;

  const Dos& dos_;
  std::map<Address, Sector> loaded_;
  std::map<Address, Sector> sectors_;
};

}  // namespace shoebox::cbmdos
