#include <bit>
#include <cmath>
#include <numeric>

#include "media/tape.hpp"

namespace shoebox::tape {

namespace {

constexpr std::size_t byte_pulses = 20;
constexpr std::size_t shortest_pilot = 24;
constexpr std::size_t header_pilot = 27136;
constexpr std::size_t data_pilot = 5376;
constexpr std::size_t repeat_pilot = 79;
constexpr std::size_t trailer = 78;
constexpr std::size_t longest_dropout = 64;  // in bytes
constexpr std::size_t longest_block = 0x10000 + 16;
constexpr int countdown = 9;
constexpr Byte first_copy = 0x80;

Byte checksum(ByteView bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), Byte{0}, std::bit_xor<>());
}

/// One recording of a block. Its last byte is the checksum.
struct Copy {
  std::vector<std::optional<Byte>> bytes;
  bool is_repeat = false;
  Span span;
  Timing timing;

  Block block() const {
    Block block{.sound = std::count(bytes.begin(), bytes.end(), std::nullopt) == 0, .spans = {span}, .timing = timing};
    for (const std::optional<Byte> byte : bytes) block.bytes.push_back(byte.value_or(0));
    block.sound = block.sound && checksum(block.bytes) == 0;
    block.bytes.pop_back();
    return block;
  }
};

class Reader {
 public:
  Reader(const Pulses& pulses, std::size_t step) : pulses_(pulses), step_(step) {}

  std::vector<Copy> run() {
    std::vector<Copy> copies;
    for (std::size_t at = 0; at < pulses_.size();) {
      const std::size_t end = end_of_pilot(at);
      auto copy = end - at >= shortest_pilot * step_ ? read_copy(at, end) : std::nullopt;
      at = copy ? copy->span.to : end;
      if (copy) copies.push_back(std::move(*copy));
    }
    return copies;
  }

 private:
  double wave(std::size_t at) const {
    return at + step_ <= pulses_.size() ? pulses_[at] + (step_ == 2 ? pulses_[at + 1] : 0) : 0;
  }

  /// Goes on while the pulses are all about as long as those before.
  std::size_t end_of_pilot(std::size_t from, std::size_t most = SIZE_MAX) const {
    std::size_t at = from + 1;
    for (double mean = pulses_[from];
         at < pulses_.size() && at - from < most && std::abs(pulses_[at] - mean) < mean / 5; ++at)
      mean += (pulses_[at] - mean) / 8;
    return at;
  }

  bool is_marker(std::size_t at) const {
    const bool halves_agree = step_ == 1 || (at + 1 < pulses_.size() && pulses_[at] > long_from_ * 0.45 &&
                                             pulses_[at + 1] > long_from_ * 0.45);
    return halves_agree && wave(at) >= long_from_ && wave(at) < 1.7 * long_from_ && wave(at + step_) >= medium_from_ &&
           wave(at + step_) < long_from_;
  }

  /// A bit is whichever of its two pulses is longer.
  std::optional<Byte> byte_at(std::size_t marker) const {
    unsigned bits = 0;
    for (std::size_t i = 0; i < 9; ++i) {
      const double first = wave(marker + (2 + 2 * i) * step_);
      const double second = wave(marker + (3 + 2 * i) * step_);
      const double longer = std::max(first, second);
      if (longer < 1.1 * std::min(first, second) || longer > 1.1 * long_from_ || std::min(first, second) < short_ * 0.6)
        return std::nullopt;
      bits |= (first > second ? 1U : 0U) << i;
    }
    return std::popcount(bits) % 2 == 1 ? std::optional<Byte>(bits) : std::nullopt;
  }

  /// The next marker and how many bytes away it is, by the time that has passed. Nothing at the block's end.
  std::optional<std::pair<std::size_t, std::size_t>> next_marker(std::size_t marker) const {
    if (is_marker(marker + byte_pulses * step_) && byte_at(marker)) return std::pair(marker + byte_pulses * step_, 1);

    double time = 0;
    for (std::size_t at = marker; at < pulses_.size() && time < longest_dropout * byte_time_; time += pulses_[at++]) {
      if (time < 0.8 * byte_time_) continue;
      if (is_marker(at) && byte_at(at)) return std::pair(at, std::lround(time / byte_time_));
      if (end_of_pilot(at, shortest_pilot * step_) - at == shortest_pilot * step_ && wave(at) < medium_from_ &&
          wave(at) > 0.8 * short_)
        break;
    }

    // The last byte may be spoiled itself.
    if (is_marker(marker + byte_pulses * step_)) return std::pair(marker + byte_pulses * step_, 1);
    return std::nullopt;
  }

  /// The pilot gives the short pulse, and the first marker tells a Plus/4 from the others.
  bool tune(std::size_t pilot_end) {
    short_ = 0;
    for (std::size_t i = 1; i <= shortest_pilot * step_; ++i)
      short_ += static_cast<double>(pulses_[pilot_end - i]) / shortest_pilot;
    const bool is_plus4 = wave(pilot_end) > 3 * short_;
    medium_from_ = short_ * (is_plus4 ? 1.5 : 1.22);
    long_from_ = short_ * (is_plus4 ? 3 : 1.66);
    byte_time_ = short_ * (is_plus4 ? 33 : 25);
    return short_ > 250 && short_ < 600;
  }

  std::optional<Copy> read_copy(std::size_t pilot, std::size_t marker) {
    if (!tune(marker) || !is_marker(marker)) return std::nullopt;
    Copy copy{.span = {pilot, 0},
              .timing = {{static_cast<std::uint32_t>(short_), static_cast<std::uint32_t>(wave(marker + step_)),
                          static_cast<std::uint32_t>(wave(marker))}}};

    copy.bytes = {byte_at(marker)};
    while (copy.bytes.size() < longest_block) {
      const auto next = next_marker(marker);
      if (!next) break;
      if (copy.bytes.back() && next->first == marker + byte_pulses * step_)
        byte_time_ += (std::accumulate(&pulses_[marker], &pulses_[next->first], 0.0) - byte_time_) /
                      static_cast<double>(std::min<std::size_t>(copy.bytes.size(), 32));
      copy.bytes.resize(copy.bytes.size() + next->second - 1);
      copy.bytes.push_back(byte_at(next->first));
      if (copy.bytes.size() == countdown && !has_countdown(copy)) return std::nullopt;
      marker = next->first;
    }

    // The end mark is the block's own.
    std::size_t& end = copy.span.to = std::min(marker + byte_pulses * step_, pulses_.size());
    if (wave(end) >= medium_from_ && wave(end) < 1.7 * long_from_) end += step_;

    return take_countdown(copy) ? std::optional(std::move(copy)) : std::nullopt;
  }

  /// The first of two bytes in a row that count down.
  static std::optional<std::size_t> countdown_at(const Copy& copy) {
    for (std::size_t i = 0; i + 1 < std::min<std::size_t>(copy.bytes.size(), countdown); ++i) {
      const int count = copy.bytes[i].value_or(0) & ~first_copy;
      if (count >= 2 && count + static_cast<int>(i) <= countdown && copy.bytes[i + 1] == *copy.bytes[i] - 1) return i;
    }
    return std::nullopt;
  }

  static bool has_countdown(const Copy& copy) { return countdown_at(copy).has_value(); }

  static bool take_countdown(Copy& copy) {
    const auto at = countdown_at(copy);
    const std::size_t end = at ? *at + (*copy.bytes[*at] & ~first_copy) : SIZE_MAX;
    if (end >= copy.bytes.size()) return false;
    copy.is_repeat = *copy.bytes[*at] < first_copy;
    copy.bytes.erase(copy.bytes.begin(), copy.bytes.begin() + static_cast<std::ptrdiff_t>(end));
    return true;
  }

  const Pulses& pulses_;
  std::size_t step_;
  double short_ = 0;
  double medium_from_ = 0;
  double long_from_ = 0;
  double byte_time_ = 0;
};

/// Most of the bytes that both have are the same.
bool repeats(const Copy& first, const Copy& second) {
  int score = 0;
  for (std::size_t i = 0; i < std::min(first.bytes.size(), second.bytes.size()); ++i)
    score += !first.bytes[i] || !second.bytes[i] ? 0 : first.bytes[i] == second.bytes[i] ? 1 : -1;
  return !first.is_repeat && second.is_repeat && score >= 0;
}

Block best_of(const Copy& first, const Copy& second) {
  const bool second_is_longer = second.bytes.size() > first.bytes.size();
  const Copy& longer = second_is_longer ? second : first;
  const Copy& other = second_is_longer ? first : second;

  // A copy that breaks off has a right checksum by chance once in 256 times.
  Block block = longer.block();
  if (!block.sound && other.bytes.size() == longer.bytes.size()) block = other.block();
  if (!block.sound) {
    Copy both = longer;
    for (std::size_t i = 0; i < other.bytes.size(); ++i) both.bytes[i] = both.bytes[i] ? both.bytes[i] : other.bytes[i];
    block = both.block();
    block.mended = block.sound;
  }
  block.spans = {first.span, second.span};
  return block;
}

}  // namespace

std::vector<Block> find_kernal_blocks(const Pulses& pulses, std::size_t step) {
  const std::vector<Copy> copies = Reader(pulses, step).run();
  std::vector<Block> blocks;
  for (std::size_t i = 0; i < copies.size(); ++i) {
    const bool is_pair = i + 1 < copies.size() && repeats(copies[i], copies[i + 1]);
    blocks.push_back(is_pair ? best_of(copies[i], copies[i + 1]) : copies[i].block());
    i += is_pair ? 1 : 0;
  }

  // A block's trailer is its own, even where the next block's pilot follows at once.
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    std::size_t& end = blocks[i].spans.back().to;
    const std::size_t last = std::min(end + (trailer + 1) * step, pulses.size());
    while (end < last && std::abs(static_cast<double>(pulses[end] * step) / blocks[i].timing.cycles[0] - 1) < 0.2)
      ++end;
    if (i + 1 < blocks.size())
      blocks[i + 1].spans[0].from = std::clamp(end, blocks[i + 1].spans[0].from, blocks[i + 1].spans[0].to);
  }
  return blocks;
}

Pulses kernal_pulses(ByteView bytes, const Timing& timing, bool is_header) {
  const std::uint32_t brief = timing.cycles[0];
  const std::uint32_t medium = timing.cycles[1];
  Pulses pulses(is_header ? header_pilot : data_pilot, brief);
  const auto add = [&](unsigned byte) {
    pulses.insert(pulses.end(), {timing.cycles[2], medium});
    const unsigned bits = byte | (std::popcount(byte) % 2 == 0 ? 0x100U : 0);
    for (int i = 0; i < 9; ++i)
      pulses.insert(pulses.end(), {(bits >> i & 1) != 0 ? medium : brief, (bits >> i & 1) != 0 ? brief : medium});
  };

  for (const bool is_repeat : {false, true}) {
    for (int count = countdown; count > 0; --count) add(count | (is_repeat ? 0 : first_copy));
    for (const Byte byte : bytes) add(byte);
    add(checksum(bytes));
    pulses.push_back(timing.is_plus4() ? medium : timing.cycles[2]);
    pulses.insert(pulses.end(), 1 + (is_repeat ? trailer : repeat_pilot), brief);
  }
  return pulses;
}

}  // namespace shoebox::tape
