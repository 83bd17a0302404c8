#include "ops/picture_output.hpp"

#include <bit>

#include "base/crc.hpp"
#include "base/format.hpp"

namespace shoebox {
namespace {

/// One block of Deflate's fixed codes (RFC 1951). The page has no zlib, and both must give the same bytes.
class Deflater {
 public:
  Deflater() { put(0b011, 3); }

  void symbol(unsigned value) {
    if (value < 144) return code(0x30 + value, 8);
    if (value < 256) return code(0x190 + value - 144, 9);
    return value < 280 ? code(value - 256, 7) : code(0xC0 + value - 280, 8);
  }

  /// `length` is from 3 to 257.
  void match(unsigned length, unsigned distance) {
    const int length_bits = extra_bits(length - 3, 3);
    symbol(257 + 4 * length_bits + ((length - 3) >> length_bits));
    put(length - 3, length_bits);

    const int distance_bits = extra_bits(distance - 1, 2);
    code(2 * distance_bits + ((distance - 1) >> distance_bits), 5);
    put(distance - 1, distance_bits);
  }

  Bytes bytes;

 private:
  static int extra_bits(unsigned value, int in_the_code) {
    return std::max(32 - std::countl_zero(value) - in_the_code, 0);
  }

  void put(unsigned value, int count) {
    for (int i = 0; i < count; ++i, ++bits_) {
      if (bits_ % 8 == 0) bytes.push_back(0);
      bytes.back() |= (value >> i & 1) << bits_ % 8;
    }
  }

  void code(unsigned value, int count) {
    while (count-- > 0) put(value >> count, 1);
  }

  std::size_t bits_ = 0;
};

void append_be32(Bytes& bytes, std::size_t value) {
  bytes.resize(bytes.size() + 4);
  put_be32(bytes, bytes.size() - 4, value);
}

std::uint32_t adler32(ByteView bytes) {
  constexpr std::uint32_t prime = 65521;
  std::uint32_t low = 1;
  std::uint32_t high = 0;
  for (const Byte byte : bytes) {
    low = (low + byte) % prime;
    high = (high + low) % prime;
  }
  return high << 16 | low;
}

/// These pictures repeat by the pixel, the cell, the line and the row of cells, so nothing else is searched.
Bytes zlib_stream(const Bytes& data, std::size_t line) {
  constexpr std::size_t longest_match = 257;
  Deflater deflater;
  for (std::size_t at = 0; at < data.size();) {
    std::pair<std::size_t, std::size_t> best;  // length and distance
    for (const std::size_t distance : {std::size_t{1}, std::size_t{4}, line, 2 * line, 8 * line}) {
      std::size_t length = 0;
      while (distance <= at && length < longest_match && at + length < data.size() &&
             data[at + length] == data[at + length - distance])
        ++length;
      if (length > best.first) best = {length, distance};
    }

    if (best.first < 3) {
      deflater.symbol(data[at++]);
    } else {
      deflater.match(best.first, best.second);
      at += best.first;
    }
  }
  deflater.symbol(256);

  Bytes stream{0x78, 0x01};
  append(stream, deflater.bytes);
  append_be32(stream, adler32(data));
  return stream;
}

void append_chunk(Bytes& png, std::string_view name, ByteView data) {
  append_be32(png, data.size());
  append(png, as_bytes(name));
  append(png, data);
  append_be32(png, crc32(ByteView(png).clip(png.size() - data.size() - name.size())));
}

/// The mean colour of a square, as "R;G;B". The picture's last lines and columns stand for what lies beyond them.
std::string mean_colour(const Picture& picture, std::size_t left, std::size_t top, std::size_t side) {
  std::array<std::size_t, 3> sums{};
  for (std::size_t i = 0; i < side * side; ++i) {
    const std::uint32_t colour = picture.palette[picture.at(std::min(left + i % side, picture.width - 1),
                                                            std::min(top + i / side, picture.height - 1))];
    for (std::size_t part = 0; part < sums.size(); ++part) sums.at(part) += colour >> (16 - 8 * part) & 0xFF;
  }
  return str("{};{};{}", sums[0] / side / side, sums[1] / side / side, sums[2] / side / side);
}

}  // namespace

Bytes to_png(const Picture& picture) {
  Bytes header;
  append_be32(header, picture.width);
  append_be32(header, picture.height);
  append(header, Bytes{4, 3, 0, 0, 0});  // four bits a pixel, from a palette

  Bytes palette;
  for (const std::uint32_t colour : picture.palette) {
    for (const int shift : {16, 8, 0}) palette.push_back(static_cast<Byte>(colour >> shift));
  }

  const std::size_t line = 1 + pieces(picture.width, 2);  // after its filter, which is none
  Bytes lines(line * picture.height);
  for (std::size_t y = 0; y < picture.height; ++y) {
    for (std::size_t x = 0; x < picture.width; ++x)
      lines[y * line + 1 + x / 2] |= picture.at(x, y) << (x % 2 == 0 ? 4 : 0);
  }

  Bytes png = as_bytes("\x89PNG\r\n\x1A\n").bytes();
  append_chunk(png, "IHDR", header);
  append_chunk(png, "PLTE", palette);
  append_chunk(png, "IDAT", zlib_stream(lines, line));
  append_chunk(png, "IEND", {});
  return png;
}

std::string to_terminal(const Picture& picture, std::size_t columns) {
  const std::size_t side = pieces(picture.width, columns);
  std::string text;
  for (std::size_t y = 0; y < picture.height; y += 2 * side) {
    for (std::size_t x = 0; x < picture.width; x += side)
      text += str("\x1B[38;2;{};48;2;{}m▀", mean_colour(picture, x, y, side), mean_colour(picture, x, y + side, side));
    text += "\x1B[0m\n";
  }
  return text;
}

}  // namespace shoebox
