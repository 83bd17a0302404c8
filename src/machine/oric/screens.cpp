#include "machine/oric/screens.hpp"

#include "machine/machine.hpp"
#include "machine/oric/files.hpp"

namespace shoebox {
namespace {

constexpr std::array<std::uint32_t, 8> palette{0x000000, 0xFF0000, 0x00FF00, 0xFFFF00,
                                               0x0000FF, 0xFF00FF, 0x00FFFF, 0xFFFFFF};

constexpr std::size_t hires_at = 0xA000;
constexpr std::size_t glyphs_at = 0xB400;
constexpr std::size_t mosaics_at = 0xB800;
constexpr std::size_t text_at = 0xBB80;
constexpr std::size_t rom_at = 0xC000;
constexpr std::size_t columns = 40;
constexpr std::size_t text_rows = 28;
constexpr int byte_pixels = 6;

/// A stand-in for the ROM's font, from the space on: seven lines of five pixels each, a line as one digit in base 32.
constexpr std::string_view stand_in =
    "0000000 4444404 aa00000 aavavaa 4fke5u4 op248j3 8kk8lid 4400000 2488842 8422248 04lel40 044v440 "
    "0000448 000v000 0000004 11248gg ehjlphe 4c4444e eh168gv u11e11u 26aiv22 vgu11he 68guhhe v124444 "
    "ehhehhe ehhf12c 0040040 0040448 248g842 00v0v00 8421248 eh12404 ehnlngf 4ahhvhh uhhuhhu ehggghe "
    "uhhhhhu vgguggv vgguggg fggjhhf hhhvhhh e44444e 11111he hikokih ggggggv hrllhhh hhpljhh ehhhhhe "
    "uhhuggg ehhhlid uhhukih fgge11u v444444 hhhhhhe hhhhaa4 hhhllrh hha4ahh hha4444 v1248gv e88888e "
    "gg84211 e22222e 4ah0000 000000v 8400000 00e1fhf gguhhhu 00fgggf 11fhhhf 00ehvgf 68u8888 0fhhf1e "
    "gguhhhh 40c444e 20222ic 889aca9 c44444e 00qllll 00uhhhh 00ehhhe 0uhhugg 0fhhf11 00mpggg 00fge1u "
    "88u8896 00hhhhf 00hhaa4 00hhlla 00ha4ah 0hhhf1e 00v248v 344o443 4444444 o44344o 008l200 vvvvvvv ";

void put_fonts(Bytes& memory) {
  for (std::size_t i = 0; i < stand_in.size(); ++i) {
    const char digit = stand_in[i];
    memory[glyphs_at + 8 * ' ' + i] = digit == ' ' ? 0 : (digit <= '9' ? digit - '0' : digit - 'a' + 10) << 1;
  }

  // The alternate set is mosaics of two by three blocks.
  constexpr std::array<int, 8> block_row{0, 0, 0, 1, 1, 2, 2, 2};
  for (std::size_t i = 0; i < 64 * block_row.size(); ++i) {
    const std::size_t pair = i / 8 >> 2 * block_row.at(i % 8);
    memory[mosaics_at + 8 * ' ' + i] = ((pair & 1) != 0 ? 070 : 0) | ((pair & 2) != 0 ? 007 : 0);
  }
}

bool is_hires(const File& file) {
  return load_of(file) <= static_cast<int>(hires_at);
}

/// A blank screen with the file loaded over it.
Bytes memory_with(const File& file) {
  constexpr Byte no_pixels = 0x40;
  Bytes memory(rom_at, is_hires(file) ? no_pixels : ' ');
  if (!is_hires(file)) put_fonts(memory);
  const std::size_t load = load_of(file).value_or(0);
  put_bytes(memory, load, ByteView(file.data).clip(0, rom_at - load));
  return memory;
}

bool is_attribute(Byte code) {
  return (code & 0x60) == 0;
}

/// As each line of pixels starts.
struct Pen {
  int ink = 7;
  int paper = 0;
  bool alternate = false;
  bool tall = false;

  /// Blinking and changes of mode are left out.
  void take(Byte code) {
    const int value = code & 7;
    if ((code & 0x18) == 0x00) ink = value;
    if ((code & 0x18) == 0x10) paper = value;
    if ((code & 0x18) == 0x08) {
      alternate = (value & 1) != 0;
      tall = (value & 2) != 0;
    }
  }
};

void draw_line(Picture& picture, std::size_t y, ByteView memory, bool hires) {
  Pen now;
  for (std::size_t column = 0; column < columns; ++column) {
    const Byte code = memory[(hires ? hires_at + y * columns : text_at + y / 8 * columns) + column];
    int bits = 0;
    if (is_attribute(code)) {
      now.take(code);
    } else {
      bits = hires ? code
                   : memory[(now.alternate ? mosaics_at : glyphs_at) + 8 * (code & 0x7F) + (now.tall ? y / 2 : y) % 8];
    }
    const int inverse = code >= 0x80 ? 7 : 0;
    picture.draw(column * byte_pixels, y, bits, now.ink ^ inverse, now.paper ^ inverse, byte_pixels);
  }
}

}  // namespace

FileKind oric_screen_kind(const File& file) {
  constexpr std::array<std::size_t, 5> text_starts{glyphs_at, glyphs_at + 8 * ' ', text_at, text_at + columns,
                                                   text_at + 2 * columns};
  if (!load_of(file) || file.type == FileType::basic || oric_of(file).parts.size() != 1) return {};

  const std::size_t load = *load_of(file);
  const std::size_t end = load + file.data.size();
  if (end > rom_at + 1) return {};
  if ((load == hires_at || load == hires_at - 1) && file.data.size() >= 100 * columns) return {"oric-hires", true};
  if (std::count(text_starts.begin(), text_starts.end(), load) > 0 && end >= text_at + 25 * columns)
    return {"oric-text", true, true};
  return {};
}

Picture draw_oric_screen(const File& file) {
  if (!oric_screen_kind(file).has_picture)
    fail("\"{}\" is no picture: it loads into neither the HIRES nor the TEXT screen", file.name.text());
  const Bytes memory = memory_with(file);
  Picture picture(columns * byte_pixels, is_hires(file) ? 200 : 8 * text_rows, palette);
  for (std::size_t y = 0; y < picture.height; ++y) draw_line(picture, y, memory, is_hires(file));
  return picture;
}

std::string oric_screen_text(const File& file) {
  const Bytes memory = memory_with(file);
  std::string text;
  for (std::size_t row = 0; row < text_rows; ++row) {
    Bytes line = ByteView(memory).sub(text_at + row * columns, columns).bytes();
    for (Byte& code : line) code = is_attribute(code) || (code & 0x7F) == 0x7F ? ' ' : code & 0x7F;
    text.append(ByteView(line).without_trailing(' ').chars()) += '\n';
  }
  return text;
}

}  // namespace shoebox
