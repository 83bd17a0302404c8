#include "media/mfm.hpp"

#include "base/crc.hpp"
#include "media/geometry.hpp"

namespace shoebox::mfm {
namespace {

constexpr std::string_view sync = "\xA1\xA1\xA1";
constexpr std::string_view id_mark = "\xA1\xA1\xA1\xFE";
constexpr std::string_view data_mark = "\xA1\xA1\xA1\xFB";
constexpr std::string_view deleted_mark = "\xA1\xA1\xA1\xF8";
constexpr std::string_view index_mark = "\xC2\xC2\xC2\xFC";
constexpr std::size_t mark_size = 4;
constexpr std::size_t id_size = mark_size + 4;
constexpr std::size_t crc_size = 2;
constexpr std::size_t zero_run = 12;
constexpr std::size_t id_gap = 22;
constexpr std::size_t index_gap = 40;
constexpr Byte gap_byte = 0x4E;

void seal(std::span<Byte> track, std::size_t at, std::size_t size) {
  put_be16(track, at + size, crc16(ByteView(track.data(), track.size()).sub(at, size)));
}

std::size_t gap_after_sector(int sectors) {
  return sectors <= 17 ? 40 : sectors == 18 ? 30 : 12;
}

/// The first mark of any kind from `at` on.
std::size_t next_mark(ByteView track, std::size_t at) {
  for (at = track.chars().find(sync, at); at != std::string_view::npos; at = track.chars().find(sync, at + 1)) {
    if (track.has(at, id_mark) || track.has(at, data_mark) || track.has(at, deleted_mark)) return at;
  }
  return track.size();
}

}  // namespace

std::vector<SectorField> scan_track(ByteView track) {
  std::vector<SectorField> fields;
  for (std::size_t at = next_mark(track, 0); at + id_size + crc_size <= track.size();) {
    const std::size_t id_at = at;
    const bool is_id = track.has(id_at, id_mark);
    at = next_mark(track, id_at + (is_id ? id_size + crc_size : mark_size));
    if (!is_id || track.has(at, id_mark)) continue;
    const ByteView id = track.sub(id_at + mark_size, 4);
    const std::size_t size = std::size_t{128} << (id[3] & 3);
    const std::size_t end = at + mark_size + size + crc_size;
    if (end > track.size()) continue;
    fields.push_back({id[0], id[1], id[2], id_at, at + mark_size, size, track.has(at, deleted_mark)});
    at = next_mark(track, end);  // the data itself may look like marks
  }
  return fields;
}

bool crcs_match(ByteView track, const SectorField& field) {
  return crc16(track.sub(field.id_at, id_size + crc_size)) == 0 &&
         crc16(track.sub(field.data_at - mark_size, mark_size + field.size + crc_size)) == 0;
}

void patch_sector(std::span<Byte> track, const SectorField& field, ByteView data) {
  put_bytes(track, field.data_at - mark_size, as_bytes(data_mark));
  put_bytes(track, field.data_at, data.sub(0, field.size));
  seal(track, field.id_at, id_size);
  seal(track, field.data_at - mark_size, mark_size + field.size);
}

void amend_sector(std::span<Byte> track, const SectorField& field, ByteView data) {
  constexpr int placeholder = 0xF7F7;  // the controller's command to write a CRC, which some emulators store
  const ByteView view(track.data(), track.size());
  const std::size_t crc_at = field.data_at + field.size;
  const int stored = view.be16(crc_at);
  const int error = stored ^ crc16(view.sub(field.data_at - mark_size, mark_size + field.size));
  const int id_crc = view.be16(field.id_at + id_size);

  patch_sector(track, field, data);
  if (stored != placeholder) put_be16(track, crc_at, view.be16(crc_at) ^ error);
  if (id_crc != placeholder) put_be16(track, field.id_at + id_size, id_crc);
}

Bytes format_track(int cylinder, int side, int sectors, int first) {
  Bytes track;
  const auto add_field = [&](std::string_view mark, const Bytes& content, std::size_t gap) {
    track.insert(track.end(), zero_run, 0);
    const std::size_t start = track.size();
    append(track, as_bytes(mark));
    if (!content.empty()) {
      append(track, content);
      track.resize(track.size() + crc_size);
      seal(track, start, mark_size + content.size());
    }
    track.insert(track.end(), gap, gap_byte);
  };
  if (sectors <= 17) {  // more sectors leave no room for an index mark
    track.assign(index_gap, gap_byte);
    add_field(index_mark, {}, index_gap);
  }
  for (int i = 0; i < sectors; ++i) {
    const int number = 1 + (first - 1 + i) % sectors;
    add_field(id_mark, {static_cast<Byte>(cylinder), static_cast<Byte>(side), static_cast<Byte>(number), 1}, id_gap);
    add_field(data_mark, Bytes(sector_size), gap_after_sector(sectors));
  }
  track.resize(track_size, gap_byte);
  return track;
}

}  // namespace shoebox::mfm
