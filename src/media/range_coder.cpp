#include "media/range_coder.hpp"

#include <memory>

// The coder's state must stay in registers, which it does only if every step is inlined into the loop over pulses.
#define SHOEBOX_HOT [[gnu::always_inline]] inline

namespace shoebox {
namespace {

/// The chance of a one, out of 4096.
using Chance = std::uint16_t;
constexpr int chance_bits = 12;
constexpr int learning_shift = 4;
constexpr Chance even_chance = 2048;
constexpr Chance top_chance = 4095;
constexpr Chance settled_chance = 15;  // more zeros no longer lower it
constexpr std::uint32_t top_byte = 1 << 24;

SHOEBOX_HOT void learn(Chance& chance, bool bit) {
  chance = bit ? chance + ((top_chance - chance) >> learning_shift) : chance - (chance >> learning_shift);
}

/// The interval that both directions narrow. Keeping its width, not its end, shortens the chain of dependent steps.
struct Interval {
  std::uint32_t low = 0;
  std::uint32_t width = 0xFFFFFFFF;

  SHOEBOX_HOT std::uint32_t split(Chance chance) const { return (width >> chance_bits) * chance; }
  SHOEBOX_HOT void narrow(std::uint32_t at, bool bit) {
    low += bit ? 0 : at + 1;
    width = bit ? at : width - at - 1;
  }
  SHOEBOX_HOT bool top_byte_is_final() const { return (low ^ (low + width)) < top_byte; }
  SHOEBOX_HOT void shift() {
    low <<= 8;
    width = width << 8 | 0xFF;
  }
};

class Encoder {
 public:
  explicit Encoder(Bytes& out) : out_(out) {}

  SHOEBOX_HOT bool code(Chance& chance, bool bit) {
    range_.narrow(range_.split(chance), bit);
    learn(chance, bit);
    for (; range_.top_byte_is_final(); range_.shift()) out_.push_back(static_cast<Byte>(range_.low >> 24));
    return bit;
  }
  SHOEBOX_HOT bool skip_zero_byte(Byte byte) {
    Chance chance = settled_chance;
    for (int i = 0; i < 8 && byte == 0; ++i) code(chance, false);
    return byte == 0;
  }
  void finish() {
    out_.resize(out_.size() + 4);
    put_be32(out_, out_.size() - 4, range_.low + range_.width);
  }

 private:
  Bytes& out_;
  Interval range_;
};

class Decoder {
 public:
  explicit Decoder(ByteView stream) : next_(stream.begin()), end_(stream.end()) {
    for (int i = 0; i < 4; ++i) take_byte();
  }

  SHOEBOX_HOT bool code(Chance& chance, bool /*unknown*/) {
    const std::uint32_t at = range_.split(chance);
    const bool bit = code_ - range_.low <= at;
    range_.narrow(at, bit);
    learn(chance, bit);
    for (; range_.top_byte_is_final(); range_.shift()) take_byte();
    return bit;
  }

  /// Takes eight settled zeros in one go, if that is what follows and no byte is read on the way. Zeros only
  /// raise the interval's low end, so one test at the end stands for all eight.
  SHOEBOX_HOT bool skip_zero_byte(Byte /*unknown*/) {
    std::uint32_t width = range_.width;
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i) {
      const std::uint32_t unit = width >> chance_bits;
      width = width - 1 - unit * settled_chance;
    }
    const Interval after{range_.low + (range_.width - width), width};
    if (range_.width < 1 << chance_bits || after.top_byte_is_final() || code_ - after.low > width) return false;
    range_ = after;
    return true;
  }

 private:
  SHOEBOX_HOT void take_byte() { code_ = code_ << 8 | (next_ != end_ ? *next_++ : 0); }

  const Byte* next_;
  const Byte* end_;
  std::uint32_t code_ = 0;
  Interval range_;
};

struct FlagModel {
  std::array<Chance, 2> chances{even_chance, even_chance};
  bool previous = false;

  template <typename Coder>
  SHOEBOX_HOT bool code(Coder& coder, bool flag) {
    return previous = coder.code(chances[previous ? 1 : 0], flag);
  }
};

/// A tree of chances for each value of the previous byte. A track has few distinct distances, so trees are made
/// on first use: setting up all of them would cost more than decoding.
class ByteModel {
 public:
  template <typename Coder>
  SHOEBOX_HOT Byte code(Coder& coder, Byte byte) {
    if (only_zeros_ && coder.skip_zero_byte(byte)) return 0;
    Tree& tree = trees_[previous_] ? *trees_[previous_] : plant();
    unsigned node = 1;
#pragma GCC unroll 8
    for (int bit = 7; bit >= 0; --bit) node = node << 1 | (coder.code(tree[node], (byte >> bit & 1) != 0) ? 1 : 0);
    byte = static_cast<Byte>(node);
    only_zeros_ = byte == 0 && previous_ == 0 && zero_path_is_settled(tree);
    return previous_ = byte;
  }

 private:
  using Tree = std::array<Chance, 256>;

  Tree& plant() {
    trees_[previous_] = std::make_unique<Tree>();
    trees_[previous_]->fill(even_chance);
    return *trees_[previous_];
  }
  static bool zero_path_is_settled(const Tree& tree) {
    for (std::size_t node = 1; node < tree.size(); node *= 2) {
      if (tree[node] != settled_chance) return false;
    }
    return true;
  }

  std::array<std::unique_ptr<Tree>, 256> trees_;
  Byte previous_ = 0;
  bool only_zeros_ = false;  // another zero would change nothing in the model: true of a distance's upper bytes
};

/// A 32-bit word behind a flag that says whether it is there.
struct WordModel {
  FlagModel flag;
  std::array<ByteModel, 4> bytes;

  template <typename Coder>
  SHOEBOX_HOT std::uint32_t code(Coder& coder, std::uint32_t word) {
    std::uint32_t coded = 0;
    for (int i = 0; i < 4; ++i) coded |= std::uint32_t{bytes[i].code(coder, static_cast<Byte>(word >> 8 * i))} << 8 * i;
    return coded;
  }
};

}  // namespace

Bytes compress_pulses(const Pulses& pulses) {
  Bytes stream;
  Encoder coder(stream);
  WordModel distances;
  WordModel strengths;
  Pulse last{0, 0};
  std::uint32_t last_distance = 0;
  for (const Pulse& pulse : pulses) {
    const std::uint32_t distance = pulse.position - last.position;
    if (distances.flag.code(coder, distance != last_distance)) distances.code(coder, distance);
    if (strengths.flag.code(coder, pulse.strength != last.strength)) {
      strengths.code(coder, pulse.strength - last.strength);
    }
    last = pulse;
    last_distance = distance;
  }
  distances.flag.code(coder, true);  // a new distance of 0 ends the stream
  distances.code(coder, 0);
  coder.finish();
  return stream;
}

Pulses expand_pulses(ByteView stream, std::size_t count) {
  Decoder coder(stream);
  WordModel distances;
  WordModel strengths;
  Pulses pulses;
  pulses.reserve(count);
  Pulse pulse{0, 0};
  std::uint32_t distance = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (distances.flag.code(coder, false)) {
      distance = distances.code(coder, 0);
      if (distance == 0) break;
    }
    if (distance >= ticks_per_turn - pulse.position) break;
    pulse.position += distance;
    if (strengths.flag.code(coder, false)) pulse.strength += strengths.code(coder, 0);
    pulses.push_back(pulse);
  }
  return pulses;
}

std::size_t most_pulses(std::size_t stream_size) {
  // A pulse costs two flags, and the likeliest flag takes 1/190 of a bit: under 800 pulses fit in a byte.
  constexpr std::uint64_t most_per_byte = 1024;
  return static_cast<std::size_t>(std::min<std::uint64_t>(stream_size * most_per_byte, ticks_per_turn));
}

}  // namespace shoebox
