// Turbo Tape 250: one pulse to a bit, highest first, and nothing recorded twice.
#include <numeric>

#include "media/tape.hpp"

namespace shoebox::tape {

namespace {

constexpr std::uint32_t zero_cycles = 208;
constexpr std::uint32_t one_cycles = 320;
constexpr std::uint32_t ones_from = 263;
constexpr std::uint32_t longest = 450;
constexpr std::uint64_t last_of_countdown = 0x0807060504030201;
constexpr std::size_t countdown_size = 9;
constexpr Byte pilot_byte = 0x02;
constexpr std::size_t header_size = TurboFile::name_at + 16;
constexpr std::size_t most_header_padding = 256;

/// Ends early at a pulse that is no bit.
Bytes bytes_at(const Pulses& pulses, std::size_t at, std::size_t count) {
  Bytes bytes;
  for (unsigned bits = 1; bytes.size() < count && at < pulses.size() && pulses[at] < longest; ++at) {
    bits = bits << 1 | (pulses[at] >= ones_from ? 1 : 0);
    if (bits > 0xFF) bytes.push_back(static_cast<Byte>(std::exchange(bits, 1)));
  }
  return bytes;
}

/// Where the pilot begins, of a block whose countdown ends at `at`.
std::size_t pilot_of(const Pulses& pulses, std::size_t at, std::size_t earliest) {
  at = std::max(at, earliest + 8 * countdown_size) - 8 * countdown_size;
  while (at >= earliest + 8 && bytes_at(pulses, at - 8, 1) == Bytes{pilot_byte}) at -= 8;
  return at;
}

}  // namespace

std::vector<TurboFile> find_turbo_files(const Pulses& pulses) {
  std::vector<TurboFile> files;
  std::uint64_t bits = 0;
  std::size_t done = 0;
  for (std::size_t at = 0; at < pulses.size();) {
    bits = pulses[at] < longest ? bits << 1 | (pulses[at] >= ones_from ? 1 : 0) : 0;
    ++at;
    if (bits != last_of_countdown) continue;

    const Bytes header = bytes_at(pulses, at, header_size);
    const std::size_t from = pilot_of(pulses, at, done);
    if (header.size() == header_size && (header[0] == 1 || header[0] == 2)) {
      files.push_back({header, at, {}});
      at += 8 * header_size;
      for (std::size_t i = 0; i < most_header_padding && bytes_at(pulses, at, 1) == Bytes{' '}; ++i) at += 8;
    } else if (!header.empty() && header[0] == 0 && !files.empty() && files.back().data.spans.size() == 1) {
      const std::size_t size = (ByteView(files.back().header).le16(3) - ByteView(files.back().header).le16(1)) & 0xFFFF;
      Block& data = files.back().data;
      data.bytes = bytes_at(pulses, at + 8, size + 1);
      at += 8 * (1 + data.bytes.size());
      data.sound = data.bytes.size() > size &&
                   std::accumulate(data.bytes.begin(), data.bytes.end(), Byte{0}, std::bit_xor<>()) == 0;
      data.bytes.resize(std::min(data.bytes.size(), size));
    } else {
      continue;
    }
    files.back().data.spans.push_back({from, at});
    done = at;
    bits = 0;
  }
  return files;
}

Pulses turbo_pulses(ByteView bytes) {
  Pulses pulses;
  for (const Byte byte : bytes) {
    for (int bit = 7; bit >= 0; --bit) pulses.push_back((byte >> bit & 1) != 0 ? one_cycles : zero_cycles);
  }
  return pulses;
}

}  // namespace shoebox::tape
