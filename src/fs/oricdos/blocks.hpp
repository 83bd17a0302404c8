// A file's chain of blocks. The directory records no type, so the first block must tell it.
#pragma once

#include "volume/chain.hpp"
#include "volume/file.hpp"

namespace shoebox::oricdos {

/// What a chain that begins with this block is: a piece of memory with its addresses, an array, or a plain stream.
Part classify(ByteView first_block);

/// Fills in a file's type, parts and bytes, and returns what is wrong with them.
Findings read_chain(const Disk& disk, const Chain& chain, const Where& where, File& file);

/// What a first block stores: 0 for a plain block, 1 for BASIC, 2 for BASIC that runs, else the address to run.
int transfer_word(const Part& part);
inline constexpr int lowest_transfer_address = 3;

/// The blocks of a file, without their links.
std::vector<Sector> pack_blocks(const File& file);

/// Rewrites the addresses in a !SAVE file's first block.
void put_part_header(Sector& block, const Part& part);

/// How many blocks !SAVE makes of this many bytes.
std::size_t saved_blocks(std::size_t size);

}  // namespace shoebox::oricdos
