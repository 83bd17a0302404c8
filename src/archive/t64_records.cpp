#include "archive/t64_records.hpp"

#include <map>
#include <numeric>

namespace shoebox::t64 {
namespace {

constexpr std::array<std::string_view, 3> signatures{"C64S tape image file", "C64S tape file", "C64 tape image file"};
constexpr std::size_t version_at = 32;
constexpr std::size_t slots_at = 34;
constexpr std::size_t used_at = 36;
constexpr std::size_t label_at = 40;
constexpr std::size_t header_size = 64;
constexpr int canonical_version = 0x0101;
constexpr std::size_t usual_slots = 30;

constexpr std::size_t record_size = 32;
constexpr std::size_t start_at = 2;
constexpr std::size_t end_at = 4;
constexpr std::size_t offset_at = 8;
constexpr std::size_t name_at = 16;
constexpr int broken_end = 0xC3C6;  // what one early converter wrote for every file

Bytes unless_padding(ByteView bytes) {
  // One or two bytes are more likely the end of a file whose writer took the end address as inclusive.
  const bool padding = bytes.uniform() && (bytes.size() > 2 || bytes.all(0) || bytes.all(0x1A));
  return padding ? Bytes() : bytes.bytes();
}

/// The used count cannot be trusted, so the slots are walked up to where the data begins.
std::vector<ByteView> live_slots(ByteView file, std::size_t& table_end) {
  const std::size_t slots = std::max(file.le16(slots_at), 1);
  std::size_t data_start = file.size();
  std::vector<ByteView> live;
  for (table_end = header_size; table_end < header_size + slots * record_size && table_end + record_size <= data_start;
       table_end += record_size) {
    const ByteView slot = file.sub(table_end, record_size);
    const std::size_t offset = slot.le32(offset_at);
    const bool filler = unpadded(slot.clip(name_at)).empty() && slot.le32(start_at) == 0 && offset >= file.size();
    if (slot[0] == 0 || filler) continue;
    live.push_back(slot);
    if (offset > table_end) data_start = std::min(data_start, offset);
  }
  return live;
}

/// How much data the addresses promise; of a record that is sized by its room, any amount.
std::size_t claim_of(ByteView slot) {
  const bool by_room = slot[0] != Record::file_kind || slot.le16(end_at) == broken_end;
  return by_room ? SIZE_MAX : (slot.le16(end_at) - slot.le16(start_at)) & 0xFFFF;
}

/// The record with the largest claim at each offset. Empty and cut-off records own no room, so they end no other's.
std::map<std::size_t, ByteView> room_owners(const std::vector<ByteView>& live, std::size_t table_end,
                                            std::size_t size) {
  std::map<std::size_t, ByteView> owners;
  for (const ByteView slot : live) {
    const std::size_t offset = slot.le32(offset_at);
    if (offset < table_end || offset >= size || claim_of(slot) == 0) continue;
    ByteView& owner = owners.try_emplace(offset, slot).first->second;
    if (claim_of(slot) > claim_of(owner)) owner = slot;
  }
  return owners;
}

Record read_record(ByteView slot, ByteView room, bool is_last, const Where& where, Findings& findings) {
  Record record{slot[0], slot[1], slot.le16(start_at), slot.le16(end_at), unpadded(slot.clip(name_at)).bytes()};
  const std::size_t claim = (record.end - record.start) & 0xFFFF;
  const bool by_room = claim_of(slot) == SIZE_MAX;
  const std::size_t size = std::min(room.size(), claim_of(slot));
  record.data = room.sub(0, size).bytes();
  if (record.kind_name().empty())
    findings.add(code::illegal_value, where, "the entry type {} is reserved", record.kind);
  if (record.kind != Record::file_kind || (size & 0xFFFF) == claim) return record;
  record.missing = by_room ? 0 : claim - size;
  record.cut_off = is_last && !by_room;
  findings.add(code::end_address, where, "the end address ${:04X} promises {}, but the file has {}", record.end,
               counted(claim, "byte"), size);
  return record;
}

}  // namespace

ByteView unpadded(ByteView text) {
  std::size_t size = text.size();
  while (size > 0 && (text[size - 1] == ' ' || text[size - 1] == shifted_space || text[size - 1] == 0)) --size;
  return text.sub(0, size);
}

ByteView Record::tape_header() const {
  const bool fits = kind == headed_kind && data.size() >= tape_header_size + ((end - start) & 0xFFFF);
  return ByteView(data).clip(0, fits ? tape_header_size : 0);
}

std::string_view Record::kind_name() const {
  constexpr std::array<std::string_view, 6> names{"",         "file",       "file with tape header",
                                                  "snapshot", "tape block", "digitized stream"};
  return kind < names.size() ? names[kind] : "";
}

FileType Record::type() const {
  if (!is_file()) return kind == snapshot_kind ? FileType::snapshot : FileType::other;
  // Writers put anything here for a program, so only these two values are believed.
  return type_byte == 0x81 ? FileType::seq : type_byte == 0x83 ? FileType::usr : FileType::prg;
}

Match recognise(ByteView file) {
  if (std::any_of(signatures.begin(), signatures.end(), [&](std::string_view s) { return file.has(0, s); }))
    return Match::signature;
  if (file.size() < header_size + record_size) return Match::none;

  // Writers word the signature as they like, but their first file's data begins right after the table.
  const std::size_t table_end = header_size + record_size * std::max(file.le16(slots_at), 1);
  const std::size_t first_offset = file.le32(header_size + offset_at);
  const bool starts_with_text =
      std::all_of(file.begin(), file.begin() + 3, [](Byte c) { return c >= ' ' && c < 0x7F; });
  const bool known_version = file[version_at + 1] == 1 || file[version_at + 1] == 2;
  const bool names_machine = upper_case(file.sub(0, 3).chars()) == "C64";
  const bool laid_out = file[header_size] >= Record::file_kind && file[header_size] <= 5 &&
                        first_offset <= file.size() &&
                        (first_offset == table_end || (names_machine && known_version && first_offset > table_end));
  return laid_out && ((starts_with_text && known_version) || names_machine) ? Match::structure : Match::none;
}

Tape Tape::parse(ByteView file) {
  if (file.size() < header_size) fail("the T64 header is cut short: it has {} of {} bytes", file.size(), header_size);
  std::size_t table_end = 0;
  const std::vector<ByteView> live = live_slots(file, table_end);
  Tape tape{unpadded(file.sub(label_at, label_size)).bytes(), (table_end - header_size) / record_size};
  std::vector<std::size_t> offsets;
  offsets.reserve(live.size());
  for (const ByteView slot : live) offsets.push_back(slot.le32(offset_at));
  if (!std::is_sorted(offsets.begin(), offsets.end()))
    tape.findings.add(code::record_order, {}, "the files' data is in another order than their records");
  const std::map<std::size_t, ByteView> owners = room_owners(live, table_end, file.size());
  tape.unowned = unless_padding(file.clip(0, owners.empty() ? file.size() : owners.begin()->first).clip(table_end));
  if (!tape.unowned.empty())
    tape.findings.add(code::stray_bytes, {}, "the tape has {} outside any file", counted(tape.unowned.size(), "byte"));

  std::size_t total = 0;
  for (const ByteView slot : live) {
    const std::size_t offset = slot.le32(offset_at);
    const auto next = owners.upper_bound(offset);
    const bool has_room = owners.contains(offset) && claim_of(slot) > 0;
    const ByteView room =
        has_room ? file.clip(offset, next == owners.end() ? SIZE_MAX : next->first - offset) : ByteView();
    total += room.size();
    if (total > 2 * max_image_size) fail("the T64's records overlap to more than {} MiB", 2 * max_image_size >> 20);

    const Where where{static_cast<int>(tape.records.size()) + 1, Name{unpadded(slot.clip(name_at)).bytes()}.text()};
    Record& record =
        tape.records.emplace_back(read_record(slot, room, next == owners.end() || !has_room, where, tape.findings));
    if (has_room && owners.at(offset).data() == slot.data())
      record.slack = unless_padding(room.clip(record.data.size()));
  }
  if (static_cast<std::size_t>(file.le16(used_at)) != live.size()) {
    tape.findings.add(code::used_count, {}, "the header counts {}, but the tape has {}",
                      counted(file.le16(used_at), "file"), live.size());
  }
  return tape;
}

Bytes Tape::canonical() const {
  const std::size_t count = std::max({slots, records.size(), usual_slots});
  Bytes file(header_size + count * record_size);
  put_bytes(file, 0, as_bytes(signatures[0]));
  put_le16(file, version_at, canonical_version);
  put_le16(file, slots_at, count);
  put_le16(file, used_at, records.size());
  put_padded(file, label_at, label_size, label, ' ');
  append(file, unowned);
  // A record that is cut off comes last, or it would read on into the next one's data.
  std::vector<std::size_t> order(records.size());
  std::iota(order.begin(), order.end(), 0);
  const auto rank = [&](std::size_t i) {
    return std::pair(!records[i].cut_off ? 0 : records[i].data.empty() ? 2 : 1, i);
  };
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });

  for (const std::size_t number : order) {
    const Record& record = records[number];
    const std::size_t at = header_size + number * record_size;
    const bool plain = record.kind == Record::file_kind;
    const int end =
        plain ? (record.start + static_cast<int>(record.data.size() + record.missing)) & 0xFFFF : record.end;
    file[at] = record.kind;
    const bool is_a_type = record.type_byte > 0x80 && (record.type_byte & 0x3F) <= static_cast<int>(FileType::rel);
    file[at + 1] = plain && !is_a_type ? static_cast<Byte>(0x80 | static_cast<int>(record.type())) : record.type_byte;
    put_le16(file, at + start_at, record.start);
    put_le16(file, at + end_at, end);
    put_le32(file, at + offset_at, file.size());
    put_padded(file, at + name_at, commodore_name_size, record.name, ' ');
    append(file, record.data);
    append(file, record.slack);
  }
  return file;
}

}  // namespace shoebox::t64
