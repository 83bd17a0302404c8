// The header of a PSID or RSID file, and the rules that it must follow.
#pragma once

#include "base/findings.hpp"
#include "base/settings.hpp"

namespace shoebox::sid {

/// A view of a whole SID file. Fields that its version lacks read as 0.
struct TuneHeader {
  static constexpr std::size_t version_at = 0x04;
  static constexpr std::size_t data_offset_at = 0x06;
  static constexpr std::size_t load_at = 0x08;
  static constexpr std::size_t init_at = 0x0A;
  static constexpr std::size_t play_at = 0x0C;
  static constexpr std::size_t songs_at = 0x0E;
  static constexpr std::size_t start_song_at = 0x10;
  static constexpr std::size_t speed_at = 0x12;
  static constexpr std::size_t name_at = 0x16;
  static constexpr std::size_t text_size = 32;
  static constexpr std::size_t flags_at = 0x76;
  static constexpr std::size_t start_page_at = 0x78;
  static constexpr std::size_t page_length_at = 0x79;
  static constexpr std::size_t second_sid_at = 0x7A;
  static constexpr std::size_t first_size = 0x76;
  static constexpr std::size_t later_size = 0x7C;

  static constexpr int mus_flag = 1;
  static constexpr int player_flag = 2;  ///< PlaySID samples in a PSID, BASIC in an RSID.
  static constexpr int clock_shift = 2;
  static constexpr int model_shift = 4;  ///< Two bits for each chip.
  static constexpr int first_sid = 0xD400;
  static constexpr std::array<std::string_view, 3> text_keys{"name", "author", "released"};

  ByteView file;

  bool is_rsid() const { return file[0] == 'R'; }
  int version() const { return file.be16(version_at); }
  std::size_t size() const { return version() >= 2 ? later_size : first_size; }
  int later_byte(std::size_t at) const { return version() >= 2 ? file[at] : 0; }
  int flags() const { return later_byte(flags_at) << 8 | later_byte(flags_at + 1); }
  bool is_basic() const { return is_rsid() && (flags() & player_flag) != 0; }
  ByteView text(std::size_t field) const { return file.sub(name_at + field * text_size, text_size).before(0); }

  /// Where the data begins: as stated, unless that is inside the header.
  std::size_t data_offset() const { return std::max<std::size_t>(file.be16(data_offset_at), size()); }
  /// The data without a load address.
  ByteView data() const { return file.clip(data_offset() + (file.be16(load_at) == 0 ? 2 : 0)); }

  // The values that a player goes by.
  int load() const;
  int init() const { return file.be16(init_at) != 0 || is_basic() ? file.be16(init_at) : load(); }
  int play() const { return file.be16(play_at); }
  int songs() const { return std::max(file.be16(songs_at), 1); }
  int start_song() const;
  /// The address of chip 1 or 2 after the first; nothing if the tune has no such chip.
  std::optional<int> extra_sid(int chip) const;
  /// Whether a song, counted from 1, is driven by the CIA timer and not the vertical blank.
  bool uses_timer(int song) const;
};

/// Whether a header byte gives a place where an extra chip can be.
bool is_sid_address_byte(int byte);

const std::vector<std::string>& clock_names();
const std::vector<std::string>& model_names();

/// Every rule of the specification that the file breaks.
Findings validate(const TuneHeader& header);

/// Applies the keys of `set`, and raises the version where a field needs it.
void change_header(Bytes& file, const Settings& settings);

}  // namespace shoebox::sid
