#include "machine/commodore/entry.hpp"

#include "machine/commodore/geos.hpp"

namespace shoebox {

CommodoreEntry CommodoreEntry::for_file(const File& file) {
  constexpr Byte replacing_flag = 0x20;  // the one bit that keeps an unclosed DEL from being an empty slot
  CommodoreEntry entry;
  entry.bytes[type_at] =
      static_cast<Byte>((commodore_of(file).closed ? closed_flag : 0) | (file.locked ? locked_flag : 0));
  entry.set_type(file.type);
  if (!entry.live()) entry.bytes[type_at] = replacing_flag;
  entry.set_name(file.name.bytes);
  put_bytes(entry.bytes, timestamp_at, commodore_of(file).timestamp);
  if (file.type == FileType::rel) entry.bytes[record_length_at] = static_cast<Byte>(commodore_of(file).record_length);
  if (commodore_of(file).geos) {
    entry.bytes[record_length_at] = commodore_of(file).geos->vlir ? 1 : 0;
    entry.bytes[geos_type_at] = commodore_of(file).geos->type;
  }
  return entry;
}

File CommodoreEntry::attributes(bool geos) const {
  CommodoreAttributes own{.closed = closed(), .timestamp = timestamp()};
  if (type() == FileType::rel) own.record_length = record_length();
  if (geos) own.geos = GeosFile{geos_type(), vlir(), {}, {}};
  return {.name = name(geos), .type = type(), .locked = locked(), .attributes = own};
}

Entry CommodoreEntry::listed(ByteView geos_info) const {
  Entry entry{
      .name = name(!geos_info.empty()), .type = type(), .blocks = blocks(), .locked = locked(), .closed = closed()};
  if (entry.type == FileType::rel) entry.record_length = record_length();
  if (!has_legal_type()) entry.details.set("type_byte", Value::address(type_byte()));
  if (!geos_info.empty()) describe_geos(geos_type(), vlir(), geos_info, timestamp(), entry);
  return entry;
}

FileType CommodoreEntry::type() const {
  const auto stored = static_cast<FileType>(type_byte() & type_mask);
  return stored <= FileType::cbm ? stored : FileType::other;
}

Name CommodoreEntry::name(bool geos) const {
  const ByteView field = ByteView(bytes).sub(name_at, commodore_name_size);
  return {field.without_trailing(shifted_space).bytes(), geos ? Charset::ascii : Charset::petscii};
}

Timestamp CommodoreEntry::timestamp() const {
  Timestamp stamp{};
  put_bytes(stamp, 0, ByteView(bytes).sub(timestamp_at, stamp.size()));
  return stamp;
}

}  // namespace shoebox
