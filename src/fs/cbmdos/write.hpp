#pragma once

#include "fs/cbmdos/allocator.hpp"
#include "fs/cbmdos/rising.hpp"
#include "fs/cbmdos/survey.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

/// One edit of a disk: its survey, and the BAM that `finish` stores.
struct Editor {
  explicit Editor(const Dos& disk_dos)
      : dos(disk_dos), survey(Survey::of(dos)), bam(dos), allocator(dos, bam, survey.map) {}
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  /// The first empty slot, in a new directory sector if need be. Nothing is written before `enter`.
  Slot empty_slot(const Spared& spared = {});
  void enter(const Slot& slot) const;
  void finish() const { bam.store(); }

  const Dos& dos;
  Survey survey;
  Bam bam;
  Allocator allocator;
};

/// Stores a file that `fit` has passed. Returns any warnings.
Findings write_file(const Dos& dos, const File& file, const Placement& placement, RisingCursor& cursor);

/// Scratches entries, and frees the blocks that nothing else uses. `wipe` fills those with zeros.
void remove_files(const Dos& dos, const std::vector<Entry>& entries, bool wipe = false);

/// Moves an entry to another place in the listing.
void move_entry(const Dos& dos, int from_index, int to_index);

}  // namespace shoebox::cbmdos
