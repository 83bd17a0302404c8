#include "machine/commodore/screen.hpp"

#include "machine/commodore/files.hpp"

namespace shoebox {
namespace {

void add_codes(ScreenLine& line, ByteView codes, LetterCase letters, bool reverse) {
  for (const Byte code : codes) {
    const Glyph glyph = petscii_glyph(code, letters);
    line.add(to_utf8(glyph.character), reverse || glyph.reverse);
  }
}

Bytes padded(ByteView name, std::size_t size) {
  Bytes field = name.bytes();
  field.resize(std::max(size, name.size()), shifted_space);
  return field;
}

/// The first shifted space or quote becomes the closing quote, and the rest follows it without bit 7.
Bytes quoted(ByteView name) {
  Bytes field = padded(name, commodore_name_size + 1);
  auto at = std::find_if(field.begin(), field.end(), [](Byte c) { return c == shifted_space || c == '"'; });
  if (at != field.end()) *at++ = '"';
  for (; at != field.end(); ++at) *at &= 0x7F;
  field.insert(field.begin(), '"');
  return field;
}

}  // namespace

std::string commodore_words(std::string_view text, LetterCase letters) {
  return letters == LetterCase::lower_and_upper ? lower_case(text) : upper_case(text);
}

ScreenLine commodore_heading(ByteView label, ByteView tail, LetterCase letters) {
  ScreenLine line;
  line.add("0 ").add("\"", true);
  add_codes(line, padded(label, commodore_name_size), letters, true);
  line.add(tail.empty() ? "\"" : "\" ", true);
  add_codes(line, tail, letters, true);
  return line;
}

ScreenLine commodore_line(const Entry& entry, LetterCase letters) {
  ScreenLine line{.entry = entry.index};
  line.add(str("{:<4} ", entry.blocks));
  if (entry.name.charset == Charset::ascii) {  // a GEOS name, which the drive would show as graphics
    line.add(pad_right(str("\"{}\"", entry.name.text()), commodore_name_size + 2));
  } else {
    add_codes(line, quoted(entry.name.bytes), letters, false);
  }
  const std::string_view type = entry.type == FileType::snapshot ? "frz"
                                : entry.type == FileType::other  ? "???"
                                                                 : type_name(entry.type);
  line.add(entry.closed.value_or(true) ? " " : "*").add(commodore_words(type, letters)).add(entry.locked ? "<" : "");
  return line;
}

Screen commodore_screen(const Listing& listing, LetterCase letters) {
  Screen screen;
  if (!listing.label.bytes.empty()) screen.push_back(commodore_heading(listing.label.bytes, {}, letters));
  for (const Entry& entry : listing.entries) screen.push_back(commodore_line(entry, letters));
  return screen;
}

}  // namespace shoebox
