// HFE 1 and 3, the images of Gotek and HxC drives: one turn of cells for each track.
#include "image/dump/dump.hpp"

namespace shoebox::hfe {

namespace {

constexpr std::string_view signature = "HXCPICFE";
constexpr std::string_view version_3_signature = "HXCHFEV3";
constexpr std::size_t cylinders_at = 9;
constexpr std::size_t sides_at = 10;
constexpr std::size_t encoding_at = 11;
constexpr std::size_t rate_at = 12;
constexpr std::size_t rpm_at = 14;
constexpr std::size_t interface_at = 16;
constexpr std::size_t table_block_at = 18;
constexpr std::size_t block_size = 512;
constexpr std::size_t half_block = block_size / 2;
constexpr Byte shugart_interface = 7;
constexpr int mfm_rate = 250;
constexpr int gcr_rate = 154;

// Version 3's commands.
constexpr Byte first_command = 0xF0;
constexpr Byte set_rate = 0xF2;
constexpr Byte skip_bits = 0xF3;
constexpr Byte weak_bits = 0xF4;

Byte mirrored(Byte byte) {
  return static_cast<Byte>((byte * 0x0202020202ULL & 0x010884422010ULL) % 1023);
}

std::size_t offset_in_track(int side, std::size_t at) {
  return at / half_block * block_size + side * half_block + at % half_block;
}

class HfeDump final : public Dump {
 public:
  explicit HfeDump(Bytes file) : file_(std::move(file)) {
    if (file_.size() < block_size)
      fail("the HFE's header is cut short: it has {} of {} bytes", file_.size(), block_size);
    if (view().le16(rate_at) == 0) fail("the HFE's header gives a bit rate of 0");
  }

  std::vector<HeadPlace> places() const override {
    std::vector<HeadPlace> all;
    for (int side = 0; side < std::min<int>(file_[sides_at], 2); ++side) {
      for (int cylinder = 0; cylinder < file_[cylinders_at]; ++cylinder) all.push_back({side, cylinder});
    }
    return all;
  }

  /// Writers store a cell as one bit or as two, so the bits go the way of any other flux.
  Recording read(HeadPlace place) const override {
    const Bytes bytes = track_bytes(place);
    Flux flux;
    float bit_time = 500.F / static_cast<float>(view().le16(rate_at));
    float since = 0;
    const auto add = [&](Byte bits, int count) {
      for (int i = count - 1; i >= 0; --i) {
        since += bit_time;
        if ((bits >> i & 1) != 0) flux.intervals.push_back(std::exchange(since, 0));
      }
    };

    for (std::size_t at = 0; at < bytes.size(); ++at) {
      const Byte code = bytes[at];
      if (code < first_command || !is_version_3()) {
        add(code, 8);
      } else if (code == set_rate && at + 1 < bytes.size()) {
        bit_time = static_cast<float>(bytes[++at]) / 36;
      } else if (code == skip_bits && at + 2 < bytes.size()) {
        add(bytes[at + 2] == weak_bits ? 0 : bytes[at + 2], 8 - (bytes[at + 1] & 7));
        at += 2;
      } else if (code == weak_bits) {
        add(0, 8);
      }
    }

    if (!flux.intervals.empty()) flux.intervals[0] += since;
    flux.indexes = {0, flux.intervals.size()};
    return flux;
  }

  Bytes save() const override { return file_; }
  void describe(Value& facts) const override { facts.set("version", is_version_3() ? 3 : 1); }

 private:
  ByteView view() const { return file_; }
  bool is_version_3() const { return view().has(0, version_3_signature); }

  Bytes track_bytes(HeadPlace place) const {
    const std::size_t entry = view().le16(table_block_at) * block_size + 4 * static_cast<std::size_t>(place.step);
    if (entry + 4 > file_.size()) fail("the file ends inside its table of tracks");
    const ByteView blocks = view().clip(view().le16(entry) * block_size);

    Bytes bytes(view().le16(entry + 2) / 2);
    if (!bytes.empty() && offset_in_track(place.head, bytes.size() - 1) >= blocks.size())
      fail("the file ends inside it");
    for (std::size_t at = 0; at < bytes.size(); ++at) bytes[at] = mirrored(blocks[offset_in_track(place.head, at)]);
    return bytes;
  }

  Bytes file_;
};

/// Both sides share one length, so the shorter gets more of its last gap. An empty side is all gap.
void append_cylinder(Bytes& file, const DumpPlan& dump, int cylinder) {
  std::array<ByteView, 2> sides;
  for (int side = 0; side < 2; ++side) {
    if (const auto track = dump.tracks.find({side, cylinder}); track != dump.tracks.end())
      sides.at(side) = track->second.bytes();
  }
  const std::size_t length =
      std::clamp<std::size_t>(std::max(sides[0].size(), sides[1].size()), dump.is_gcr ? 6000 : 12500, 0x7FFF);

  const std::size_t start = file.size();
  put_le16(file, block_size + 4 * static_cast<std::size_t>(cylinder), start / block_size);
  put_le16(file, block_size + 4 * static_cast<std::size_t>(cylinder) + 2, 2 * length);
  file.resize(start + pieces(length, half_block) * block_size);
  for (int side = 0; side < 2; ++side) {
    for (std::size_t at = 0; at < length; ++at)
      file[start + offset_in_track(side, at)] = mirrored(at < sides.at(side).size() ? sides.at(side)[at]
                                                         : dump.is_gcr              ? 0x55
                                                                                    : 0xAA);
  }
}

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) || file.has(0, version_3_signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return open_dump(std::make_shared<HfeDump>(file.take()), source);
}

Bytes build(const DiskPlan& plan, const Source& source) {
  const DumpPlan dump = DumpPlan::of(plan, source.services);
  Bytes file(2 * block_size, 0xFF);
  put_padded(file, 0, cylinders_at, as_bytes(signature), 0);
  file[cylinders_at] = static_cast<Byte>(dump.steps());
  file[sides_at] = static_cast<Byte>(dump.heads());
  file[encoding_at] = dump.is_gcr ? 0xFF : 0;
  put_le16(file, rate_at, dump.is_gcr ? gcr_rate : mfm_rate);
  put_le16(file, rpm_at, 0);
  put_le16(file, interface_at, shugart_interface);
  put_le16(file, table_block_at, 1);

  for (int cylinder = 0; cylinder < dump.steps(); ++cylinder) append_cylinder(file, dump, cylinder);
  return file;
}

}  // namespace shoebox::hfe
