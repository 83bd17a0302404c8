#include "machine/commodore/bitmaps.hpp"

#include "base/format.hpp"

namespace shoebox::c64 {
namespace {

constexpr std::size_t screen_width = 320;
constexpr std::size_t screen_height = 200;
constexpr std::size_t fli_screen_size = 1024;
constexpr std::size_t largest_picture = 40192;
constexpr std::size_t largest_sheet = 0x10000;
constexpr int none = -1;

enum class Mode : std::uint8_t { hires, multicolour, fli, printed };

/// Offsets count from after the load address.
struct Layout {
  Mode mode;
  int bitmap = 0;
  int screen = none;
  int colour = none;
  int background = none;  ///< In FLI, a byte for each line.
  std::size_t scale = 1;  ///< Screens across, and down.
};

constexpr Layout koala{Mode::multicolour, 0, 8000, 9000, 10000};
constexpr Layout drazpaint{Mode::multicolour, 2048, 1024, 0, 10048};
constexpr Layout doodle{Mode::hires, 1024, 0};
constexpr Layout art_studio{Mode::hires, 0, 8000};

/// Lists are filled up with `none`, or zero sizes.
struct PlainFormat {
  std::string_view kind;
  std::array<int, 5> loads;
  std::array<std::size_t, 3> sizes;  ///< With the load address.
  Layout layout;
};

constexpr std::array<int, 5> only(int load) {
  return {load, none, none, none, none};
}

constexpr std::array<PlainFormat, 11> plain_formats{{
    {"koala", {0x6000, 0x4400, 0x4000, 0x2000, 0}, {10003}, koala},
    {"run-paint", only(0x6000), {10006}, koala},
    {"advanced-art-studio", only(0x2000), {10018}, {Mode::multicolour, 0, 8000, 9016, 9001}},
    {"drazpaint", only(0x5800), {10051}, drazpaint},
    {"doodle", {0x5C00, 0x1C00, 0, none, none}, {9218, 9026}, doodle},
    {"art-studio", only(0x2000), {9009, 9003, 9002}, art_studio},
    {"interpaint", only(0x4000), {9002}, art_studio},
    {"hi-eddi", only(0x2000), {9218}, {Mode::hires, 0, 8192}},
    {"bitmap", only(0x2000), {8002}, {Mode::hires}},
    {"fli-graph", only(0x3B00), {17474}, {Mode::fli, 9472, 1280, 256, 0}},
    {"fli", only(0x3C00), {17409, 17218}, {Mode::fli, 9216, 1024, 0}},
}};

struct Found {
  std::string_view kind;
  Layout layout;
  Bytes body;
};

/// A run is the escape byte, and then a count and a value in some order.
struct Packing {
  Byte escape;
  std::size_t count_at = 1;
  std::size_t value_at = 2;
  bool wide_count = false;
};

/// Stops soon after the size of the largest picture.
Bytes unpack(ByteView packed, Packing packing) {
  const std::size_t run_size = packing.wide_count ? 4 : 3;
  Bytes bytes;
  for (std::size_t at = 0; at < packed.size() && bytes.size() <= largest_picture;) {
    if (packed[at] != packing.escape) {
      bytes.push_back(packed[at++]);
      continue;
    }
    if (at + run_size > packed.size()) break;
    const std::size_t count = packing.wide_count ? packed.le16(at + packing.count_at) : packed[at + packing.count_at];
    bytes.insert(bytes.end(), count, packed[at + packing.value_at]);
    at += run_size;
  }
  return bytes;
}

std::optional<Found> if_sized(Found found, std::size_t least, std::size_t most) {
  return found.body.size() >= least && found.body.size() <= most ? std::optional(std::move(found)) : std::nullopt;
}

std::optional<Found> find_packed_drazpaint(ByteView file) {
  constexpr std::size_t escape_at = 15;
  if (file.le16(0) != 0x5800 || !(file.has(2, "DRAZPAINT 1.4") || file.has(2, "DRAZPAINT 2.0"))) return std::nullopt;
  return if_sized({"drazpaint-packed", drazpaint, unpack(file.clip(escape_at + 1), {file[escape_at]})}, 10049,
                  SIZE_MAX);
}

std::optional<Found> find_plain(ByteView file) {
  for (const PlainFormat& format : plain_formats) {
    if (std::count(format.loads.begin(), format.loads.end(), file.le16(0)) > 0 &&
        std::count(format.sizes.begin(), format.sizes.end(), file.size()) > 0)
      return Found{format.kind, format.layout, file.clip(2).bytes()};
  }
  return std::nullopt;
}

std::optional<Found> find_packed(ByteView file) {
  constexpr Packing value_first{0xFE, 2, 1};
  const int load = file.le16(0);
  if (load == 0x4000 && file.be16(file.size() - 2) == 0xC200)
    return if_sized({"amica", koala, unpack(file.clip(2), {0xC2})}, 10001, 10258);
  if (load == 0x6000 && file.size() < 10003)
    return if_sized({"koala-gg", koala, unpack(file.clip(2), value_first)}, 10001, 10256);
  if (load == 0x5C00 && file.size() < 9026)
    return if_sized({"doodle-jj", doodle, unpack(file.clip(2), value_first)}, 9024, 9472);
  return std::nullopt;
}

/// It has a letter in place of a load address.
std::optional<Found> find_printfox(ByteView file) {
  if (file[0] != 'B' && file[0] != 'G') return std::nullopt;
  const bool large = file[0] == 'G';
  Bytes body = unpack(file.clip(1), {0x9B, 1, 3, true});
  const auto sizes =
      large ? std::array<std::size_t, 3>{32000, 36096, 40192} : std::array<std::size_t, 3>{8000, 8192, 9216};
  if (std::count(sizes.begin(), sizes.end(), body.size()) == 0) return std::nullopt;
  return Found{"printfox", {.mode = Mode::printed, .scale = large ? 2U : 1U}, std::move(body)};
}

std::optional<Found> find(ByteView file) {
  constexpr std::size_t smallest = 5;
  if (file.size() < smallest) return std::nullopt;
  for (const auto rule : {find_packed_drazpaint, find_plain, find_packed, find_printfox}) {
    if (auto found = rule(file)) return found;
  }
  return std::nullopt;
}

/// The eight pixels from (x, y) on.
void draw_byte(Picture& picture, std::size_t x, std::size_t y, const Layout& layout, ByteView body) {
  const bool is_fli = layout.mode == Mode::fli;
  const std::size_t cell = y / 8 * (picture.width / 8) + x / 8;
  const int bits = body[layout.bitmap + 8 * cell + y % 8];
  const int uncoloured = layout.mode == Mode::printed ? black << 4 | white : white << 4 | black;
  const int screen =
      layout.screen == none ? uncoloured : body[layout.screen + (is_fli ? y % 8 * fli_screen_size : 0) + cell];
  if (layout.colour == none) {
    picture.draw(x, y, bits, screen >> 4, screen & 15);
    return;
  }

  const int background = layout.background == none ? black : body[layout.background + (is_fli ? y : 0)];
  const std::array<int, 4> colours{background, screen >> 4, screen, body[layout.colour + cell]};
  for (std::size_t i = 0; i < 8; ++i) picture.at(x + i, y) = colours.at(bits >> (6 - (i & 6)) & 3) & 15;
}

struct Tile {
  std::size_t columns;  ///< Bytes in a line.
  std::size_t lines;
  std::size_t size;
  std::size_t per_row;
};

Picture draw_sheet(ByteView bytes, Tile tile) {
  const std::size_t used = tile.columns * tile.lines;
  if (bytes.size() < used || bytes.size() > largest_sheet)
    fail("a sheet is made from {} to {} bytes, but there are {}", used, largest_sheet, bytes.size());

  const std::size_t count = (bytes.size() - used) / tile.size + 1;
  Picture picture(8 * tile.columns * tile.per_row, pieces(count, tile.per_row) * tile.lines, palette);
  for (std::size_t n = 0; n < count; ++n) {
    for (std::size_t i = 0; i < used; ++i)
      picture.draw(8 * (n % tile.per_row * tile.columns + i % tile.columns),
                   n / tile.per_row * tile.lines + i / tile.columns, bytes[n * tile.size + i], white, black);
  }
  return picture;
}

}  // namespace

std::string_view bitmap_kind(ByteView file) {
  const std::optional<Found> found = find(file);
  return found ? found->kind : "";
}

std::optional<Picture> draw_bitmap(ByteView file) {
  const std::optional<Found> found = find(file);
  if (!found) return std::nullopt;

  Picture picture(found->layout.scale * screen_width, found->layout.scale * screen_height, palette);
  for (std::size_t y = 0; y < picture.height; ++y) {
    for (std::size_t x = 0; x < picture.width; x += 8) draw_byte(picture, x, y, found->layout, found->body);
  }
  return picture;
}

Picture draw_charset(ByteView glyphs) {
  return draw_sheet(glyphs, {.columns = 1, .lines = 8, .size = 8, .per_row = 32});
}

Picture draw_sprites(ByteView sprites) {
  return draw_sheet(sprites, {.columns = 3, .lines = 21, .size = 64, .per_row = 8});
}

}  // namespace shoebox::c64
