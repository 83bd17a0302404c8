#pragma once

#include "fs/sedoric/survey.hpp"

namespace shoebox::sedoric {

/// One edit of a disk: its survey, with the bitmap that `finish` stores.
class Editor {
 public:
  explicit Editor(Disk& target);

  /// The lowest free sector, as the DOS takes them, but never one that is bad or in use.
  Address allocate();
  std::size_t room() const;

  /// Takes a file's sectors in the DOS's order, and fills them.
  Extent store_file(const File& file);
  /// Puts an entry into the first page with room, and adds a page if there is none.
  void add_slot(Address directory, const Slot& slot);
  void finish() const { survey.bitmap.store(disk); }

  Disk& disk;
  Survey survey;
  std::set<Address> spared;  ///< Free, but not to be taken.

 private:
  bool available(int number) const;
  Address allocate_page(const Directory& directory);

  bool has_reserved_pages_;
  int next_ = 0;
};

void write_file(Disk& disk, Address directory, const File& file);
void make_sub_directory(Disk& disk, Address directory, const Name& name);
/// Deletes entries as DEL does, closing the gaps. A sub-directory goes with all that it holds.
void remove_files(Disk& disk, Address directory, const std::vector<Slot>& slots);

}  // namespace shoebox::sedoric
