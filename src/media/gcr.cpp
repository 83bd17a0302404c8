#include "media/gcr.hpp"

#include <bit>

namespace shoebox::gcr {
namespace {

constexpr std::array<Byte, 16> nibble_codes{0x0A, 0x0B, 0x12, 0x13, 0x0E, 0x0F, 0x16, 0x17,
                                            0x09, 0x19, 0x1A, 0x1B, 0x0D, 0x1D, 0x1E, 0x15};
constexpr int sync_bits = 10;
constexpr std::uint16_t illegal = 0x1FF;  // FF, and a flag above it

constexpr std::uint16_t code_of(int byte) {
  return static_cast<std::uint16_t>(nibble_codes[byte >> 4] << 5 | nibble_codes[byte & 15]);
}

constexpr auto byte_of_code = [] {
  std::array<std::uint16_t, 1 << bits_per_byte> table{};
  for (auto& value : table) value = illegal;
  for (int byte = 0; byte < 256; ++byte) table[code_of(byte)] = static_cast<std::uint16_t>(byte);
  return table;
}();

}  // namespace

Bytes encode(ByteView plain) {
  Bytes coded(pieces(plain.size(), 4) * 5);
  Byte* out = coded.data();
  for (std::size_t at = 0; at < plain.size(); at += 4) {
    std::uint64_t group = 0;
    for (std::size_t i = at; i < at + 4; ++i) group = group << bits_per_byte | code_of(i < plain.size() ? plain[i] : 0);
    for (int shift = 32; shift >= 0; shift -= 8) *out++ = static_cast<Byte>(group >> shift);
  }
  return coded;
}

std::optional<Byte> decode_byte(std::uint64_t window) {
  const unsigned value = byte_of_code[window >> (64 - bits_per_byte)];
  return value != illegal ? std::optional<Byte>(value) : std::nullopt;
}

bool decode(const BitRing& ring, std::size_t at, std::span<Byte> plain) {
  constexpr std::size_t bytes_per_window = 5;
  unsigned seen = 0;
  for (std::size_t done = 0; done < plain.size();) {
    std::uint64_t window = ring.window(at + done * bits_per_byte);
    for (const std::size_t end = std::min(done + bytes_per_window, plain.size()); done < end; ++done) {
      const unsigned value = byte_of_code[window >> (64 - bits_per_byte)];
      plain[done] = static_cast<Byte>(value);
      seen |= value;
      window <<= bits_per_byte;
    }
  }
  return seen <= 0xFF;
}

std::vector<std::size_t> find_blocks(const BitRing& ring) {
  constexpr std::size_t step = 46;  // the starts that one window can judge, with a sync and a zero after each
  std::vector<std::size_t> starts;
  if (ring.size() <= sync_bits) return starts;
  for (std::size_t at = 0; at < ring.size(); at += step) {
    const std::uint64_t bits = ring.window(at);
    const std::uint64_t two = bits & bits << 1;
    const std::uint64_t four = two & two << 2;
    std::uint64_t hits = four & four << 4 & two << 8 & ~(bits << sync_bits);
    while (hits != 0) {
      const std::size_t offset = std::countl_zero(hits);
      if (offset >= step || at + offset >= ring.size()) break;
      starts.push_back((at + offset + sync_bits) % ring.size());
      hits &= ~(std::uint64_t{1} << (63 - offset));
    }
  }
  std::sort(starts.begin(), starts.end());
  return starts;
}

}  // namespace shoebox::gcr
