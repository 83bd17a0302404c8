// The blocks that one entry leads to, for every kind of file.
#pragma once

#include "fs/cbmdos/directory.hpp"

namespace shoebox::cbmdos {

/// One chain of a file.
struct Strand {
  enum class Role : std::uint8_t { data, side_sectors, geos_info, vlir_index, vlir_record, partition };

  Role role = Role::data;
  Chain chain;
  std::size_t record = 0;  ///< A VLIR record's number.

  std::string title() const;
};

struct Footprint {
  Slot slot;
  Body body = Body::blocks;
  bool geos = false;
  bool is_folder = false;       ///< A native directory: its chain is its header and its pages.
  bool bad_info = false;        ///< It is a GEOS file, but its info block is none.
  std::vector<Strand> strands;  ///< The one that the entry starts with comes first.

  static Footprint of(const Dos& dos, const Directory& directory, const Slot& slot);

  const Chain& main() const { return strands.front().chain; }
  const Strand* find(Strand::Role role) const;
  bool is_decoration() const { return slot.type() == FileType::del && body != Body::blocks; }
  bool is_partition() const { return strands.front().role == Strand::Role::partition; }
  /// Whether every chain but the side sectors' ends as it should.
  bool clean() const;
  /// The blocks that it owns: none if it only points at the directory.
  std::vector<Address> blocks() const;
  /// Whether its chains are whole and have as many blocks as its entry shows.
  bool agrees_with_entry() const;
  /// Those of its blocks that may well be something else's.
  std::vector<Address> doubtful_blocks() const;
};

/// A GEOS file's info block without its link; empty for any other file.
ByteView geos_info(const Dos& dos, const Slot& slot);

/// Whether an entry has blocks of its own, or is directory art.
Body body_of(const Dos& dos, const Directory& directory, const Slot& slot);

/// The sectors from `start` on in disk order, as far as they exist.
Chain partition_run(const Dos& dos, Address start, int count);

/// The sub-directory that a slot leads to. Of entries that overlap, only the first has one.
std::optional<Dos> sub_directory(const Dos& dos, const Directory& directory, const Slot& slot);

}  // namespace shoebox::cbmdos
