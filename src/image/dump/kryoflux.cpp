// KryoFlux streams: one file for each track and side, named as in track34.0.raw.
#include <charconv>

#include "image/dump/dump.hpp"
#include "text/host_name.hpp"

namespace shoebox::kryoflux {

namespace {

constexpr std::size_t suffix_size = 8;  // 34.0.raw
constexpr double usual_rate = 24027428.57;

// A code up to `last_wide` begins an interval of two bytes, and one above `block` is an interval itself.
constexpr Byte last_wide = 0x07;
constexpr Byte last_padding = 0x0A;
constexpr Byte overflow = 0x0B;
constexpr Byte widest = 0x0C;
constexpr Byte block = 0x0D;

constexpr Byte index_block = 0x02;
constexpr Byte text_block = 0x04;
constexpr Byte end_block = 0x0D;
constexpr std::size_t block_header_size = 4;
constexpr std::size_t most_pulses = 4000000;

std::optional<HeadPlace> place_named(std::string_view name) {
  const std::string end = lower_case(name.substr(name.size() - std::min(name.size(), suffix_size)));
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (end.size() < suffix_size || !is_digit(end[0]) || !is_digit(end[1]) ||
      (end.substr(2) != ".0.raw" && end.substr(2) != ".1.raw"))
    return std::nullopt;
  return HeadPlace{end[3] - '0', (end[0] - '0') * 10 + end[1] - '0'};
}

std::optional<double> stated_rate(ByteView text) {
  const std::size_t at = text.chars().find("sck=");
  if (at == std::string_view::npos) return std::nullopt;
  std::int64_t rate = 0;
  std::from_chars(text.chars().data() + at + 4, text.chars().data() + text.size(), rate);
  return rate > 1000000 ? std::optional<double>(rate) : std::nullopt;
}

Flux parse_stream(ByteView file) {
  Flux flux;
  std::vector<std::uint32_t> ends;  // of each interval, in bytes that are no block's
  std::vector<std::uint32_t> indexes;
  double rate = usual_rate;
  float silence = 0;

  for (std::size_t at = 0, position = 0; at < file.size();) {
    const Byte code = file[at];
    if (code == block) {
      if (at + block_header_size > file.size() || file[at + 1] == end_block) break;
      const ByteView content = file.clip(at + block_header_size, file.le16(at + 2));
      if (file[at + 1] == index_block && content.size() >= 4) indexes.push_back(content.le32(0));
      if (file[at + 1] == text_block) rate = stated_rate(content).value_or(rate);
      at += block_header_size + content.size();
      continue;
    }

    const std::size_t size = code <= last_wide ? 2 : code <= last_padding ? code - last_wide : code == widest ? 3 : 1;
    if (at + size > file.size()) break;
    if (code == overflow) silence += 0x10000;
    if (code <= last_wide || code >= widest) {
      if (ends.size() == most_pulses) fail("it has more than {} pulses", most_pulses);
      flux.intervals.push_back(static_cast<float>(size == 1 ? code : file.be16(at + size - 2)) +
                               std::exchange(silence, 0));
      ends.push_back(position + size);
    }
    at += size;
    position += size;
  }

  for (float& interval : flux.intervals) interval *= static_cast<float>(1e6 / rate);
  std::sort(indexes.begin(), indexes.end());
  for (const std::uint32_t position : indexes)
    flux.indexes.push_back(std::upper_bound(ends.begin(), ends.end(), position) - ends.begin());
  return flux;
}

class StreamSet final : public Dump {
 public:
  StreamSet(Bytes own, const Source& source) : own_(std::move(own)) {
    const std::string_view name = base_name(source.name);
    const auto prefix = set_of(name);
    if (prefix) {
      for (auto& [sibling, load] : source.siblings([&](std::string_view other) { return set_of(other) == prefix; }))
        streams_[*place_named(sibling)] = load;
    }
    streams_[place_named(name).value_or(HeadPlace{})] = [this] { return own_; };
  }

  std::vector<HeadPlace> places() const override {
    std::vector<HeadPlace> all;
    all.reserve(streams_.size());
    for (const auto& [place, load] : streams_) all.push_back(place);
    return all;
  }

  Recording read(HeadPlace place) const override { return parse_stream(streams_.at(place)()); }
  Bytes save() const override { return own_; }
  void describe(Value& facts) const override { facts.set("streams", streams_.size()); }

 private:
  Bytes own_;
  std::map<HeadPlace, Loader> streams_;
};

}  // namespace

/// There is no signature, but a stream begins with a block of text, or ends with the two blocks that say so.
Match probe(ByteView file) {
  const bool begins = file.has(0, "\x0D\x04") && file.size() > block_header_size &&
                      file.clip(block_header_size, file.le16(2)).chars().find('=') != std::string_view::npos;
  const std::string_view tail = file.clip(file.size() - std::min<std::size_t>(file.size(), 32)).chars();
  const bool ends = tail.ends_with("\x0D\x0D\x0D\x0D") && tail.find("\x0D\x03\x08") != std::string_view::npos;
  return ends || (begins && file.clip(0, 512).chars().find("sck=") != std::string_view::npos) ? Match::signature
                                                                                              : Match::none;
}

std::optional<std::string> set_of(std::string_view name) {
  return place_named(name) ? std::optional<std::string>(name.substr(0, name.size() - suffix_size)) : std::nullopt;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return open_dump(std::make_shared<StreamSet>(file.take(), source), source);
}

}  // namespace shoebox::kryoflux
