// A track as a ring of bits: position 0 follows the last, and anything may lie across that seam.
#pragma once

#include <cstdint>

#include "base/bytes.hpp"

namespace shoebox {

class BitRing {
 public:
  BitRing() = default;
  /// The first `bits` bits of `bytes`, top bit first.
  BitRing(Bytes bytes, std::size_t bits);
  explicit BitRing(ByteView bytes) : BitRing(bytes.bytes(), bytes.size() * 8) {}

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// The bits from `at` on, the first one topmost. At least the upper 57 are valid.
  std::uint64_t window(std::size_t at) const {
    if (at >= size_) at %= size_;
    const Byte* const p = bytes_.data() + at / 8;
    using Word = std::uint64_t;
    const Word word = Word{p[0]} << 56 | Word{p[1]} << 48 | Word{p[2]} << 40 | Word{p[3]} << 32 | Word{p[4]} << 24 |
                      Word{p[5]} << 16 | Word{p[6]} << 8 | Word{p[7]};
    return word << at % 8;
  }
  bool operator[](std::size_t at) const { return window(at) >> 63 != 0; }

  /// Replaces the bits from `at` on with those of `bits`.
  void overwrite(std::size_t at, const BitRing& bits);
  /// A copy with `count` more bits of one value before position `at`.
  BitRing widened(std::size_t at, std::size_t count, bool value) const;

  /// The whole bytes of the ring.
  ByteView bytes() const { return ByteView(bytes_).clip(0, size_ / 8); }

 private:
  void set(std::size_t at, bool value) { set_bits(bytes_[at / 8], 0x80 >> at % 8, value); }
  /// Repeats the start after the end, so that `window` needs no second read.
  void repeat_start();

  Bytes bytes_;
  std::size_t size_ = 0;
};

}  // namespace shoebox
