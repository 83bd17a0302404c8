// SuperCard Pro flux images. Their header does not describe the disk, so only its tick and its slots are heeded.
#include <numeric>

#include "base/codes.hpp"
#include "image/dump/dump.hpp"

namespace shoebox::scp {

namespace {

constexpr std::string_view signature = "SCP";
constexpr std::size_t version_at = 3;
constexpr std::size_t disk_type_at = 4;
constexpr std::size_t turns_at = 5;
constexpr std::size_t last_slot_at = 7;
constexpr std::size_t flags_at = 8;
constexpr std::size_t width_at = 9;
constexpr std::size_t heads_at = 10;
constexpr std::size_t tick_at = 11;
constexpr std::size_t checksum_at = 12;
constexpr std::size_t table_at = 16;
constexpr std::size_t slots = 168;
constexpr std::size_t tracks_at = table_at + 4 * slots;

constexpr Byte starts_at_index = 0x01;
constexpr Byte narrow_tracks = 0x02;
constexpr Byte not_a_floppy = 0x40;
constexpr Byte other_disk_type = 0x80;

constexpr std::string_view track_mark = "TRK";
constexpr std::size_t turn_entry_size = 12;
constexpr std::size_t count_in_entry = 4;
constexpr std::size_t offset_in_entry = 8;

constexpr float tick_us = 0.025F;
constexpr std::uint64_t ticks_in_a_turn = 8000000;
constexpr std::uint32_t overflow = 0x10000;
constexpr std::size_t most_words = 4000000;  // in one track: forty turns of the densest

class ScpDump final : public Dump {
 public:
  explicit ScpDump(LargeFile file) : file_(std::move(file)), header_(file_.read(0, tracks_at)) {
    const ByteView header = header_;
    if (header.size() < table_at + 4) fail("the SCP's header is cut short: it has {} bytes", header.size());
    if ((header[flags_at] & not_a_floppy) != 0) fail("this SCP is of a tape or a hard disk, not of a floppy");
    if (header[width_at] != 0 && header[width_at] != 16)
      fail("this SCP has intervals of {} bits, and only 16 are known", header[width_at]);

    // Some tables are short, and end where the first track begins.
    for (std::size_t slot = 0, end = header.size(); table_at + 4 * slot + 4 <= end; ++slot) {
      const std::size_t offset = header.le32(table_at + 4 * slot);
      if (offset == 0) continue;
      if (offset >= table_at) end = std::min(end, offset);
      offsets_[{static_cast<int>(slot % 2), static_cast<int>(slot / 2)}] = offset;
    }
  }

  std::vector<HeadPlace> places() const override {
    std::vector<HeadPlace> all;
    all.reserve(offsets_.size());
    for (const auto& [place, offset] : offsets_) all.push_back(place);
    return all;
  }

  Recording read(HeadPlace place) const override {
    const std::size_t offset = offsets_.at(place);
    const std::size_t turns = header_[turns_at];
    const Bytes table = file_.read(offset, 4 + turn_entry_size * turns);
    if (!ByteView(table).has(0, track_mark) || table.size() < 4 + turn_entry_size * turns)
      fail("the file has no track at byte {}", offset);

    Flux flux;
    if (turns > 0)
      flux.intervals.reserve(std::min<std::size_t>(ByteView(table).le32(4 + count_in_entry), most_words / turns) *
                             turns * 17 / 16);
    if ((header_[flags_at] & starts_at_index) != 0) flux.indexes.push_back(0);
    for (std::size_t turn = 0, total = 0; turn < turns; ++turn) {
      const ByteView entry = ByteView(table).sub(4 + turn_entry_size * turn, turn_entry_size);
      const std::size_t count = entry.le32(count_in_entry);
      total += count;
      if (count > most_words || total > most_words) fail("it is said to have more than {} pulses", most_words);

      const Bytes words = file_.read(std::uint64_t{offset} + entry.le32(offset_in_entry), 2 * count);
      if (words.size() < 2 * count && turn == 0) fail("the file ends inside it");
      add_intervals(words, flux.intervals);
      if (count > 0 && words.size() == 2 * count) flux.indexes.push_back(flux.intervals.size());
    }
    return flux;
  }

  Bytes save() const override { return file_.read(0, file_.size); }
  void describe(Value& facts) const override { facts.set("turns", header_[turns_at]); }

 private:
  void add_intervals(const Bytes& words, std::vector<float>& intervals) const {
    const float tick = tick_us * static_cast<float>(header_[tick_at] + 1);
    std::size_t count = intervals.size();
    intervals.resize(count + words.size() / 2);

    // Hardly any track has a silence long enough to overflow, and without them the loop runs many words at a time.
    int plain = 1;
    for (std::size_t i = 0; i < words.size() / 2; ++i) {
      const int ticks = words[2 * i] << 8 | words[2 * i + 1];
      intervals[count + i] = static_cast<float>(ticks) * tick;
      plain &= ticks != 0 ? 1 : 0;
    }
    if (plain != 0) return;

    float silence = 0;
    for (std::size_t at = 0; at + 1 < words.size(); at += 2) {
      const int ticks = words[at] << 8 | words[at + 1];
      if (ticks == 0) {
        silence += overflow;
      } else {
        intervals[count++] = (static_cast<float>(ticks) + std::exchange(silence, 0)) * tick;
      }
    }
    intervals.resize(count);
  }

  LargeFile file_;
  Bytes header_;
  std::map<HeadPlace, std::size_t> offsets_;
};

/// The cells spread over one turn. The first interval runs from the last pulse, so that the ring closes.
Bytes flux_words(const BitRing& ring) {
  std::vector<std::int64_t> times;
  for (std::uint64_t i = 0; i < ring.size(); ++i) {
    if (ring[i]) times.push_back(static_cast<std::int64_t>((i + 1) * ticks_in_a_turn / ring.size()));
  }

  Bytes words;
  std::int64_t previous = times.empty() ? 0 : times.back() - static_cast<std::int64_t>(ticks_in_a_turn);
  for (const std::int64_t time : times) {
    const std::int64_t ticks = time - std::exchange(previous, time);
    words.resize(words.size() + 2 * (ticks / overflow) + 2);
    put_be16(words, words.size() - 2, std::max<std::int64_t>(ticks % overflow, 1));
  }
  return words;
}

/// Two turns, since a 1541's sectors cross the index and not every reader joins a turn to itself.
void append_track(Bytes& file, std::size_t slot, const BitRing& ring, std::size_t turns) {
  const Bytes words = flux_words(ring);
  Bytes table(4 + turn_entry_size * turns);
  put_bytes(table, 0, as_bytes(track_mark));
  table[3] = static_cast<Byte>(slot);
  for (std::size_t turn = 0; turn < turns; ++turn) {
    const std::size_t entry = 4 + turn_entry_size * turn;
    put_le32(table, entry, ticks_in_a_turn);
    put_le32(table, entry + count_in_entry, words.size() / 2);
    put_le32(table, entry + offset_in_entry, table.size() + turn * words.size());
  }

  put_le32(file, table_at + 4 * slot, file.size());
  append(file, table);
  for (std::size_t turn = 0; turn < turns; ++turn) append(file, words);
}

}  // namespace

Match probe(ByteView file) {
  const bool plausible = file.size() > table_at && file[turns_at] > 0 && file[heads_at] <= 2;
  return file.has(0, signature) && plausible ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return open_dump(std::make_shared<ScpDump>(source.whole ? *source.whole : LargeFile::of(file.take())), source);
}

Bytes build(const DiskPlan& plan, const Source& source) {
  const DumpPlan dump = DumpPlan::of(plan, source.services);
  Bytes file(tracks_at);
  put_bytes(file, 0, as_bytes(signature));
  file[version_at] = 0x24;
  file[disk_type_at] = other_disk_type;
  file[turns_at] = dump.is_gcr ? 2 : 1;
  file[flags_at] = starts_at_index | (dump.steps() > 44 ? narrow_tracks : 0);
  file[heads_at] = dump.heads() == 1 ? 1 : 0;

  for (const auto& [place, ring] : dump.tracks) {
    const std::size_t slot = 2 * place.step + place.head;
    if (slot >= slots) continue;
    append_track(file, slot, ring, file[turns_at]);
    file[last_slot_at] = std::max<Byte>(file[last_slot_at], slot);
  }
  put_le32(file, checksum_at, std::accumulate(file.begin() + table_at, file.end(), std::uint32_t{0}));
  return file;
}

}  // namespace shoebox::scp
