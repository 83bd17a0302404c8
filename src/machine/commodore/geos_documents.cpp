#include "machine/commodore/geos_documents.hpp"

#include <map>
#include "base/format.hpp"
#include "machine/commodore/bitmaps.hpp"

namespace shoebox::geos {
namespace {

// In an info block without its link.
constexpr std::size_t icon_at = 3;
constexpr std::size_t class_at = 0x4B;

constexpr std::size_t header_record = 61;
constexpr std::size_t footer_record = 62;
constexpr int first_picture_record = 64;

bool is_a(const GeosFile& geos, std::string_view name) {
  return ByteView(geos.info).has(class_at, name);
}

ByteView record_of(const GeosFile& geos, std::size_t index) {
  return index < geos.records.size() && geos.records[index].data ? ByteView(*geos.records[index].data) : ByteView();
}

/// From version 2.1 on, the last record has the pictures' names.
int album_size(const GeosFile& geos) {
  int used = 0;
  while (!record_of(geos, used).empty()) ++used;
  return is_a(geos, "photo album V2.1") ? std::max(used - 1, 0) : used;
}

void append_copies(Bytes& bytes, ByteView piece, int count) {
  for (int i = 0; i < count; ++i) append(bytes, piece);
}

Bytes unpack_band(ByteView packed, std::size_t size) {
  Bytes bytes;
  for (std::size_t at = 0; at < packed.size() && packed[at] != 0 && bytes.size() < size;) {
    const int code = packed[at++];
    const std::size_t length = code < 0x40 ? code : code < 0x80 ? 8 : 1;
    append_copies(bytes, packed.clip(at, length), code < 0x40 ? 1 : code < 0x80 ? code - 0x40 : code - 0x80);
    at += length;
  }
  return bytes;
}

/// Each record is a band of two rows of cells, and their colours. One that was never painted on is left out.
Picture draw_painting(const GeosFile& geos) {
  constexpr std::size_t band_lines = 16;
  constexpr std::size_t colours_at = 1288;
  constexpr std::size_t band_size = 1448;
  constexpr Byte usual_colours = 0xBF;

  Picture picture(640, 720, c64::palette);
  for (std::size_t top = 0; top < picture.height; top += band_lines) {
    Bytes band = unpack_band(record_of(geos, top / band_lines), band_size);
    band.resize(std::max(band.size(), colours_at));
    band.resize(band_size, usual_colours);

    for (std::size_t y = 0; y < band_lines; ++y) {
      for (std::size_t x = 0; x < picture.width; x += 8) {
        const std::size_t cell = (y / 8 * picture.width + x) / 8;
        picture.draw(x, top + y, band[8 * cell + y % 8], band[colours_at + cell] >> 4, band[colours_at + cell] & 15);
      }
    }
  }
  return picture;
}

/// A group holds further commands, but no group.
void unpack_scrap(ByteView packed, std::size_t size, Bytes& bytes, bool in_group = false) {
  constexpr int copy = 0x80;
  constexpr int group = 0xDC;
  for (std::size_t at = 0; at < packed.size() && bytes.size() < size;) {
    const int code = packed[at++];
    if (code < group) {
      const std::size_t length = code < copy ? 1 : code - copy;
      append_copies(bytes, packed.clip(at, length), code < copy ? code : 1);
      at += length;
      continue;
    }
    if (in_group || at == packed.size()) return;
    Bytes once;
    unpack_scrap(packed.clip(at + 1, code - group), size, once, true);
    append_copies(bytes, once, packed[at]);
    at += 1 + code - group;
  }
}

Picture draw_lines(ByteView bytes, std::size_t columns, std::size_t lines) {
  Picture picture(8 * columns, lines, c64::palette);
  for (std::size_t i = 0; i < columns * lines; ++i)
    picture.draw(8 * (i % columns), i / columns, i < bytes.size() ? bytes[i] : 0, c64::black, c64::white);
  return picture;
}

Picture draw_scrap(ByteView scrap) {
  constexpr std::size_t packed_at = 3;
  constexpr std::size_t tallest = 2048;
  const std::size_t columns = scrap.size() > packed_at ? scrap[0] : 0;
  const std::size_t lines = columns > 0 ? scrap.le16(1) : 0;
  if (lines == 0 || lines > tallest)
    fail("the photo scrap is damaged: it says that it has {} by {} pixels", 8 * columns, lines);

  Bytes bytes;
  unpack_scrap(scrap.clip(packed_at), columns * lines, bytes);
  return draw_lines(bytes, columns, lines);
}

std::string page_text(ByteView page) {
  // Their operands can look like anything.
  const std::map<Byte, std::size_t> escape_sizes{{0x10, 5}, {0x11, 27}, {0x17, 4}};

  std::string text;
  for (std::size_t at = 0; at < page.size() && page[at] != 0; ++at) {
    const Byte code = page[at];
    if (const auto escape = escape_sizes.find(code); escape != escape_sizes.end()) {
      at += escape->second - 1;
    } else if (code == '\r' || code == '\f') {
      text += '\n';
    } else {
      text += (code >= ' ' && code < 0x7F) || code == '\t' ? std::string(1, static_cast<char>(code))
                                                           : str("{{${:02x}}}", code);
    }
  }
  return text;
}

}  // namespace

FileKind document_kind(const GeosFile& geos) {
  if (!geos.vlir) return is_a(geos, "Photo Scrap") ? FileKind{"photo-scrap", true} : FileKind{};
  if (is_a(geos, "Paint Image")) return {"geopaint", true};
  if (is_a(geos, "Write Image")) return {.name = "geowrite", .has_text = true};
  return is_a(geos, "photo album") ? FileKind{"photo-album", album_size(geos) > 0, false, album_size(geos)}
                                   : FileKind{};
}

std::optional<Picture> draw_document(const File& file, const GeosFile& geos, std::optional<int> record) {
  const FileKind kind = document_kind(geos);
  if (kind.album_size > 0) {
    const int number = record.value_or(1);
    if (number < 1 || number > kind.album_size)
      fail("there is no picture {}: the album has {}", number, kind.album_size);
    return draw_scrap(record_of(geos, number - 1));
  }
  if (record) {
    if (!kind.has_text || *record <= first_picture_record || record_of(geos, *record - 1).empty())
      fail("there is no picture in record {}", *record);
    return draw_scrap(record_of(geos, *record - 1));
  }
  if (!kind.has_picture) return std::nullopt;
  return geos.vlir ? draw_painting(geos) : draw_scrap(file.data);
}

Picture draw_icon(const GeosFile& geos) {
  return draw_lines(ByteView(geos.info).clip(icon_at), 3, 21);
}

std::string document_text(const GeosFile& geos) {
  const std::size_t margins = is_a(geos, "Write Image V1") ? 20 : 0;  // no escape announces these
  std::string text;
  const auto end_line = [&] { text += text.empty() || text.ends_with('\n') ? "" : "\n"; };
  for (std::size_t page = 0; page < header_record; ++page) text += page_text(record_of(geos, page).clip(margins));
  end_line();

  for (const auto& [record, title] : {std::pair{header_record, "header"}, {footer_record, "footer"}}) {
    const std::string part = margins > 0 ? "" : page_text(record_of(geos, record));
    if (part.find_first_not_of(" \t\n") != std::string::npos) text += str("\n[{}]\n{}", title, part);
    end_line();
  }
  return text;
}

}  // namespace shoebox::geos
