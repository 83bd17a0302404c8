#include "content/tune.hpp"

#include "archive/single_file.hpp"
#include "content/tune_header.hpp"

namespace shoebox::sid {
namespace {

constexpr VolumeKind volume_kind{"none", "a SID tune", &commodore_machine, Charset::windows};
constexpr int pal_timer = 0x4025;
constexpr int ntsc_timer = 0x4295;
constexpr int ntsc_clock = 2;

/// The value of address 1 while a PSID routine runs: it must not be hidden by a ROM or by I/O.
int bank_register(const TuneHeader& header, int address) {
  if (header.is_rsid() || address < 0xA000) return 0x37;
  return address < 0xD000 ? 0x36 : address >= 0xE000 ? 0x35 : 0x34;
}

int clock_of(const TuneHeader& header) {
  return header.flags() >> TuneHeader::clock_shift & 3;
}

/// Runs of songs that are driven alike.
Value describe_speeds(const TuneHeader& header) {
  Value rows = Value::list();
  const int songs = std::min(header.songs(), 256);
  for (int first = 1, last = 1; first <= songs; first = ++last) {
    while (last < songs && header.uses_timer(last + 1) == header.uses_timer(first)) ++last;
    const bool timer = header.uses_timer(first);
    rows.push(Value()
                  .set("first_song", first)
                  .set("last_song", last)
                  .set("driven_by", timer ? "cia" : "vbi")
                  .set("hertz", timer || clock_of(header) == ntsc_clock ? 60 : 50));
  }
  return rows;
}

Value describe_environment(const TuneHeader& header) {
  const bool ntsc = clock_of(header) == ntsc_clock;
  Value environment;
  environment.set("pal_flag", ntsc ? 0 : 1).set("timer", Value::address(ntsc ? ntsc_timer : pal_timer));
  environment.set("raster_irq", header.is_rsid() ? "at line $137, disabled" : "below line $100, enabled for vbi songs");
  environment.set("init_bank", Value::address(bank_register(header, header.init())));
  if (header.play() != 0) environment.set("play_bank", Value::address(bank_register(header, header.play())));
  environment.set("speeds", describe_speeds(header));
  return environment;
}

void describe_chips(const TuneHeader& header, Value& tune) {
  Value models = Value::list();
  Value addresses = Value::list();
  for (int chip = 0; chip < 3; ++chip) {
    const auto address = chip == 0 ? std::optional(TuneHeader::first_sid) : header.extra_sid(chip);
    if (!address) continue;
    addresses.push(Value::address(*address));
    models.push(model_names()[header.flags() >> (TuneHeader::model_shift + 2 * chip) & 3]);
  }
  tune.set("clock", clock_names()[clock_of(header)])
      .set("sid_models", std::move(models))
      .set("sid_addresses", std::move(addresses));
}

void describe_relocation(const TuneHeader& header, Value& tune) {
  const int page = header.later_byte(TuneHeader::start_page_at);
  const int pages = header.later_byte(TuneHeader::page_length_at);
  tune.set("start_page", Value::address(page)).set("page_length", pages);
  tune.set("relocation", page == 0                    ? "anywhere outside the data"
                         : page == 0xFF || pages == 0 ? "no free page"
                                                      : str("${:04X}-${:04X}", page << 8, ((page + pages) << 8) - 1));
}

class Tune final : public SingleFile {
 public:
  Tune(Bytes file, Hasher md5) : SingleFile(volume_kind, std::move(file)), md5_(std::move(md5)) {
    if (bytes_.size() < TuneHeader::first_size || bytes_.size() < head().size())
      fail("the SID header is cut short after {} bytes", bytes_.size());
  }

  void describe(Value& facts) const override { facts.set("tune", fields()); }

  Value fields() const override {
    const TuneHeader h = head();
    Value tune;
    tune.set("magic", h.file.sub(0, 4).chars()).set("version", h.version());
    for (std::size_t field = 0; field < TuneHeader::text_keys.size(); ++field)
      tune.set(TuneHeader::text_keys[field], from_windows_1252(h.text(field)));
    tune.set("data_offset", Value::address(h.file.be16(TuneHeader::data_offset_at)))
        .set("load", Value::address(h.load()));
    tune.set("end", Value::address(h.load() + static_cast<int>(std::max<std::size_t>(h.data().size(), 1)) - 1));
    tune.set("init", Value::address(h.init())).set("play", Value::address(h.play()));
    tune.set("songs", h.songs())
        .set("start_song", h.start_song())
        .set("speed", Value::address(h.file.be32(TuneHeader::speed_at)));
    tune.set("flags", Value::address(h.flags())).set("mus", (h.flags() & TuneHeader::mus_flag) != 0);
    tune.set("playsid", !h.is_rsid() && (h.flags() & TuneHeader::player_flag) != 0).set("basic", h.is_basic());
    describe_chips(h, tune);
    describe_relocation(h, tune);
    if (md5_) tune.set("md5", md5_(bytes_));
    tune.set("environment", describe_environment(h));
    return tune;
  }

  Findings findings() const override { return validate(head()); }
  Losses extras() const override {
    return {{"the tune's header: its name, author, init and play addresses and songs"}};
  }
  std::vector<Piece> pieces_to_keep() const override { return {{"the tune's data", head().data()}}; }
  void change(const Settings& settings) override { change_header(bytes_, settings); }

  Listing list() const override {
    Listing listing = SingleFile::list();
    listing.label = listing.entries[0].name;
    return listing;
  }

  Screen screen(const Listing& /*listing*/, LetterCase /*letters*/) const override {
    const TuneHeader h = head();
    Screen lines(1);
    lines[0].add(printable(from_windows_1252(h.text(0))), true);
    lines.push_back(screen_line(from_windows_1252(h.text(1))));
    lines.push_back(screen_line(from_windows_1252(h.text(2))));
    lines.push_back(screen_line(
        str("{}, {} at ${:04X}", counted(h.songs(), "song"), counted(h.data().size(), "byte"), h.load()), 1));
    return lines;
  }

 private:
  TuneHeader head() const { return {bytes_}; }

  Content content() const override {
    File file{.name = {head().text(0).bytes(), Charset::windows}, .data = Bytes(2)};
    put_le16(file.data, 0, head().load());
    append(file.data, head().data());
    return {file, {}};
  }

  Hasher md5_;
};

}  // namespace

Match probe(ByteView file) {
  return file.has(0, "PSID") || file.has(0, "RSID") ? Match::signature : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& source) {
  return std::make_shared<Tune>(std::move(file), source.services.md5);
}

Bytes wrap(File file, const Settings& settings, Losses& losses) {
  translate(file, commodore_machine, losses);
  const auto load = load_of(file);
  if (!load || file.data.size() < 3) fail("a tune is made from a PRG: a load address and then code");
  if (!settings.text("play"))
    fail("a tune needs its addresses, as in --init 0x1000 --play 0x1003 (--play 0 if it sets up its own interrupt)");
  Bytes tune(TuneHeader::later_size);
  put_bytes(tune, 0, as_bytes("PSID"));
  put_be16(tune, TuneHeader::version_at, 2);
  put_be16(tune, TuneHeader::data_offset_at, TuneHeader::later_size);
  put_be16(tune, TuneHeader::init_at, *load);
  put_be16(tune, TuneHeader::songs_at, 1);
  put_be16(tune, TuneHeader::start_song_at, 1);
  put_bytes(tune, TuneHeader::name_at, ByteView(file.name.in(Charset::ascii).bytes).clip(0, TuneHeader::text_size));
  append(tune, file.data);
  if (validate({tune}).has(code::sid_data))
    fail("the program's {} from ${:04X} run past $FFFF", counted(file.data.size() - 2, "byte"), *load);
  change_header(tune, settings);
  return tune;
}

}  // namespace shoebox::sid
