#include "machine/commodore/views.hpp"

#include "machine/commodore/bitmaps.hpp"
#include "machine/commodore/files.hpp"
#include "machine/commodore/geos_documents.hpp"

namespace shoebox {
namespace {

/// The KERNAL's jump table, which the later machines share, and the C64's chips.
constexpr std::array<NamedAddress, 6> symbols{{
    {0xFF81,
     "CINT IOINIT RAMTAS RESTOR VECTOR SETMSG SECOND TKSA MEMTOP MEMBOT SCNKEY SETTMO ACPTR CIOUT UNTLK UNLSN LISTEN "
     "TALK "
     "READST SETLFS SETNAM OPEN CLOSE CHKIN CHKOUT CLRCHN CHRIN CHROUT LOAD SAVE SETTIM RDTIM STOP GETIN CLALL UDTIM "
     "SCREEN PLOT IOBASE",
     3},
    {0xD000,
     "VIC_X0 VIC_Y0 VIC_X1 VIC_Y1 VIC_X2 VIC_Y2 VIC_X3 VIC_Y3 VIC_X4 VIC_Y4 VIC_X5 VIC_Y5 VIC_X6 VIC_Y6 VIC_X7 VIC_Y7 "
     "VIC_X_HIGH VIC_CONTROL1 VIC_RASTER VIC_PEN_X VIC_PEN_Y VIC_SPRITES VIC_CONTROL2 VIC_TALL VIC_MEMORY VIC_IRQ "
     "VIC_IRQ_MASK VIC_PRIORITY VIC_MULTICOLOUR VIC_WIDE VIC_SPRITE_HIT VIC_DATA_HIT VIC_BORDER VIC_BACK0 VIC_BACK1 "
     "VIC_BACK2 VIC_BACK3 VIC_SHARED0 VIC_SHARED1 VIC_COLOUR0 VIC_COLOUR1 VIC_COLOUR2 VIC_COLOUR3 VIC_COLOUR4 "
     "VIC_COLOUR5 VIC_COLOUR6 VIC_COLOUR7"},
    {0xD400,
     "SID_FREQ1_LO SID_FREQ1_HI SID_PULSE1_LO SID_PULSE1_HI SID_CONTROL1 SID_AD1 SID_SR1 "
     "SID_FREQ2_LO SID_FREQ2_HI SID_PULSE2_LO SID_PULSE2_HI SID_CONTROL2 SID_AD2 SID_SR2 "
     "SID_FREQ3_LO SID_FREQ3_HI SID_PULSE3_LO SID_PULSE3_HI SID_CONTROL3 SID_AD3 SID_SR3 "
     "SID_CUTOFF_LO SID_CUTOFF_HI SID_FILTER SID_VOLUME SID_POT_X SID_POT_Y SID_OSC3 SID_ENV3"},
    {0xDC00,
     "CIA1_PRA CIA1_PRB CIA1_DDRA CIA1_DDRB CIA1_TA_LO CIA1_TA_HI CIA1_TB_LO CIA1_TB_HI CIA1_TENTHS CIA1_SECONDS "
     "CIA1_MINUTES CIA1_HOURS CIA1_SDR CIA1_ICR CIA1_CRA CIA1_CRB"},
    {0xDD00,
     "CIA2_PRA CIA2_PRB CIA2_DDRA CIA2_DDRB CIA2_TA_LO CIA2_TA_HI CIA2_TB_LO CIA2_TB_HI CIA2_TENTHS CIA2_SECONDS "
     "CIA2_MINUTES CIA2_HOURS CIA2_SDR CIA2_ICR CIA2_CRA CIA2_CRB"},
    {0x0314, "IRQ_VECTOR_LO IRQ_VECTOR_HI BRK_VECTOR_LO BRK_VECTOR_HI NMI_VECTOR_LO NMI_VECTOR_HI"},
}};

/// The address in the first SYS of a BASIC program.
std::vector<int> sys_target(ByteView program) {
  constexpr std::size_t line_head = 4;
  constexpr Byte sys = 0x9E;
  for (ByteView rest = program; rest.size() > line_head && rest[1] != 0;) {
    const ByteView line = rest.clip(line_head).before(0);
    int address = 0;
    for (const Byte code : line.clip(line.before(sys).size() + 1)) {
      if (code == ' ' || code == '(') continue;
      if (code < '0' || code > '9' || address > 0xFFFF) break;
      address = 10 * address + code - '0';
    }
    if (address > 0) return {address};
    rest = rest.clip(line_head + line.size() + 1);
  }
  return {};
}

std::vector<int> entries_of(const File& file, ByteView bytes, int load) {
  const bool is_rom = std::holds_alternative<PlainAttributes>(file.attributes);
  if (bytes.has(4,
                "\xC3\xC2\xCD"
                "80"))
    return {bytes.le16(0), bytes.le16(2)};
  if (is_rom && load + bytes.size() == 0x10000 && bytes.size() >= 6)
    return {bytes.le16(bytes.size() - 4), bytes.le16(bytes.size() - 6), bytes.le16(bytes.size() - 2)};

  const bool is_basic = !is_rom && (load & 0xFF) == 1 && commodore_machine.likely_view(file) == "basic";
  return is_basic ? sys_target(bytes) : std::vector{load};
}

}  // namespace

FileKind commodore_kind(const File& file) {
  if (const std::optional<GeosFile>& geos = commodore_of(file).geos) return geos::document_kind(*geos);
  const std::string_view name = c64::bitmap_kind(file.data);
  return {name, !name.empty()};
}

Picture commodore_picture(const File& file, const Settings& settings) {
  enum class Hint : std::uint8_t { charset, sprites, icon };
  const std::optional<GeosFile>& geos = commodore_of(file).geos;

  if (const auto choice = settings.choice("kind", {"charset", "sprites", "icon"})) {
    const auto hint = static_cast<Hint>(*choice);
    if (hint == Hint::icon && !geos) fail("\"{}\" is no GEOS file, and has no icon", file.name.text());
    if (hint == Hint::icon) return geos::draw_icon(*geos);
    const ByteView bytes = ByteView(file.data).clip(file.type == FileType::prg ? 2 : 0);
    return hint == Hint::charset ? c64::draw_charset(bytes) : c64::draw_sprites(bytes);
  }

  std::optional<Picture> picture =
      geos ? geos::draw_document(file, *geos, settings.word("record")) : c64::draw_bitmap(file.data);
  if (!picture)
    fail("\"{}\" is no picture of a known format; --kind draws {}", file.name.text(),
         geos ? "its icon" : "a charset or sprites");
  return std::move(*picture);
}

MachineCode commodore_code(const File& file) {
  const auto* const plain = std::get_if<PlainAttributes>(&file.attributes);
  const std::optional<int> load = plain != nullptr ? plain->load : load_of(file);
  if (!load) return {.bytes = file.data, .symbols = symbols};

  const ByteView bytes = ByteView(file.data).clip(plain != nullptr ? 0 : 2);
  return {bytes, load, plain == nullptr, entries_of(file, bytes, *load), symbols};
}

}  // namespace shoebox
