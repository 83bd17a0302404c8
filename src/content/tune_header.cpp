#include "content/tune_header.hpp"

namespace shoebox::sid {
namespace {

constexpr int lowest_rsid_address = 0x07E8;
constexpr int most_songs = 256;
constexpr int memory_size = 0x10000;

bool overlaps(int first, int end, int other_first, int other_end) {
  return first < other_end && other_first < end;
}

bool touches_rom(int first, int end) {
  return overlaps(first, end, 0xA000, 0xC000) || overlaps(first, end, 0xD000, memory_size);
}

int data_end(const TuneHeader& h) {
  return h.load() + static_cast<int>(h.data().size());
}

void validate_layout(const TuneHeader& h, Findings& findings) {
  const int lowest = h.is_rsid() ? 2 : 1;
  if (h.version() < lowest || h.version() > 4)
    findings.add(code::sid_version, {}, "the version is {}, not {} to 4", h.version(), lowest);
  if (static_cast<std::size_t>(h.file.be16(TuneHeader::data_offset_at)) != h.size()) {
    findings.add(code::sid_data_offset, {}, "the data offset is ${:X}, not ${:X}",
                 h.file.be16(TuneHeader::data_offset_at), h.size());
  }
  if (h.data().empty()) findings.add(code::sid_data, {}, "the tune has no data");
  if (data_end(h) > memory_size)
    findings.add(code::sid_data, {}, "the data runs {} past $FFFF", counted(data_end(h) - memory_size, "byte"));
  const int songs = h.file.be16(TuneHeader::songs_at);
  if (songs < 1 || songs > most_songs)
    findings.add(code::sid_songs, {}, "the number of songs is {}, not 1 to 256", songs);
  if (h.file.be16(TuneHeader::start_song_at) == 0)
    findings.add(code::sid_start_zero, {}, "the start song is 0, which not every player takes for 1");
  if (h.file.be16(TuneHeader::start_song_at) > h.songs()) {
    findings.add(code::sid_start_song, {}, "the start song is {}, but the last is {}",
                 h.file.be16(TuneHeader::start_song_at), h.songs());
  }
}

void validate_addresses(const TuneHeader& h, Findings& findings) {
  const bool runs_code = !h.is_basic() && (h.flags() & TuneHeader::mus_flag) == 0;
  if (runs_code && !h.data().empty() && (h.init() < h.load() || h.init() >= data_end(h))) {
    findings.add(code::sid_entry_point, {}, "the init address ${:04X} lies outside the data", h.init());
  }
  if (!h.is_rsid()) return;
  const auto must_be_zero = [&](std::string_view field, std::uint32_t value) {
    if (value != 0) findings.add(code::sid_rsid_field, {}, "an RSID's {} field must be 0, not ${:X}", field, value);
  };
  must_be_zero("load", h.file.be16(TuneHeader::load_at));
  must_be_zero("play", h.play());
  must_be_zero("speed", h.file.be32(TuneHeader::speed_at));
  if (h.load() < lowest_rsid_address)
    findings.add(code::sid_load, {}, "an RSID must load at $07E8 or above, not ${:04X}", h.load());
  if (h.is_basic() && h.init() != 0)
    findings.add(code::sid_init, {}, "a BASIC tune's init address must be 0, not ${:04X}", h.init());
  if (!h.is_basic() && (h.init() < lowest_rsid_address || touches_rom(h.init(), h.init() + 1))) {
    findings.add(code::sid_init, {}, "an RSID's init address must be $07E8 or above and outside the ROMs, not ${:04X}",
                 h.init());
  }
}

void validate_relocation(const TuneHeader& h, Findings& findings) {
  const int page = h.later_byte(TuneHeader::start_page_at);
  const int first = page << 8;
  const int end = first + (h.later_byte(TuneHeader::page_length_at) << 8);
  const auto wrong = [&](std::string_view why) {
    findings.add(code::sid_relocation, {}, "the relocation range {}", why);
  };
  if (page == 0 || page == 0xFF) {
    if (end != first) wrong("must have no pages when its start page is 0 or $FF");
    return;
  }
  if (end == first) wrong("has a start page but no pages");
  if (end > memory_size) wrong("runs past $FFFF");
  if (overlaps(first, end, h.load(), data_end(h))) wrong("overlaps the tune's data");
  if (h.is_rsid() && (touches_rom(first, end) || first < 0x0400)) wrong("of an RSID overlaps a ROM or $0000-$03FF");
}

void validate_chips(const TuneHeader& h, Findings& findings) {
  const int defined_bits = TuneHeader::model_shift + 2 * std::clamp(h.version() - 1, 1, 3);
  if (h.flags() >> defined_bits != 0)
    findings.add(code::sid_flags, {}, "the flags ${:04X} have bits that version {} reserves", h.flags(), h.version());
  for (const int chip : {1, 2}) {
    const int byte = h.later_byte(TuneHeader::second_sid_at + chip - 1);
    if (byte == 0 || h.extra_sid(chip)) continue;
    const std::string why = h.version() < 2 + chip      ? str("needs version {}", 2 + chip)
                            : is_sid_address_byte(byte) ? "is the second's too"
                                                        : "is not a valid one";
    findings.add(code::sid_address, {}, "the {} chip's address ${:04X} {}", chip == 1 ? "second" : "third",
                 0xD000 + 16 * byte, why);
  }
}

}  // namespace

int TuneHeader::load() const {
  if (file.be16(load_at) != 0) return file.be16(load_at);
  return file.size() >= data_offset() + 2 ? file.le16(data_offset()) : 0;
}

int TuneHeader::start_song() const {
  const int stored = file.be16(start_song_at);
  return stored >= 1 && stored <= songs() ? stored : 1;
}

std::optional<int> TuneHeader::extra_sid(int chip) const {
  const int byte = later_byte(second_sid_at + chip - 1);
  const bool repeats = chip == 2 && byte == later_byte(second_sid_at);
  if (version() < 2 + chip || !is_sid_address_byte(byte) || repeats) return std::nullopt;
  return 0xD000 + 16 * byte;
}

bool TuneHeader::uses_timer(int song) const {
  const bool wraps = version() == 1 || (flags() & player_flag) != 0;
  return is_rsid() || (file.be32(speed_at) >> (wraps ? (song - 1) % 32 : std::min(song - 1, 31)) & 1) != 0;
}

bool is_sid_address_byte(int byte) {
  return byte % 2 == 0 && ((byte >= 0x42 && byte <= 0x7E) || (byte >= 0xE0 && byte <= 0xFE));
}

const std::vector<std::string>& clock_names() {
  static const std::vector<std::string> names{"unknown", "pal", "ntsc", "any"};
  return names;
}

const std::vector<std::string>& model_names() {
  static const std::vector<std::string> names{"unknown", "6581", "8580", "any"};
  return names;
}

Findings validate(const TuneHeader& header) {
  Findings findings;
  validate_layout(header, findings);
  validate_addresses(header, findings);
  validate_relocation(header, findings);
  validate_chips(header, findings);
  return findings;
}

}  // namespace shoebox::sid
