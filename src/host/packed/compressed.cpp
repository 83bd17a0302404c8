// gzip, bzip2 and xz, around one file or a tar. Their checksums come last, so all is unpacked before any is used.
#include <bzlib.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include "host/packed/formats.hpp"
#include "ops/formats.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t read_size = 65536;

/// One compressed stream. A file may have several, end to end.
class Codec {
 public:
  enum class State : std::uint8_t { going, ended, damaged };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;
  /// Takes from the front of `in`, and fills the front of `out`. The end means that the checksums are right.
  virtual State step(ByteView& in, std::span<Byte>& out) = 0;

 protected:
  /// The three libraries name their fields alike.
  template <typename Stream, typename Call>
  static auto advance(Stream& stream, ByteView& in, std::span<Byte>& out, Call call) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<Byte*>(in.data()));
    stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = static_cast<decltype(stream.avail_out)>(out.size());
    const auto result = call();
    in = in.clip(in.size() - stream.avail_in);
    out = out.last(stream.avail_out);
    return result;
  }

  static State state(bool going, bool ended, bool out_of_memory) {
    if (out_of_memory) throw std::bad_alloc();
    return ended ? State::ended : going ? State::going : State::damaged;
  }
};

class Deflate final : public Codec {
 public:
  static constexpr int bare = -MAX_WBITS;
  static constexpr int in_gzip = 16 + MAX_WBITS;

  explicit Deflate(int framing = in_gzip) {
    if (inflateInit2(&stream_, framing) != Z_OK) throw std::bad_alloc();
  }
  ~Deflate() override { inflateEnd(&stream_); }

  State step(ByteView& in, std::span<Byte>& out) override {
    const int result = advance(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    return state(result == Z_OK || result == Z_BUF_ERROR, result == Z_STREAM_END, result == Z_MEM_ERROR);
  }

 private:
  z_stream stream_{};
};

class Bzip2 final : public Codec {
 public:
  Bzip2() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  State step(ByteView& in, std::span<Byte>& out) override {
    const int result = advance(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    return state(result == BZ_OK, result == BZ_STREAM_END, result == BZ_MEM_ERROR);
  }

 private:
  bz_stream stream_{};
};

class Xz final : public Codec {
 public:
  Xz() {
    constexpr std::uint64_t most_memory = std::uint64_t{1} << 30;  // the strongest preset needs 65 MiB
    if (lzma_stream_decoder(&stream_, most_memory, 0) != LZMA_OK) throw std::bad_alloc();
  }
  ~Xz() override { lzma_end(&stream_); }

  State step(ByteView& in, std::span<Byte>& out) override {
    const lzma_ret result = advance(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    return state(result == LZMA_OK || result == LZMA_BUF_ERROR, result == LZMA_STREAM_END, result == LZMA_MEM_ERROR);
  }

 private:
  lzma_stream stream_{};
};

using MakeCodec = std::unique_ptr<Codec> (*)();

/// The unpacked bytes of all of a file's streams. They end early where it is damaged.
class Expander {
 public:
  Expander(Input input, MakeCodec make, Budget& budget) : input_(std::move(input)), make_(make), budget_(budget) {}

  std::size_t pull(std::span<Byte> buffer) {
    std::span<Byte> room = buffer;
    while (!room.empty() && damage_.empty() && (codec_ || begin_stream())) {
      const bool has_input = refill();
      const std::size_t room_before = room.size();
      const Codec::State state = codec_->step(pending_, room);
      if (state == Codec::State::ended) codec_.reset();
      if (state == Codec::State::damaged) damage_ = "its compressed data is damaged, or its CRC is wrong";
      if (state == Codec::State::going && !has_input && room.size() == room_before) damage_ = "it is cut off";
    }
    budget_.spend(buffer.size() - room.size());
    return buffer.size() - room.size();
  }

  /// Empty if all that has been read is sound.
  const std::string& damage() const { return damage_; }

 private:
  bool refill() {
    if (!pending_.empty()) return true;
    pending_ = ByteView(buffer_).sub(0, input_.read(position_, buffer_));
    position_ += pending_.size();
    return !pending_.empty();
  }

  /// Only the padding of tapes and transfer programs is passed over. Anything else may be a damaged further stream.
  bool begin_stream() {
    while (refill() && (pending_[0] == 0 || pending_[0] == 0x1A)) pending_ = pending_.clip(1);
    if (pending_.empty()) return false;
    budget_.spend_header();
    codec_ = make_();
    return true;
  }

  Input input_;
  MakeCodec make_;
  Budget& budget_;
  std::unique_ptr<Codec> codec_;
  Bytes buffer_ = Bytes(read_size);
  ByteView pending_;
  std::uint64_t position_ = 0;
  std::string damage_;
};

class SingleMember final : public Unpacker {
 public:
  explicit SingleMember(Bytes bytes) : bytes_(std::move(bytes)) {}

  std::optional<Member> next() override { return std::exchange(given_, true) ? std::nullopt : std::optional(Member{}); }
  Bytes read(const Member& /*member*/) override { return std::move(bytes_); }
  bool single() const override { return true; }

 private:
  Bytes bytes_;
  bool given_ = false;
};

/// Tells of the damage first, since nobody can say which members it touches.
class DoubtedTar final : public Unpacker {
 public:
  DoubtedTar(std::unique_ptr<Unpacker> tar, std::string damage) : tar_(std::move(tar)), damage_(std::move(damage)) {}

  std::optional<Member> next() override {
    if (damage_.empty()) return tar_->next();
    Member member =
        Member::damaged(str("the archive cannot be trusted: {}; `shoebox get` on the whole of it saves what it can",
                            std::exchange(damage_, "")));
    member.kind = Member::Kind::doubt;
    return member;
  }
  Bytes read(const Member& member) override { return tar_->read(member); }

 private:
  std::unique_ptr<Unpacker> tar_;
  std::string damage_;
};

/// Returns whether that was all.
bool expand_into(Bytes& bytes, Expander& expander, std::size_t most) {
  while (bytes.size() <= most) {
    const std::size_t used = bytes.size();
    // Past the size of any disk, all the room is set aside at once: untouched pages cost nothing, and copies do.
    if (used > 32 * read_size) bytes.reserve(most + 4 * read_size);
    bytes.resize(used + std::min(4 * read_size, most + 1 - used));
    const std::size_t wanted = bytes.size() - used;
    const std::size_t count = expander.pull(std::span(bytes).subspan(used));
    bytes.resize(used + count);
    if (count < wanted) return true;
  }
  return false;
}

template <typename Kind>
std::unique_ptr<Unpacker> open_compressed(const Input& input, Budget& budget) {
  const MakeCodec make = []() -> std::unique_ptr<Codec> { return std::make_unique<Kind>(); };
  Expander expander(input, make, budget);
  Bytes bytes;
  const std::string inner_name = input.name().substr(0, input.name().rfind('.'));
  const bool whole = expand_into(bytes, expander, size_limit(inner_name));
  if (!is_tar_header(bytes)) {
    require_unpackable(bytes.size(), inner_name);
    if (!expander.damage().empty()) fail("the archive cannot be read: {}", expander.damage());
    return std::make_unique<SingleMember>(std::move(bytes));
  }
  if (whole) return std::make_unique<DoubtedTar>(open_tar({"", std::move(bytes)}, budget), expander.damage());

  // Too large to keep: it is unpacked once to be checked, and again to be read.
  while (expander.pull(std::span(bytes).first(read_size)) > 0) {
  }
  const auto again = std::make_shared<Expander>(input, make, budget);
  return std::make_unique<DoubtedTar>(
      open_tar_stream([again](std::span<Byte> buffer) { return again->pull(buffer); }, budget), expander.damage());
}

}  // namespace

std::unique_ptr<Unpacker> open_gzip(const Input& input, Budget& budget) {
  return open_compressed<Deflate>(input, budget);
}

std::unique_ptr<Unpacker> open_bzip2(const Input& input, Budget& budget) {
  return open_compressed<Bzip2>(input, budget);
}

std::unique_ptr<Unpacker> open_xz(const Input& input, Budget& budget) {
  return open_compressed<Xz>(input, budget);
}

Bytes inflate_exactly(ByteView packed, std::size_t size) {
  Bytes bytes(size + 1);
  std::span<Byte> room = bytes;
  if (Deflate(Deflate::bare).step(packed, room) != Codec::State::ended || room.size() != 1)
    fail("its compressed data is damaged");
  bytes.pop_back();
  return bytes;
}

}  // namespace shoebox::host
