// P64's compression of a track's pulses: a binary range coder over adaptive models.
#pragma once

#include "media/pulses.hpp"

namespace shoebox {

Bytes compress_pulses(const Pulses& pulses);

/// Gives fewer than `count` pulses if the stream ends early or runs past one turn.
Pulses expand_pulses(ByteView stream, std::size_t count);

/// The most pulses that a stream of this size can hold.
std::size_t most_pulses(std::size_t stream_size);

}  // namespace shoebox
