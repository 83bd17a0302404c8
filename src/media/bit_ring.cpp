#include "media/bit_ring.hpp"

namespace shoebox {
namespace {
constexpr std::size_t repeated_bits = 64;
}

BitRing::BitRing(Bytes bytes, std::size_t bits) : bytes_(std::move(bytes)), size_(bits) {
  bytes_.resize(pieces(size_ + repeated_bits, 8));
  repeat_start();
}

void BitRing::repeat_start() {
  for (std::size_t i = 0; i < repeated_bits && !empty(); ++i) set(size_ + i, (bytes_[i / 8] & 0x80 >> i % 8) != 0);
}

void BitRing::overwrite(std::size_t at, const BitRing& bits) {
  for (std::size_t i = 0; i < bits.size() && !empty(); ++i) set((at + i) % size_, bits[i]);
  repeat_start();
}

BitRing BitRing::widened(std::size_t at, std::size_t count, bool value) const {
  BitRing wider({}, size_ + count);
  for (std::size_t i = 0; i < count; ++i) wider.set(at + i, value);
  for (std::size_t i = 0; i < size_; ++i) wider.set(i < at ? i : i + count, (*this)[i]);
  wider.repeat_start();
  return wider;
}

}  // namespace shoebox
