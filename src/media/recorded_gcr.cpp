// The 1541's sectors in a stream of cells.
#include <numeric>

#include "media/gcr.hpp"
#include "media/gcr_track.hpp"
#include "media/recorded.hpp"

namespace shoebox {

namespace {

using gcr::data_mark;
using gcr::header_mark;

constexpr std::size_t header_size = 6;
constexpr std::size_t farthest_data = 900;  // cells from a header; the next sector's data is four times as far

Byte parity(ByteView bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), Byte{0}, std::bit_xor<>());
}

Symbol symbol(std::uint64_t window) {
  const auto value = gcr::decode_byte(window);
  return {value.value_or(0xFF), value.has_value()};
}

std::optional<Passing> header_at(const Cells& cells, std::size_t at) {
  std::array<Byte, header_size> bytes{};
  const bool legal = gcr::decode(cells.bits, at, bytes);
  const bool sound = legal && parity(ByteView(bytes).clip(1)) == 0;
  if (at + header_size * gcr::bits_per_byte > cells.bits.size()) return std::nullopt;
  if (bytes[0] != header_mark && (bytes[0] == data_mark || !sound || bytes[3] == 0)) return std::nullopt;

  const Status status = bytes[0] != header_mark ? Status::no_header : sound ? Status::good : Status::header_checksum;
  return Passing{SectorId{bytes[3], 0, bytes[2], ByteView(bytes).le16(4)}, status, at};
}

Passings find(const Cells& cells) {
  Passings found;
  for (const std::size_t at : gcr::find_blocks(cells.bits)) {
    const Byte mark = symbol(cells.bits.window(at)).value;
    Passing* const last = found.sectors.empty() ? nullptr : &found.sectors.back();
    const bool follows_header = last != nullptr && !last->data_at && at - last->header_at < farthest_data;

    if (follows_header && mark != header_mark) {
      last->data_at = at;
    } else if (const auto header = header_at(cells, at)) {
      found.sectors.push_back(*header);
    } else if (mark == data_mark) {
      found.sectors.push_back({.header_at = at, .data_at = at});
    } else {
      found.strangers.push_back(at);
    }
  }
  return found;
}

Status judge(ByteView field) {
  if (field[0] != data_mark) return Status::no_data;
  return parity(field.clip(1)) == 0 ? Status::good : Status::data_checksum;
}

BitRing write(ByteView data) {
  Sector sector{};
  put_bytes(sector, 0, data);
  return gcr::data_block_bits(sector);
}

}  // namespace

const Coding gcr_coding{Encoding::gcr, {1, 2.45F, 4.5F}, gcr::bits_per_byte, 1, find, symbol, gcr::decode, judge,
                        write};

}  // namespace shoebox
