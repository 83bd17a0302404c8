#include "archive/oric_tape.hpp"

#include "volume/oric_files.hpp"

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
  Bytes leader;  ///< With any stray bytes before it.
  Bytes header;
  Bytes name;
  Bytes data;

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

class TapeArchive final : public Archive {
 public:
  explicit TapeArchive(ByteView rest) {
    while (take_recording(rest)) {
      if (recordings_.size() > 0xFFFF) fail("the tape holds more than 65535 files");
    }
    trailing_ = rest.bytes();
  }

  const VolumeKind& kind() const override { return volume_kind; }

  Bytes save() const override {
    Bytes file;
    for (const Recording& r : recordings_) {
      for (const ByteView piece :
           {ByteView(r.leader), ByteView(r.header), ByteView(r.name), as_bytes({"\0", 1}), ByteView(r.data)})
        append(file, piece);
    }
    append(file, trailing_);
    // A tape without files still needs something to be known by.
    return file.empty() ? Bytes(written_leader.size() - 1, sync_byte) : file;
  }

  Findings findings() const override {
    Findings findings;
    if (stray_bytes() > 0)
      findings.add(code::stray_bytes, {}, "the tape has {} outside any file", counted(stray_bytes(), "byte"));
    return findings;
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
                     .coding = ItemCoding::tape,
                     .parts = {recording.part()}},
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

  Losses fit(File& file) const override {
    Losses losses;
    oric_machine.translate(file, losses);
    if (loses_file(losses)) return losses;
    const bool tape_array = file.type == FileType::array && file.coding == ItemCoding::tape;
    if (!is_memory(file.type) && !tape_array) {
      lose(losses, file, str("a tape cannot hold this {} file", type_name(file.type)), Loss::Kind::file);
      return losses;
    }
    lose_flags(losses, file);
    if (file.parts.size() > 1)
      lose(losses, file, str("that it is one merged file; its {} parts follow one another", file.parts.size()));
    for (const Part& part : file.parts) {
      if (part.type == FileType::window) lose(losses, file, "that it is a window");
      if (runs_at_an_address(part) && part.exec != part.load)
        lose(losses, file, str("its execution address ${:04X}; a tape can only run a block from its start", part.exec));
    }
    file.name = file.name.in(Charset::ascii);
    const bool from_tape = file.coding == ItemCoding::tape;
    lose_name(
        losses, file,
        {ByteView(file.name.bytes).before(0).clip(0, from_tape ? SIZE_MAX : longest_name).bytes(), Charset::ascii},
        "a name on tape has at most 16 characters");
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (placement.replaces) remove({*placement.replaces});
    if (recordings_.empty() && ByteView(trailing_).all(sync_byte)) trailing_.clear();
    std::size_t at = placement.replaces ? placement.replaces->slot : recordings_.size();
    if (at > 0 && at == recordings_.size()) complete(recordings_.back());
    ByteView rest = file.data;
    for (Part part : file.parts) {
      part.auto_run = part.auto_run && (part.type == FileType::basic || part.exec == part.load);
      recordings_.insert(
          recordings_.begin() + static_cast<std::ptrdiff_t>(at++),
          {as_bytes(written_leader).bytes(), header_for(part), file.name.bytes, rest.sub(0, part.size).bytes()});
      rest = rest.clip(part.size);
    }
    return {};
  }

  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) recordings_.at(entry.slot).header.clear();
    std::erase_if(recordings_, [](const Recording& recording) { return recording.header.empty(); });
    // A tape is known by the leader that it starts with.
    if (recordings_.empty() && !trailing_.empty()) trailing_.insert(trailing_.begin(), 4, sync_byte);
    if (!recordings_.empty() && probe(recordings_[0].leader) == Match::none)
      recordings_[0].leader = as_bytes(written_leader).bytes();
  }

  void rename(const Entry& entry, const Name& name) override { recordings_.at(entry.slot).name = name.bytes; }

  void change_entry(const Entry& entry, const Settings& settings) override {
    File file = read(entry).file;
    if (!is_memory(file.type) || !readdress(file, settings)) return;
    const Part& part = file.parts.front();
    if (runs_at_an_address(part) && part.exec != part.load)
      fail("a tape can only run a block from its start, ${:04X}", part.load);
    recordings_.at(entry.slot).header = header_for(part);
  }

 private:
  bool take_recording(ByteView& rest) {
    const std::size_t mark = rest.chars().find(leader_end);
    if (mark == std::string_view::npos) return false;
    const std::size_t header_at = mark + leader_end.size();
    const ByteView name = rest.clip(header_at + header_size).before(0);
    const std::size_t data_at = header_at + header_size + name.size() + 1;
    if (data_at > rest.size()) return false;
    Recording recording{rest.sub(0, header_at).bytes(), rest.sub(header_at, header_size).bytes(), name.bytes(), {}};
    rest = rest.clip(data_at);
    recording.data = rest.clip(0, recording.is_array() ? array_size(rest) : recording.stated_size()).bytes();
    rest = rest.clip(recording.data.size());
    recordings_.push_back(std::move(recording));
    return true;
  }

  /// A last file that ends early would swallow the start of one that is added after it.
  static void complete(Recording& last) {
    if (last.data.size() == last.stated_size()) return;
    if (last.data.empty() || last.stated_size() - last.data.size() > 1)
      fail("the tape's last file is cut off, so nothing can follow it; remove it, or convert the tape to a new one");
    put_be16(last.header, end_at, last.part().end - 1);
  }

  std::size_t stray_bytes() const {
    std::size_t count = ByteView(trailing_).without_trailing(sync_byte).size();
    for (const Recording& r : recordings_)
      count += ByteView(r.leader).clip(0, r.leader.size() - 1).without_trailing(sync_byte).size();
    return count;
  }

  std::vector<Recording> recordings_;
  Bytes trailing_;
};

}  // namespace

Match probe(ByteView file) {
  const std::size_t syncs =
      std::find_if(file.begin(), file.end(), [](Byte b) { return b != sync_byte; }) - file.begin();
  const bool empty_tape = syncs == written_leader.size() - 1 && syncs == file.size();
  return empty_tape || (syncs >= 3 && file.has(syncs, "\x24")) ? Match::structure : Match::none;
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
  if (!loses_file(losses)) tape.add(file, {});
  return tape.save();
}

}  // namespace shoebox::oric_tape
