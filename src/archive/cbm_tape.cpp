#include "archive/cbm_tape.hpp"

#include "archive/cbm_tape_files.hpp"
#include "base/codes.hpp"
#include "machine/commodore/files.hpp"
#include "machine/commodore/screen.hpp"
#include "machine/machine.hpp"

namespace shoebox::cbm_tape {

namespace {

using tape::Span;

constexpr VolumeKind volume_kind{"cbm-tap", "a raw Commodore tape", &commodore_machine, Charset::petscii, {}, false};
constexpr std::size_t version_at = 12;
constexpr std::size_t machine_at = 13;
constexpr std::size_t length_at = 16;
constexpr std::size_t header_size = 20;
constexpr Byte half_wave_version = 2;
constexpr std::uint32_t cycles_a_unit = 8;
constexpr std::uint32_t unstated_pause = 20000;
constexpr std::uint32_t pause_between_files = 1000000;

struct Computer {
  std::string_view name;
  std::string_view signature;
  Byte version;
  tape::Timing timing;
  std::array<int, 3> basic_starts;
};

/// By the header's machine byte.
constexpr std::array<Computer, 3> computers{{
    {"c64", "C64-TAPE-RAW", 1, {{384, 528, 688}}, {0x0801, 0x0801, 0x0801}},
    {"vic20", "C64-TAPE-RAW", 1, {{344, 504, 672}}, {0x0401, 0x1001, 0x1201}},
    {"plus4", "C16-TAPE-RAW", half_wave_version, {{424, 856, 1704}}, {0x1001, 0x1001, 0x1001}},
}};

class RawTape final : public Archive {
 public:
  explicit RawTape(Bytes file) : file_(std::move(file)) {
    if (file_.size() < header_size)
      fail("the tape's header is cut short: it has {} of {} bytes", file_.size(), header_size);
    if (file_[version_at] > half_wave_version)
      fail("the tape has version {}, and only 0 to 2 are known", file_[version_at]);
    decode();
  }

  const VolumeKind& kind() const override { return volume_kind; }
  Bytes save() const override { return file_; }

  void describe(Value& facts) const override {
    facts.set("version", file_[version_at])
        .set("machine", computer().name)
        .set("pulses", offsets_.size() - 1)
        .set("pulses_not_understood", unread_count_);
  }

  std::map<std::string, std::string> likeness() const override { return {{"machine", std::string(computer().name)}}; }

  Findings findings() const override {
    Findings findings;
    if (unread_count_ > 0) {
      findings.add(code::unread_pulses, {},
                   "{}% of the tape ({}) is neither the KERNAL's nor Turbo Tape's, so the listing is not all of it",
                   pieces(100 * unread_count_, offsets_.size() - 1), counted(unread_count_, "pulse"));
    }
    if (ByteView(file_).le32(length_at) > file_.size() - header_size)
      findings.add(code::cut_off, {}, "the tape ends {} early",
                   counted(ByteView(file_).le32(length_at) - (file_.size() - header_size), "byte"));
    return findings;
  }

  Losses extras() const override {
    Losses losses;
    if (unread_count_ > 0)
      losses.push_back({counted(unread_count_, "pulse") + " that were not understood, such as a fast loader's"});
    for (const Recorded& recorded : found_.files) {
      if (recorded.has_more_in_header()) lose(losses, recorded.file, "what its tape header holds after the name");
    }
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept;
    kept.reserve(unread_.size());
    for (const Span span : unread_)
      kept.push_back({"the pulses that are no file's",
                      ByteView(file_).sub(offsets_[span.from], offsets_[span.to] - offsets_[span.from])});
    return kept;
  }

  Listing list() const override {
    Listing listing;
    for (const Recorded& recorded : found_.files) {
      const File& file = recorded.file;
      Entry& entry = listing.add({.name = file.name,
                                  .type = file.type,
                                  .blocks = commodore_blocks(file.data.size()),
                                  .load = load_of(file),
                                  .slot = listing.entries.size()});
      if (entry.load) entry.end = *entry.load + static_cast<int>(file.data.size()) - 2;
      entry.details.set("recording", recorded.turbo_name_at ? "turbo tape" : "kernal");
      if (!recorded.header.empty()) entry.details.set("header_type", recorded.header[0]);
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Recorded& recorded = found_.files.at(entry.slot);
    Content content{recorded.file, {}};
    if (!recorded.sound)
      content.findings.add(code::bad_checksum, entry.where(), "no copy of one of its blocks is sound");
    if (recorded.mended)
      content.findings.add(code::mended_sector, entry.where(), "a block was mended from its two damaged copies");
    if (recorded.has_more_in_header())
      content.findings.add(code::remark, entry.where(),
                           "its tape header holds more than its name, maybe a loader's code; only the tape has that");
    if (recorded.missing > 0)
      content.findings.add(code::short_file, entry.where(), "it has {} fewer than its header says",
                           counted(recorded.missing, "byte"));
    return content;
  }

  Screen screen(const Listing& listing, LetterCase letters) const override {
    return commodore_screen(listing, letters);
  }

  Losses fit_name(Name& name, bool /*directory*/) const override {
    Losses losses = fit_commodore_name(name);
    lose_name(losses, name, {ByteView(name.bytes).without_trailing(' ').bytes(), name.charset},
              "a name on a tape cannot end in a space");
    return losses;
  }

  Losses fit(File& file) const override {
    Losses losses;
    translate(file, commodore_machine, losses);
    lose_disk_attributes(losses, file);
    if (loses_file(losses)) return losses;

    const auto skip = [&](const std::string& why) { lose(losses, file, why, Loss::Kind::file); };
    if (file.type == FileType::seq && std::count(file.data.begin(), file.data.end(), 0) > 0)
      skip("a data file on a tape cannot have a zero byte");
    if (file.type == FileType::prg &&
        (file.data.size() < 3 || ByteView(file.data).le16(0) + file.data.size() - 2 > 0xFFFF))
      skip("a program on a tape has at least one byte, and ends below $FFFF");
    if (file.type != FileType::prg && file.type != FileType::seq)
      skip(str("a {} file, which a tape cannot hold", upper_case(type_name(file.type))));
    add_all(losses, fit_name(file.name, false));
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    const Computer& target = computer();
    tape::Pulses pulses = file_pulses(file, target.timing, {target.basic_starts.begin(), target.basic_starts.end()});
    if (!placement.replaces && offsets_.size() > 1) pulses.insert(pulses.begin(), pause_between_files);
    splice(placement.replaces ? found_.files.at(placement.replaces->slot).spans
                              : std::vector{Span{offsets_.size() - 1, offsets_.size() - 1}},
           pulses);
    return {};
  }

  void remove(const std::vector<Entry>& entries) override {
    std::vector<Span> spans;
    for (const Entry& entry : entries)
      spans.insert(spans.end(), found_.files.at(entry.slot).spans.begin(), found_.files.at(entry.slot).spans.end());
    splice(spans, {});
  }

  void rename(const Entry& entry, const Name& name) override {
    const Recorded& recorded = found_.files.at(entry.slot);
    if (!recorded.sound) fail("\"{}\" is damaged, and a new header could pass it off as sound", entry.name.text());
    const tape::Pulses pulses = renamed_header(recorded, name);
    splice(recorded.turbo_name_at ? std::vector{Span{*recorded.turbo_name_at, *recorded.turbo_name_at + pulses.size()}}
                                  : recorded.header_spans,
           pulses);
  }

 private:
  std::size_t step() const { return file_[version_at] == half_wave_version ? 2 : 1; }

  /// Real tapes all say C64, so their pulses count for more.
  const Computer& computer() const {
    for (const Recorded& recorded : found_.files) {
      if (recorded.timing.is_plus4()) return computers.back();
    }
    return computers.at(file_[machine_at] < computers.size() ? file_[machine_at] : 0);
  }

  void decode() {
    tape::Pulses pulses;
    offsets_.clear();
    const ByteView bytes = file_;
    std::size_t at = header_size;
    for (std::size_t size = 0; at < bytes.size(); at += size) {
      size = bytes[at] == 0 && bytes[version_at] > 0 ? 4 : 1;
      if (at + size > bytes.size()) break;
      offsets_.push_back(at);
      pulses.push_back(size == 4 ? bytes.le32(at) >> 8 : bytes[at] == 0 ? unstated_pause : bytes[at] * cycles_a_unit);
    }
    offsets_.push_back(at);
    found_ = Recordings::find(pulses, step());
    find_unread(pulses);
  }

  /// Pauses, a few pulses of noise, and a pilot on its own hold nothing.
  void find_unread(const tape::Pulses& pulses) {
    constexpr std::size_t fewest_changes = 64;
    std::map<std::size_t, std::size_t> known{{pulses.size(), pulses.size()}};
    for (const Span span : found_.end_marks) known[span.from] = span.to;
    for (const Recorded& recorded : found_.files) {
      for (const Span span : recorded.spans) known[span.from] = span.to;
    }

    unread_.clear();
    unread_count_ = 0;
    std::size_t from = 0;
    for (const auto& [to, next] : known) {
      std::size_t changes = 0;
      for (std::size_t i = from + 1; i < to; ++i) {
        const auto [shorter, longer] = std::minmax(pulses[i - 1], pulses[i]);
        changes += longer < tape::shortest_pause && 5 * longer > 6 * shorter ? 1 : 0;
      }
      if (changes >= fewest_changes) unread_.push_back({from, to});
      if (changes >= fewest_changes) unread_count_ += to - from;
      from = std::max(from, next);
    }
  }

  Bytes encode(const tape::Pulses& pulses) const {
    Bytes bytes;
    for (const std::uint32_t cycles : pulses) {
      const std::uint32_t units = (cycles + cycles_a_unit / 2) / cycles_a_unit;
      for (std::size_t half = 0; half < step(); ++half) {
        if (units <= 0xFF) bytes.push_back((units + half) / step());
        if (units > 0xFF) bytes.resize(bytes.size() + (file_[version_at] > 0 ? 4 : 1));
        if (units > 0xFF && file_[version_at] > 0) put_le32(bytes, bytes.size() - 4, cycles / step() << 8);
      }
    }
    return bytes;
  }

  /// Takes the spans out, and puts the pulses where the first was. Every other pulse stays.
  void splice(std::vector<Span> spans, const tape::Pulses& pulses) {
    std::sort(spans.begin(), spans.end(), [](Span a, Span b) { return a.from < b.from; });
    Bytes edited;
    std::size_t done = 0;
    for (const Span& span : spans) {
      append(edited, ByteView(file_).sub(done, std::max<std::size_t>(offsets_[span.from], done) - done));
      if (&span == spans.data()) append(edited, encode(pulses));
      done = std::max<std::size_t>(done, offsets_[span.to]);
    }
    append(edited, ByteView(file_).clip(done));
    if (edited.size() > max_image_size)
      throw NoRoom(str("the tape is full: it would be larger than the limit of {} MiB", max_image_size >> 20));

    put_le32(edited, length_at, edited.size() - header_size);
    file_ = std::move(edited);
    decode();
  }

  Bytes file_;
  std::vector<std::uint32_t> offsets_;  ///< Of each pulse, and of their end.
  Recordings found_;
  std::vector<Span> unread_;
  std::size_t unread_count_ = 0;
};

}  // namespace

Match probe(ByteView file) {
  return file.has(0, computers.front().signature) || file.has(0, computers.back().signature) ? Match::signature
                                                                                             : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  return std::make_shared<RawTape>(std::move(file));
}

Bytes blank(const Settings& settings) {
  std::vector<std::string> names;
  names.reserve(computers.size());
  for (const Computer& computer : computers) names.emplace_back(computer.name);
  const int chosen = settings.choice("machine", names).value_or(0);

  Bytes file(header_size);
  put_bytes(file, 0, as_bytes(computers.at(chosen).signature));
  file[version_at] = computers.at(chosen).version;
  file[machine_at] = static_cast<Byte>(chosen);
  return file;
}

}  // namespace shoebox::cbm_tape
