#include "base/bytes.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

void require_room(std::span<Byte> to, std::size_t at, std::size_t count) {
  if (at > to.size() || count > to.size() - at) throw_out_of_bounds(at + count, to.size());
}

}  // namespace

void throw_out_of_bounds(std::size_t offset, std::size_t size) {
  fail("the data is cut short: byte {} is needed, but there are only {}", offset, size);
}

ByteView ByteView::without_trailing(Byte padding) const {
  std::size_t size = size_;
  while (size > 0 && data_[size - 1] == padding) --size;
  return {data_, size};
}

void put_bytes(std::span<Byte> to, std::size_t at, ByteView value) {
  require_room(to, at, value.size());
  std::copy(value.begin(), value.end(), to.data() + at);
}

void put_padded(std::span<Byte> to, std::size_t at, std::size_t width, ByteView value, Byte padding) {
  require_room(to, at, width);
  std::fill_n(to.data() + at, width, padding);
  put_bytes(to.subspan(at, width), 0, value);
}

void put_le16(std::span<Byte> to, std::size_t at, std::size_t value) {
  put_bytes(to, at, std::array{static_cast<Byte>(value), static_cast<Byte>(value >> 8)});
}

void put_be16(std::span<Byte> to, std::size_t at, std::size_t value) {
  put_bytes(to, at, std::array{static_cast<Byte>(value >> 8), static_cast<Byte>(value)});
}

void put_le32(std::span<Byte> to, std::size_t at, std::size_t value) {
  put_le16(to, at, value);
  put_le16(to, at + 2, value >> 16);
}

void put_be32(std::span<Byte> to, std::size_t at, std::size_t value) {
  put_be16(to, at, value >> 16);
  put_be16(to, at + 2, value);
}

std::string hex(ByteView bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  text.reserve(bytes.size() * 2);
  for (const Byte byte : bytes) {
    text += digits[byte >> 4];
    text += digits[byte & 15];
  }
  return text;
}

}  // namespace shoebox
