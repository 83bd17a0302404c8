// What a file turns out to be, and the picture in it.
#pragma once

#include <span>
#include <string_view>

#include "base/bytes.hpp"

namespace shoebox {

/// What a file was recognised as, by its content alone.
struct FileKind {
  std::string_view name;  ///< Empty if it was not.
  bool has_picture = false;
  bool has_text = false;
  int album_size = 0;  ///< The pictures in its records, if it is a collection of them.
};

/// Square pixels, in at most 16 colours.
struct Picture {
  Picture(std::size_t columns, std::size_t rows, std::span<const std::uint32_t> colours)
      : width(columns), height(rows), palette(colours), pixels(columns * rows) {}

  Byte& at(std::size_t x, std::size_t y) { return pixels.at(y * width + x); }
  Byte at(std::size_t x, std::size_t y) const { return pixels.at(y * width + x); }

  /// Draws the lowest `count` bits, the highest of them leftmost.
  void draw(std::size_t x, std::size_t y, int bits, int ink, int paper, int count = 8) {
    for (int i = 0; i < count; ++i) at(x + i, y) = static_cast<Byte>((bits >> (count - 1 - i) & 1) != 0 ? ink : paper);
  }

  std::size_t width;
  std::size_t height;
  std::span<const std::uint32_t> palette;  ///< As 0xRRGGBB.
  Bytes pixels;
};

}  // namespace shoebox
