// The side sectors of a relative file: an index of its data blocks.
#pragma once

#include "fs/cbmdos/allocator.hpp"
#include "fs/cbmdos/directory.hpp"

namespace shoebox::cbmdos {

/// The super side sector, if there is one, and the side sectors. Stops at a block that is neither.
Chain walk_side_sectors(const Dos& dos, const Slot& slot);

struct RelativeStart {
  Address start;
  int record_length = 0;
};

/// What a block says about its file, if it is the first of a file's side sectors or their super side sector.
std::optional<RelativeStart> describe_side_sectors(const Dos& dos, Address first);

/// The data blocks that belong to the file: its chain, less a last block that the drive linked in but never used.
std::vector<Address> indexed_blocks(const Dos& dos, const Chain& data, const Chain& sides);

/// Why the side sectors do not index the file; empty if they do.
std::string side_sector_fault(const Dos& dos, const Slot& slot, const Chain& data, const Chain& sides);

/// How many side sectors, the super side sector included, this drive needs.
std::size_t index_size(const Drive& drive, std::size_t data_blocks);
std::size_t most_relative_blocks(const Drive& drive);

struct RelativeBlocks {
  std::vector<Address> data;
  std::vector<Address> index;  ///< In chain order, so a super side sector comes first.
};

/// Takes the blocks in the order in which the drive takes them.
RelativeBlocks allocate_relative(const Drive& drive, Allocator& allocator, std::size_t data_blocks);

void write_side_sectors(const Dos& dos, const RelativeBlocks& blocks, int record_length);

}  // namespace shoebox::cbmdos
