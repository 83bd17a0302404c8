#include "archive/oric_tape.hpp"

#include "machine/oric/files.hpp"

namespace shoebox::oric_tape {
namespace {

constexpr VolumeKind volume_kind{"oric-tap", "an Oric tape", &oric_machine, Charset::ascii, {}, false};
constexpr Byte sync_byte = 0x16;
constexpr std::string_view leader_end = "\x16\x16\x24";
constexpr std::string_view written_leader = "\x16\x16\x16\x16\x24";
constexpr std::size_t type_at = 2;
constexpr std::size_t auto_at = 3;
constexpr std::size_t end_at = 4;
constexpr std::size_t start_at = 6;
constexpr std::size_t header_size = 9;
constexpr Byte basic_type = 0x00;
constexpr Byte memory_type = 0x80;
constexpr Byte array_type = 0x40;
constexpr Byte auto_mark = 0xC7;
constexpr std::size_t longest_name = 16;

/// One file, in pieces that add up to its bytes on the tape.
struct Recording {
  Bytes leader;
  Bytes header;
  Bytes name;
  Bytes data;
  Bytes after;  ///< Up to the next leader: a block without a header, which the file's own loader may read.

  Part part() const {
    const ByteView h = header;
    Part part{h[type_at] == basic_type   ? FileType::basic
              : h[type_at] == array_type ? FileType::array
                                         : FileType::data,
              h.be16(start_at), h.be16(end_at)};
    part.auto_run = h[auto_at] != 0 && part.type != FileType::array;
    part.exec = runs_at_an_address(part) ? part.load : 0;
    part.size = data.size();
    if (part.type == FileType::array) part.array_flags = h.be16(0);
    return part;
  }
  bool is_array() const { return header[type_at] == array_type; }
  /// An array, and a file that is cut off, would take in whatever followed them.
  bool has_known_end() const { return !is_array() && data.size() == stated_size(); }
  std::size_t stated_size() const { return is_array() ? data.size() : ((part().end - part().load) & 0xFFFF) + 1; }
};

Bytes header_for(const Part& part) {
  Bytes header(header_size);
  put_be16(header, 0, part.array_flags);
  header[type_at] = part.type == FileType::basic ? basic_type : part.type == FileType::array ? array_type : memory_type;
  header[auto_at] = part.auto_run ? auto_mark : 0;
  put_be16(header, end_at, part.end);
  put_be16(header, start_at, part.load);
  return header;
}

/// An array's header gives no length, so it ends where the next leader begins.
std::size_t array_size(ByteView rest) {
  const std::size_t next = rest.chars().find(written_leader.substr(1));
  return next == std::string_view::npos ? rest.size() : rest.clip(0, next).without_trailing(sync_byte).size();
}

std::size_t count_syncs(ByteView bytes) {
  return std::find_if(bytes.begin(), bytes.end(), [](Byte b) { return b != sync_byte; }) - bytes.begin();
}

/// The file whose leader begins `rest`, without what follows it.
std::optional<Recording> recording_at(ByteView rest) {
  const std::size_t header_at = count_syncs(rest) + 1;
  if (header_at == 1 || !rest.has(header_at - 1, leader_end.substr(2))) return std::nullopt;
  const ByteView name = rest.clip(header_at + header_size).before(0);
  const std::size_t data_at = header_at + header_size + name.size() + 1;
  if (data_at > rest.size()) return std::nullopt;

  Recording recording{rest.sub(0, header_at).bytes(), rest.sub(header_at, header_size).bytes(), name.bytes()};
  rest = rest.clip(data_at);
  recording.data = rest.clip(0, recording.is_array() ? array_size(rest) : recording.stated_size()).bytes();
  return recording;
}

/// A leader of one or two bytes proves little, so the rest must be a whole file.
bool is_believable(const Recording& recording) {
  const Part part = recording.part();
  const bool known_type = (recording.header[type_at] & ~(memory_type | array_type | 1)) == 0;
  return known_type && recording.name.size() <= 2 * longest_name && (recording.is_array() || part.end >= part.load) &&
         recording.data.size() + 1 >= recording.stated_size();
}

/// How many bytes come before the next file's leader.
std::size_t gap_size(ByteView rest) {
  if (count_syncs(rest) == 1 && recording_at(rest) && is_believable(*recording_at(rest))) return 0;
  const std::size_t mark = rest.chars().find(leader_end);
  const bool has_file = mark != std::string_view::npos && recording_at(rest.clip(mark));
  return has_file ? rest.clip(0, mark).without_trailing(sync_byte).size() : rest.size();
}

class TapeArchive final : public Archive {
 public:
  explicit TapeArchive(ByteView rest) {
    before_ = rest.clip(0, gap_size(rest)).bytes();
    rest = rest.clip(before_.size());
    while (auto recording = recording_at(rest)) {
      if (recordings_.size() == 0xFFFF) fail("the tape holds more than 65535 files");
      rest = rest.clip(recording->leader.size() + header_size + recording->name.size() + 1 + recording->data.size());
      recording->after = rest.clip(0, gap_size(rest)).bytes();
      rest = rest.clip(recording->after.size());
      recordings_.push_back(std::move(*recording));
    }
  }

  const VolumeKind& kind() const override { return volume_kind; }

  Bytes save() const override {
    Bytes file = before_;
    for (const Recording& r : recordings_) {
      for (const ByteView piece : {ByteView(r.leader), ByteView(r.header), ByteView(r.name), as_bytes({"\0", 1}),
                                   ByteView(r.data), ByteView(r.after)})
        append(file, piece);
    }
    // A tape without files still needs something to be known by.
    return file.empty() ? Bytes(written_leader.size() - 1, sync_byte) : file;
  }

  Findings findings() const override {
    Findings findings;
    if (ends_inside_a_header()) findings.add(code::short_file, {}, "the tape ends inside the header of a further file");
    if (stray_bytes() > 0)
      findings.add(code::stray_bytes, {}, "the tape has {} outside any file", counted(stray_bytes(), "byte"));
    return findings;
  }

  Losses extras() const override {
    const std::vector<Piece> stray = pieces_to_keep();
    const bool padding =
        std::all_of(stray.begin(), stray.end(), [](const Piece& piece) { return piece.bytes.uniform(); });
    return padding ? Losses() : Losses{{counted(stray_bytes(), "byte") + " outside any file, which a loader may read"}};
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept;
    const auto keep = [&](ByteView bytes) {
      if (!bytes.all(sync_byte)) kept.push_back({"the bytes outside any file", bytes.without_trailing(sync_byte)});
    };
    keep(before_);
    for (const Recording& recording : recordings_) keep(recording.after);
    return kept;
  }

  Listing list() const override {
    Listing listing{{{}, Charset::ascii}, std::nullopt, {}, {}};
    for (const Recording& recording : recordings_) {
      const Part part = recording.part();
      listing.add({.name = {recording.name, Charset::ascii},
                   .type = part.type,
                   .blocks = static_cast<int>(pieces(part.size, sector_size)),
                   .load = part.load,
                   .end = part.end,
                   .exec = part.exec,
                   .slot = listing.entries.size()});
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Recording& recording = recordings_.at(entry.slot);
    Content content{{.name = entry.name,
                     .type = entry.type,
                     .data = recording.data,
                     .attributes = OricAttributes{.coding = ItemCoding::tape, .parts = {recording.part()}}},
                    {}};
    const std::size_t missing = recording.stated_size() - recording.data.size();
    if (missing == 1)
      content.findings.add(code::one_byte_short, entry.where(),
                           "the tape ends one byte early; its maker took the end address as exclusive");
    if (missing > 1)
      content.findings.add(code::short_file, entry.where(), "the tape ends {} before this file does",
                           counted(missing, "byte"));
    return content;
  }

  Losses fit_name(Name& name, bool /*directory*/) const override {
    Losses losses;
    name = name.in(Charset::ascii);
    lose_name(losses, name, {ByteView(name.bytes).before(0).clip(0, longest_name).bytes(), Charset::ascii},
              "a name on tape has at most 16 characters");
    return losses;
  }

  std::vector<File> split(File file) const override {
    std::vector<File> files;
    ByteView rest = file.data;
    for (const Part& part : oric_of(file).parts) {
      files.push_back({file.name, part.type, rest.sub(0, part.size).bytes(), false,
                       OricAttributes{.coding = oric_of(file).coding, .parts = {part}}});
      rest = rest.clip(part.size);
    }
    return files;
  }

  Losses fit(File& file) const override {
    Losses losses;
    translate(file, oric_machine, losses);
    if (loses_file(losses)) return losses;
    const bool tape_array = file.type == FileType::array && oric_of(file).coding == ItemCoding::tape;
    if (!is_memory(file.type) && !tape_array) {
      lose(losses, file, str("a tape cannot hold this {} file", type_name(file.type)), Loss::Kind::file);
      return losses;
    }
    lose_lock(losses, file);
    lose_hidden(losses, file);
    if (oric_of(file).parts.size() > 1)
      lose(losses, file,
           str("that it is one merged file; its {} parts follow one another", oric_of(file).parts.size()));
    for (Part& part : oric_in(file).parts) {
      if (part.type == FileType::window) {
        lose(losses, file, "that it is a window");
        file.type = part.type = FileType::data;
      }
      if (runs_at_an_address(part) && part.exec != part.load) {
        lose(losses, file, str("its execution address ${:04X}; a tape can only run a block from its start", part.exec));
        part.auto_run = false;
      }
    }
    add_spare_byte(file);

    if (oric_of(file).coding != ItemCoding::tape) add_all(losses, fit_name(file.name, false));  // longer ones occur
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (recordings_.empty() && ByteView(before_).all(sync_byte)) before_.clear();
    if (!placement.replaces && ends_inside_a_header())
      fail(
          "the tape ends inside a header, so nothing can follow it; `shoebox cp TAPE NEW '*'` copies its files to a "
          "new one");
    if (!placement.replaces && !recordings_.empty()) complete(recordings_.back());

    Recording& place = placement.replaces ? recordings_.at(placement.replaces->slot) : recordings_.emplace_back();
    place = {as_bytes(written_leader).bytes(), header_for(oric_of(file).parts.at(0)), file.name.bytes, file.data,
             std::move(place.after)};
    return {};
  }

  /// What followed a file stays where it is. A tape must begin with a leader, so at its start that goes to its end.
  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) recordings_.at(entry.slot).header.clear();
    std::vector<Recording> kept;
    Bytes homeless;
    const auto last_whole = [&] {
      return std::find_if(kept.rbegin(), kept.rend(), [](const Recording& r) { return r.has_known_end(); });
    };
    for (Recording& recording : recordings_) {
      if (recording.header.empty()) {
        append(last_whole() == kept.rend() ? homeless : last_whole()->after, recording.after);
      } else {
        kept.push_back(std::move(recording));
      }
    }

    if (last_whole() != kept.rend()) {
      append(last_whole()->after, homeless);
    } else if (!ByteView(homeless).all(sync_byte)) {
      fail(
          "the {} after it belong to no file, and no other file's end is there for them to follow; add another file "
          "first, or make a new tape",
          counted(homeless.size(), "byte"));
    }
    recordings_ = std::move(kept);
  }

  void rename(const Entry& entry, const Name& name) override { recordings_.at(entry.slot).name = name.bytes; }

  void change_entry(const Entry& entry, const Settings& settings) override {
    File file = read(entry).file;
    if (!is_memory(file.type) || !readdress(file, settings)) return;
    const Part& part = oric_of(file).parts.front();
    if (runs_at_an_address(part) && part.exec != part.load)
      fail("a tape can only run a block from its start, ${:04X}", part.load);
    Bytes& header = recordings_.at(entry.slot).header;
    if (part.auto_run != (header[auto_at] != 0)) header[auto_at] = part.auto_run ? auto_mark : 0;
    put_be16(header, end_at, part.end);
    put_be16(header, start_at, part.load);
  }

 private:
  /// A last file that ends early would swallow the start of one that is added after it.
  static void complete(Recording& last) {
    if (last.data.size() == last.stated_size()) return;
    if (last.data.empty() || last.stated_size() - last.data.size() > 1)
      fail("the tape's last file is cut off, so nothing can follow it; remove it, or convert the tape to a new one");
    if (last.part().type == FileType::basic) {
      last.data.push_back(0);  // the spare byte, where the variables begin
    } else {
      put_be16(last.header, end_at, last.part().end - 1);
    }
  }

  bool ends_inside_a_header() const {
    return ByteView(recordings_.empty() ? before_ : recordings_.back().after).chars().find(leader_end) !=
           std::string_view::npos;
  }

  std::size_t stray_bytes() const {
    std::size_t count = 0;
    for (const Piece& piece : pieces_to_keep()) count += piece.bytes.size();
    return count;
  }

  Bytes before_;  // all that there is, on a tape without files
  std::vector<Recording> recordings_;
};

}  // namespace

Match probe(ByteView file) {
  const std::size_t syncs = count_syncs(file);
  const bool empty_tape = syncs == written_leader.size() - 1 && syncs == file.size();
  if (empty_tape || (syncs >= 3 && file.has(syncs, leader_end.substr(2)))) return Match::structure;
  const std::optional<Recording> first = recording_at(file);
  return first && is_believable(*first) ? Match::structure : Match::none;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the registry's signature, for formats that keep the bytes.
std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  return std::make_shared<TapeArchive>(file);
}

Bytes blank(const Settings& /*settings*/) {
  return TapeArchive({}).save();
}

Bytes wrap(File file, const Settings& /*settings*/, Losses& losses) {
  TapeArchive tape({});
  losses = tape.fit(file);
  if (loses_file(losses)) return {};
  for (const File& part : tape.split(std::move(file))) tape.add(part, {});
  return tape.save();
}

}  // namespace shoebox::oric_tape
