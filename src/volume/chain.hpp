// The one walk over linked sectors. It ends on every disk, however damaged.
#pragma once

#include <functional>
#include <vector>

#include "image/disk.hpp"

namespace shoebox {

/// Which of a block's first two bytes is 0 to say "no next block".
enum class LinkStyle : std::uint8_t { track_ends, sector_ends };

inline bool is_last_link(Address link, LinkStyle style) {
  return (style == LinkStyle::track_ends ? link.track : link.sector) == 0;
}

struct Chain {
  enum class End : std::uint8_t {
    clean,
    loop,        ///< The next block is already in the chain.
    broken,      ///< The next block is off the disk.
    refused,     ///< The next block was not accepted, which may rest on a guess.
    unreadable,  ///< The image has no data for the next block.
  };

  std::vector<Address> blocks;
  End end = End::clean;
  Address next;  ///< The link that was not followed.

  bool clean() const { return end == End::clean; }
  /// A link to an unreadable block may well be right, and a better dump may have the block, so a repair keeps it.
  bool needs_ending() const { return !clean() && end != End::unreadable; }
};

using Accept = std::function<bool(Address)>;

/// Follows the links from `start`, through bad sectors too while they have data.
Chain walk_chain(const Disk& disk, Address start, LinkStyle style, const Accept& accept = nullptr);

/// Adds the finding for a chain that does not end cleanly. `what` is its subject, such as "the directory".
void report_chain(const Disk& disk, const Chain& chain, const Where& where, std::string_view what, Findings& findings);

/// Adds a finding for each way in which any of the blocks is not good.
void report_bad_blocks(const Disk& disk, const std::vector<Address>& blocks, const Where& where, Findings& findings);

/// Makes `last` end its chain, keeping all its data.
void end_chain(Disk& disk, Address last, LinkStyle style);

/// The blocks from some point of a chain on, as they were before a repair began.
struct ChainTail {
  std::size_t from = 0;
  std::vector<Sector> sectors;

  static ChainTail of(const Disk& disk, const Chain& chain, std::size_t from);
};

/// Writes the tail to `fresh` blocks and links the chain to them. If the whole chain moves, the caller repoints it.
void move_tail(Disk& disk, Chain& chain, const ChainTail& tail, const std::vector<Address>& fresh, LinkStyle style);

}  // namespace shoebox
