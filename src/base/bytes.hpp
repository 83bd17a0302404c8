// Bounds-checked access to bytes. A parser that forgets a length check gets an Error, never a stray read or write.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "shoebox/types.hpp"

namespace shoebox {

using Byte = std::uint8_t;

/// No image, and no file that goes into one, may be larger.
inline constexpr std::size_t max_image_size = std::size_t{64} << 20;
/// But for a flux dump.
inline constexpr std::size_t max_dump_size = std::size_t{512} << 20;

[[noreturn]] void throw_out_of_bounds(std::size_t offset, std::size_t size);

class ByteView {
 public:
  constexpr ByteView() = default;
  constexpr ByteView(const Byte* data, std::size_t size) : data_(data), size_(size) {}
  ByteView(const Bytes& bytes) : ByteView(bytes.data(), bytes.size()) {}
  template <std::size_t N>
  constexpr ByteView(const std::array<Byte, N>& bytes) : ByteView(bytes.data(), N) {}

  const Byte* data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const Byte* begin() const { return data_; }
  const Byte* end() const { return data_ + size_; }

  Byte operator[](std::size_t at) const {
    if (at >= size_) throw_out_of_bounds(at, size_);
    return data_[at];
  }
  int le16(std::size_t at) const { return (*this)[at] | (*this)[at + 1] << 8; }
  int be16(std::size_t at) const { return (*this)[at] << 8 | (*this)[at + 1]; }
  std::uint32_t le32(std::size_t at) const { return le16(at) | static_cast<std::uint32_t>(le16(at + 2)) << 16; }
  std::uint32_t be32(std::size_t at) const { return static_cast<std::uint32_t>(be16(at)) << 16 | be16(at + 2); }

  /// Exactly `count` bytes, or an Error.
  ByteView sub(std::size_t at, std::size_t count) const {
    if (at > size_ || count > size_ - at) throw_out_of_bounds(at + count, size_);
    return {data_ + at, count};
  }
  /// As many of `count` bytes as there are.
  ByteView clip(std::size_t at, std::size_t count = SIZE_MAX) const {
    at = std::min(at, size_);
    return {data_ + at, std::min(count, size_ - at)};
  }

  bool has(std::size_t at, std::string_view signature) const { return clip(at, signature.size()).chars() == signature; }
  bool uniform() const { return empty() || std::equal(begin() + 1, end(), begin()); }
  bool all(Byte value) const { return empty() || (*begin() == value && uniform()); }
  ByteView without_trailing(Byte padding) const;
  ByteView before(Byte terminator) const { return clip(0, std::find(begin(), end(), terminator) - begin()); }

  std::string_view chars() const { return {reinterpret_cast<const char*>(data_), size_}; }
  Bytes bytes() const { return {begin(), end()}; }

 private:
  const Byte* data_ = nullptr;
  std::size_t size_ = 0;
};

inline bool same(ByteView a, ByteView b) {
  return a.chars() == b.chars();
}

inline ByteView as_bytes(std::string_view text) {
  return {reinterpret_cast<const Byte*>(text.data()), text.size()};
}

inline void append(Bytes& to, ByteView more) {
  to.insert(to.end(), more.begin(), more.end());
}

void put_bytes(std::span<Byte> to, std::size_t at, ByteView value);
void put_padded(std::span<Byte> to, std::size_t at, std::size_t width, ByteView value, Byte padding);
void put_le16(std::span<Byte> to, std::size_t at, std::size_t value);
void put_be16(std::span<Byte> to, std::size_t at, std::size_t value);
void put_le32(std::span<Byte> to, std::size_t at, std::size_t value);
void put_be32(std::span<Byte> to, std::size_t at, std::size_t value);

inline void set_bits(Byte& byte, int mask, bool on) {
  byte = static_cast<Byte>(on ? byte | mask : byte & ~mask);
}

/// The number of `unit`-sized pieces that hold `size`.
constexpr std::size_t pieces(std::size_t size, std::size_t unit) {
  return (size + unit - 1) / unit;
}

/// Two lower-case digits a byte.
std::string hex(ByteView bytes);

}  // namespace shoebox
