// nibtools' dumps of what a 1541 read: NIB, NBZ (a packed NIB) and NB2 (sixteen reads of each track).
#include "base/codes.hpp"
#include "image/dump/dump.hpp"

namespace shoebox::nib {

namespace {

constexpr std::string_view signature = "MNIB-1541-RAW";
constexpr std::size_t version_at = 13;
constexpr std::size_t table_at = 16;
constexpr std::size_t header_size = 256;
constexpr std::size_t read_size = 8192;
constexpr std::size_t reads_at_each_zone = 4;
constexpr std::size_t passes = 4 * reads_at_each_zone;
constexpr std::size_t most_tracks = (header_size - table_at) / 2;
constexpr int first_half_track = 2;

/// Stops at `limit`, or at the first thing that cannot be unpacked.
Bytes unpack(ByteView packed, std::size_t limit) {
  Bytes plain;
  std::size_t at = 1;
  const auto number = [&] {
    std::size_t value = 0;
    for (bool more = true; more && value <= limit; ++at) {
      if (at >= packed.size()) return std::size_t{0};
      value = value << 7 | (packed[at] & 0x7F);
      more = packed[at] >= 0x80;
    }
    return value;
  };

  while (at < packed.size() && plain.size() < limit) {
    const Byte code = packed[at++];
    if (code != packed[0] || packed.has(at, {"\0", 1})) {
      plain.push_back(code);
      at += code == packed[0] ? 1 : 0;
      continue;
    }

    const std::size_t length = number();
    const std::size_t distance = number();
    if (distance == 0 || distance > plain.size()) break;
    for (std::size_t i = 0; i < length && plain.size() < limit; ++i) plain.push_back(plain[plain.size() - distance]);
  }
  return plain;
}

std::size_t track_count(ByteView file) {
  std::size_t count = 0;
  while (count < most_tracks && table_at + 2 * count < file.size() && file[table_at + 2 * count] != 0) ++count;
  return count;
}

bool has_passes(ByteView file) {
  return file.size() > header_size + 2 * read_size * track_count(file) && file.size() > version_at &&
         file[version_at] == 2;
}

class NibDump final : public Dump {
 public:
  explicit NibDump(Bytes stored) : stored_(std::move(stored)) {
    if (!ByteView(stored_).has(0, signature)) unpacked_ = unpack(stored_, header_size + most_tracks * read_size);
    if (file().size() < header_size)
      fail("the dump's header is cut short: it has {} of {} bytes", file().size(), header_size);

    for (std::size_t i = 0; i < track_count(file()); ++i) {
      const int half = file()[table_at + 2 * i] - first_half_track;
      if (half >= 0 && offset(i + 1) <= file().size()) entries_.emplace(HeadPlace{0, half}, i);
    }
  }

  std::vector<HeadPlace> places() const override {
    std::vector<HeadPlace> all;
    all.reserve(entries_.size());
    for (const auto& [place, entry] : entries_) all.push_back(place);
    return all;
  }

  Recording read(HeadPlace place) const override {
    const bool several = has_passes(file());
    const std::size_t first =
        offset(entries_.at(place)) + (several ? *zone(place) * reads_at_each_zone * read_size : 0);

    std::vector<Cells> reads;
    for (std::size_t i = 0; i < (several ? reads_at_each_zone : 1); ++i) {
      Bytes bytes(several ? 0 : 2, 0xFF);  // a NIB's read begins just after a sync, which is not stored
      append(bytes, file().sub(first + i * read_size, read_size));
      reads.push_back({BitRing(bytes)});
    }
    return reads;
  }

  std::optional<int> zone(HeadPlace place) const override { return file()[table_at + 2 * entries_.at(place) + 1] & 3; }
  Bytes save() const override { return stored_; }
  void describe(Value& facts) const override { facts.set("version", file()[version_at]); }

  Findings findings() const override {
    Findings findings;
    if (offset(track_count(file())) > file().size())
      findings.add(code::cut_off, {}, "the dump ends after {} of its {} tracks", entries_.size(), track_count(file()));
    return findings;
  }

 private:
  ByteView file() const { return unpacked_ ? *unpacked_ : stored_; }
  std::size_t offset(std::size_t entry) const {
    return header_size + entry * read_size * (has_passes(file()) ? passes : 1);
  }

  Bytes stored_;
  std::optional<Bytes> unpacked_;
  std::map<HeadPlace, std::size_t> entries_;
};

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) && !has_passes(file) ? Match::signature : Match::none;
}

Match probe_passes(ByteView file) {
  return file.has(0, signature) && has_passes(file) ? Match::signature : Match::none;
}

Match probe_packed(ByteView file) {
  const bool may_be = file.size() > signature.size() && file[1] == static_cast<Byte>(signature[0]);
  return may_be && same(unpack(file, signature.size()), as_bytes(signature)) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return open_dump(std::make_shared<NibDump>(file.take()), source);
}

}  // namespace shoebox::nib
