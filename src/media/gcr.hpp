// Commodore's group code: four bits become five, so that no more than two zeros or eight ones meet.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "media/bit_ring.hpp"

namespace shoebox::gcr {

inline constexpr std::size_t bits_per_byte = 10;

/// Five bytes for every four; a last short group is completed with zeros.
Bytes encode(ByteView plain);

/// The byte at the top of a window of bits, if its code is legal.
std::optional<Byte> decode_byte(std::uint64_t window);

/// Fills `plain` from the bits at `at`. A byte with an illegal code reads as FF, as on the drive.
/// Returns whether every code was legal.
bool decode(const BitRing& ring, std::size_t at, std::span<Byte> plain);

/// Where each block begins, in ascending order: the first zero after ten or more ones.
std::vector<std::size_t> find_blocks(const BitRing& ring);

}  // namespace shoebox::gcr
