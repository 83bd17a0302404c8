// Finding one turn in a recording. Only headers can tell: data and gaps repeat all round a track.
#pragma once

#include "media/recorded.hpp"

namespace shoebox {

/// The cells from a header to its next passing; 0 if none passes twice.
std::size_t turn_length(const std::vector<Passing>& passings);

/// A ring that is cut in a sync and begins at the index. Empty if nothing tells how long a turn is.
BitRing one_turn(const Cells& cells, const Passings& found);

/// Lengthens a read of little more than a turn by going on from one turn earlier, so that its last sector is whole.
void close_read(Cells& read, const Passings& found);

/// Whether a block of no sector is the same on two turns, which noise is not. One turn must be believed.
bool has_lasting_blocks(const Cells& cells, const Passings& found);

/// Whether a read's start comes again after a turn. A drive makes bits of noise too, but never the same twice.
bool repeats(const Cells& read);

}  // namespace shoebox
