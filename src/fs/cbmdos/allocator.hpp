// Chooses blocks as the drives' ROMs do, but never one that is bad or that a file uses.
#pragma once

#include "fs/cbmdos/bam.hpp"
#include "volume/sector_map.hpp"

namespace shoebox::cbmdos {

class Allocator {
 public:
  Allocator(const Dos& dos, Bam& bam, const SectorMap& map)
      : dos_(dos), bam_(bam), map_(map), step_(dos.drive->dos.file_step) {}

  void set_step(int step) { step_ = step; }
  /// Makes the next `first` take this block.
  void start_at(Address at) { start_ = at; }

  bool available(Address at) const;
  /// The blocks that files can still get.
  /// It stops counting at the end of the track on which it has `enough`.
  int room(std::size_t enough = SIZE_MAX) const;

  Address first();
  Address next(Address previous);
  /// `count` blocks in a row of `next`, after `previous` or from `first` on.
  std::vector<Address> run(std::size_t count, std::optional<Address> previous = std::nullopt);
  /// Nothing if the directory track is full.
  std::optional<Address> next_directory_sector(Address previous);
  Address take(Address at);

 private:
  std::optional<Address> free_from(Address at) const;
  bool has_room(int track) const { return bam_.covers(track) && bam_.drive_count(track) > 0 && free_from({track, 0}); }
  Address stepped(Address previous, int step) const;
  /// On a native partition: the first free block from here on, round to the start if need be.
  Address next_native(Address from);
  /// A block of the directory's track, where the DOS allows that.
  Address last_resort();

  const Dos& dos_;
  Bam& bam_;
  const SectorMap& map_;
  int step_;
  std::optional<Address> start_;
};

}  // namespace shoebox::cbmdos
