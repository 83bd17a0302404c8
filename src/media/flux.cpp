#include "media/flux.hpp"

namespace shoebox {

Flux Flux::reversed() const {
  Flux back{{intervals.rbegin(), intervals.rend()}, {indexes.rbegin(), indexes.rend()}};
  for (std::size_t& index : back.indexes) index = intervals.size() - index;
  return back;
}

Cells Cells::slice(std::size_t from, std::size_t count) const {
  count = std::min(count, bits.size() - std::min(from, bits.size()));
  return {bits_between(bits, from, count), ByteView(doubt).clip(from, count).bytes()};
}

BitRing bits_between(const BitRing& bits, std::size_t from, std::size_t count) {
  Bytes bytes(pieces(count, 8));
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<Byte>(bits.window(from + 8 * i) >> 56);
  return {std::move(bytes), count};
}

}  // namespace shoebox
