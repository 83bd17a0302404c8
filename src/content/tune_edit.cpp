#include "content/tune_header.hpp"
#include "text/name.hpp"

namespace shoebox::sid {
namespace {

class Editor {
 public:
  Editor(Bytes& file, const Settings& settings) : file_(file), settings_(settings) {}

  void run() {
    change_texts();
    change_kind();
    change_numbers();
    change_flags();
    change_chips();
    if (const auto version = settings_.number("version", 1, 4)) {
      if (*version < header().version()) fail("the version can be raised, but not lowered from {}", header().version());
      need_version(*version);
    }
  }

 private:
  TuneHeader header() const { return {file_}; }

  void need_version(int version) {
    if (header().version() >= version) return;
    if (header().version() < 2) {
      const std::size_t data_offset = header().data_offset() + TuneHeader::later_size - TuneHeader::first_size;
      file_.insert(file_.begin() + TuneHeader::first_size, TuneHeader::later_size - TuneHeader::first_size, 0);
      put_be16(file_, TuneHeader::data_offset_at, data_offset);
    }
    put_be16(file_, TuneHeader::version_at, version);
  }

  /// A field that stays 0 needs no later version.
  void set_flag_bits(int shift, int mask, int value, int version) {
    if (value != 0) need_version(version);
    if (header().version() >= 2)
      put_be16(file_, TuneHeader::flags_at, (header().flags() & ~(mask << shift)) | value << shift);
  }

  void set_later_byte(std::size_t at, int value, int version) {
    if (value != 0) need_version(version);
    if (header().version() >= 2) file_[at] = static_cast<Byte>(value);
  }

  void change_texts() {
    for (std::size_t field = 0; field < TuneHeader::text_keys.size(); ++field) {
      const auto text = typed_field(settings_, TuneHeader::text_keys[field], Charset::windows, TuneHeader::text_size);
      if (text) put_padded(file_, TuneHeader::name_at + field * TuneHeader::text_size, TuneHeader::text_size, *text, 0);
    }
  }

  /// An RSID keeps its load address in front of its data.
  void change_kind() {
    const auto kind = settings_.choice("magic", {"psid", "rsid"});
    if (!kind || (*kind == 1) == header().is_rsid()) return;
    set_flag_bits(1, 1, 0, 1);  // that bit means another thing in each
    file_[0] = *kind == 1 ? 'R' : 'P';
    if (*kind == 0) return;
    need_version(2);
    const int load = ByteView(file_).be16(TuneHeader::load_at);
    if (load == 0) return;
    const std::size_t at = std::min(header().data_offset(), file_.size());
    file_.insert(file_.begin() + static_cast<std::ptrdiff_t>(at), 2, 0);
    put_le16(file_, at, load);
    put_be16(file_, TuneHeader::load_at, 0);
  }

  void change_numbers() {
    if (const auto load = settings_.number("load", 1, 0xFFFF)) {
      if (ByteView(file_).be16(TuneHeader::load_at) == 0) {
        put_le16(file_, header().data_offset(), *load);
      } else {
        put_be16(file_, TuneHeader::load_at, *load);
      }
    }
    if (const auto init = settings_.word("init")) put_be16(file_, TuneHeader::init_at, *init);
    if (const auto play = settings_.word("play")) put_be16(file_, TuneHeader::play_at, *play);
    const auto songs = settings_.number("songs", 1, 256);
    if (songs) put_be16(file_, TuneHeader::songs_at, *songs);
    const auto start = settings_.number("start_song", 1, header().songs());
    if (start) put_be16(file_, TuneHeader::start_song_at, *start);
    const int stored = ByteView(file_).be16(TuneHeader::start_song_at);
    if (songs && stored > *songs) fail("the start song, {}, would be above the last; set start_song too", stored);
    if (const auto speed = settings_.text("speed"))
      put_be32(file_, TuneHeader::speed_at, parse_number(*speed, 0, 0xFFFFFFFF, "speed"));
    if (const auto page = settings_.number("start_page", 0, 255)) set_later_byte(TuneHeader::start_page_at, *page, 2);
    if (const auto pages = settings_.number("page_length", 0, 255))
      set_later_byte(TuneHeader::page_length_at, *pages, 2);
  }

  void change_flags() {
    if (const auto mus = settings_.flag("mus")) set_flag_bits(0, 1, *mus ? 1 : 0, 2);
    if (const auto on = settings_.flag(header().is_rsid() ? "basic" : "playsid")) set_flag_bits(1, 1, *on ? 1 : 0, 2);
    if (const auto clock = settings_.choice("clock", clock_names()))
      set_flag_bits(TuneHeader::clock_shift, 3, *clock, 2);
  }

  std::vector<std::string> list_of(std::string_view key) const {
    std::string text = settings_.text(key).value_or("");
    std::erase_if(text, [](char c) { return c == ' ' || c == '[' || c == ']' || c == '"'; });
    std::vector<std::string> items = split(text, ',');
    if (items.size() > 3) fail("a tune has at most three chips, but {} lists {}", key, items.size());
    return items;
  }

  void change_chips() {
    const std::vector<std::string> addresses = list_of("sid_addresses");
    const auto address = [&](int chip) {
      return static_cast<int>(parse_number(addresses[chip], 0xD000, 0xDFFF, "a chip's address"));
    };
    if (!addresses.empty() && address(0) != TuneHeader::first_sid)
      fail("sid_addresses must begin with $D400, as in sid_addresses=0xD400,0xD420");
    for (int chip = 1; chip <= 2 && !addresses.empty(); ++chip) {
      const bool present = chip < static_cast<int>(addresses.size());
      const int byte = present ? (address(chip) - 0xD000) / 16 : 0;
      if (present && (address(chip) % 16 != 0 || !is_sid_address_byte(byte) || address(chip) == address(chip - 1))) {
        fail("{} is no place for a further chip: use another multiple of $20 in $D420-$D7E0 or $DE00-$DFE0",
             addresses[chip]);
      }
      set_later_byte(TuneHeader::second_sid_at + chip - 1, byte, 2 + chip);
      if (!present) set_flag_bits(TuneHeader::model_shift + 2 * chip, 3, 0, 1);
    }
    int chip = 0;
    for (const std::string& model : list_of("sid_models")) {
      if (chip > 0 && !header().extra_sid(chip))
        fail("the tune has no chip {}; give it one with sid_addresses", chip + 1);
      const int value = Settings("").add("sid_models", model).choice("sid_models", model_names()).value_or(0);
      set_flag_bits(TuneHeader::model_shift + 2 * chip, 3, value, 2 + chip);
      ++chip;
    }
  }

  Bytes& file_;
  const Settings& settings_;
};

}  // namespace

void change_header(Bytes& file, const Settings& settings) {
  const Findings before = validate({file});
  Editor(file, settings).run();
  for (const Finding& finding : validate({file})) {
    const bool is_new =
        std::none_of(before.begin(), before.end(), [&](const Finding& f) { return f.code == finding.code; });
    if (is_new && finding.severity == Severity::error) fail("players would reject the tune: {}", finding.message);
  }
}

}  // namespace shoebox::sid
