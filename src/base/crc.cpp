#include "base/crc.hpp"

namespace shoebox {
namespace {

// Table k gives the effect of a byte followed by k zeros, so that eight bytes are taken in one step.
constexpr std::size_t stride = 8;
using Tables = std::array<std::array<std::uint32_t, 256>, stride>;

constexpr Tables crc32_tables = [] {
  Tables tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t crc = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
      table[byte] = crc;
    }
  }
  return tables;
}();

constexpr Tables crc16_tables = [] {
  Tables tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t crc = byte << 8;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
      table[byte] = crc;
    }
  }
  return tables;
}();

/// One step over eight bytes. `carried` is the running CRC with the byte that meets the first input lowest.
std::uint32_t step(const Tables& t, const Byte* in, std::uint32_t carried) {
  return t[7][in[0] ^ (carried & 0xFF)] ^ t[6][in[1] ^ (carried >> 8 & 0xFF)] ^ t[5][in[2] ^ (carried >> 16 & 0xFF)] ^
         t[4][in[3] ^ carried >> 24] ^ t[3][in[4]] ^ t[2][in[5]] ^ t[1][in[6]] ^ t[0][in[7]];
}

}  // namespace

std::uint32_t crc32(ByteView bytes) {
  std::uint32_t crc = 0xFFFFFFFF;
  for (; bytes.size() >= stride; bytes = bytes.clip(stride)) crc = step(crc32_tables, bytes.data(), crc);
  for (const Byte byte : bytes) crc = crc >> 8 ^ crc32_tables[0][(crc ^ byte) & 0xFF];
  return ~crc;
}

int crc16(ByteView bytes) {
  std::uint32_t crc = 0xFFFF;
  for (; bytes.size() >= stride; bytes = bytes.clip(stride)) {
    crc = step(crc16_tables, bytes.data(), crc >> 8 | (crc & 0xFF) << 8);
  }
  for (const Byte byte : bytes) crc = (crc << 8 & 0xFFFF) ^ crc16_tables[0][crc >> 8 ^ byte];
  return static_cast<int>(crc);
}

}  // namespace shoebox
