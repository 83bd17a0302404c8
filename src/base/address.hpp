#pragma once

#include <compare>
#include <string>

#include "base/bytes.hpp"

namespace shoebox {

/// A sector's place, as the machine's DOS writes it. Oric systems add 128 to the track for the second side.
struct Address {
  int track = 0;
  int sector = 0;

  auto operator<=>(const Address&) const = default;
  std::string text() const { return std::to_string(track) + "/" + std::to_string(sector); }
};

/// The track and sector bytes at `at`.
inline Address address_at(ByteView bytes, std::size_t at) {
  return {bytes[at], bytes[at + 1]};
}

inline void put_address(std::span<Byte> to, std::size_t at, Address address) {
  put_bytes(to, at, std::array{static_cast<Byte>(address.track), static_cast<Byte>(address.sector)});
}

}  // namespace shoebox
