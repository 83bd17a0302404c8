#pragma once

#include "fs/oricdos/survey.hpp"

namespace shoebox::oricdos {

/// One edit of a disk: its survey, with the system sector that `finish` stores.
struct Editor {
  explicit Editor(Disk& target) : disk(target), survey(Survey::of(target)), free(survey.safe_free_blocks()) {}

  bool needs_page() const { return survey.files.size() == survey.directory.blocks.size() * slots_per_page; }
  /// Refuses a file for which the sound front of the free list is too short.
  void require_blocks(const Name& name, std::size_t count) const;
  /// Takes blocks off the head of the free list.
  std::vector<Address> allocate(std::size_t count);
  /// Puts blocks in front of the free list.
  void release(const std::vector<Address>& blocks);
  /// Makes these blocks the whole free list.
  void replace_free_list(const std::vector<Address>& blocks);
  /// The first hole, in a new page if there is none.
  Slot empty_slot(const Name& name);
  /// Fills an empty slot for a file in these blocks.
  void enter(Slot slot, const File& file, const std::vector<Address>& blocks);
  void finish() const { survey.system.store(disk); }

  Disk& disk;
  Survey survey;
  std::vector<Address> free;
};

void write_file(Disk& disk, const File& file);
void remove_files(Disk& disk, const std::vector<Slot>& slots);

}  // namespace shoebox::oricdos
