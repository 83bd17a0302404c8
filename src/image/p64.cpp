#include "image/p64.hpp"

#include "base/crc.hpp"
#include "image/track_disk.hpp"
#include "media/range_coder.hpp"
#include "text/unicode.hpp"

namespace shoebox::p64 {
namespace {

constexpr std::string_view signature = "P64-1541";
constexpr std::string_view two_sided_signature = "P64-1571";  // which some emulators write
constexpr std::size_t flags_at = 12;
constexpr std::size_t stream_size_at = 16;
constexpr std::size_t stream_crc_at = 20;
constexpr std::size_t header_size = 24;
constexpr Byte write_protect_flag = 1;
constexpr Byte two_sides_flag = 2;

constexpr std::string_view track_mark = "HTP";
constexpr std::string_view end_mark = "DONE";
constexpr std::size_t chunk_size_at = 4;
constexpr std::size_t chunk_crc_at = 8;
constexpr std::size_t chunk_header_size = 12;
constexpr std::size_t coded_size_at = 4;  // in a track chunk's data, after the pulse count
constexpr std::size_t coded_at = 8;
constexpr int first_half_track = 2;
constexpr int second_side_flag = 0x80;
constexpr std::size_t most_chunks = 4096;

/// Pulses that stray further from the bit cells than this, in thousandths of one, carry more than bits.
constexpr int tolerated_timing_error = 60;

struct Chunk {
  ByteView whole;

  ByteView name() const { return whole.sub(0, 4); }
  ByteView data() const { return whole.clip(chunk_header_size); }
  bool intact() const { return crc32(data()) == whole.le32(chunk_crc_at); }
  bool is_track() const { return whole.has(0, track_mark) && whole[3] % second_side_flag >= first_half_track; }
  TrackPlace place() const { return {whole[3] / second_side_flag, whole[3] % second_side_flag - first_half_track}; }
  std::size_t pulse_count() const { return data().le32(0); }
  Pulses pulses() const { return expand_pulses(data().sub(coded_at, data().le32(coded_size_at)), pulse_count()); }
};

Bytes make_chunk(ByteView name, ByteView data) {
  Bytes chunk(chunk_header_size);
  put_bytes(chunk, 0, name);
  put_le32(chunk, chunk_size_at, data.size());
  put_le32(chunk, chunk_crc_at, crc32(data));
  append(chunk, data);
  return chunk;
}

Bytes make_track_chunk(TrackPlace place, const Pulses& pulses) {
  Bytes data(coded_at);
  append(data, compress_pulses(pulses));
  put_le32(data, 0, pulses.size());
  put_le32(data, coded_size_at, data.size() - coded_at);
  return make_chunk(as_bytes(std::string(track_mark) +
                             static_cast<char>(place.side * second_side_flag + place.half + first_half_track)),
                    data);
}

Bytes assemble(Bytes header, const std::vector<Bytes>& chunks) {
  Bytes file = std::move(header);
  for (const Bytes& chunk : chunks) append(file, chunk);
  put_le32(file, stream_size_at, file.size() - header_size);
  put_le32(file, stream_crc_at, crc32(ByteView(file).clip(header_size)));
  return file;
}

/// A track written at another speed reads only with that zone's bit cell.
int best_zone(const Pulses& pulses, TrackPlace place) {
  int best = speed_zone(place.cylinder() + 1);
  int least = timing_error(pulses, best);
  if (least <= tolerated_timing_error) return best;
  least = least * 2 / 3;  // jitter alone must not tip the choice
  for (int zone = 0; zone < 4; ++zone) {
    const int error = timing_error(pulses, zone);
    if (error >= least) continue;
    least = error;
    best = zone;
  }
  return best;
}

class P64Disk final : public TrackDisk {
 public:
  P64Disk(Bytes file, const Services& services) : TrackDisk(services), file_(std::move(file)) {
    if (file_.size() < header_size)
      fail("the P64 header is cut short: it has {} of {} bytes", file_.size(), header_size);
    const std::size_t size = view().le32(stream_size_at);
    if (size > file_.size() - header_size) {
      fail("the P64 header promises {} bytes of chunks, but the file holds {}", size, file_.size() - header_size);
    }
    stream_ = view().sub(header_size, size);
    read_chunks();
    settle_geometry();
    opened_protected_ = write_protected();
  }

  std::vector<TrackPlace> places() const override {
    std::vector<TrackPlace> used;
    for (const auto& [place, chunk] : tracks_) {
      if (chunks_[chunk].pulse_count() > 0) used.push_back(place);
    }
    return used;
  }

  RawTrack raw_track(TrackPlace place) const override {
    const Pulses pulses = pulses_of(place);
    const int zone = best_zone(pulses, place);
    RawTrack track{bits_from_pulses(pulses, zone), zone, {}};
    const auto weak = std::count_if(pulses.begin(), pulses.end(), [](Pulse p) { return p.strength != full_strength; });
    if (weak > 0) track.extras.push_back(counted(weak, "weak pulse"));
    const TrackShape& shape = nearest_track(place);
    if (!gcr::scan_track(track.bits, shape.number + place.cylinder() - shape.cylinder, shape.sectors, {})
             .oddities.empty() &&
        timing_error(pulses, zone) > tolerated_timing_error) {
      track.extras.emplace_back("the pulse timing of a non-standard track");
    }
    return track;
  }

  /// The pulses as stored, or none.
  Pulses pulses_of(TrackPlace place) const {
    return tracks_.contains(place) ? chunks_[tracks_.at(place)].pulses() : Pulses();
  }

  bool write_protected() const override { return (file_[flags_at] & write_protect_flag) != 0; }

  void change(const Settings& settings) override {
    if (const auto on = settings.flag("protected")) set_bits(file_[flags_at], write_protect_flag, *on);
  }

  /// Coding such a track anew would drop whatever follows the damage, and pass the rest off as sound.
  void replace(Address at, ByteView data, Write extent) override {
    const auto track = tracks_.find(place_of(at.track));
    if (track != tracks_.end() && !chunks_[track->second].intact())
      fail("the CRC of track {} is wrong, so it is not rewritten; convert the disk to a G64, and edit that", at.track);
    TrackDisk::replace(at, data, extent);
  }

  Bytes save() const override {
    const auto edits = patches();
    if (edits.empty()) return file_;
    std::vector<Bytes> chunks;
    chunks.reserve(chunks_.size() + 1);
    for (const Chunk& chunk : chunks_) chunks.push_back(chunk.whole.bytes());
    chunks.push_back(ByteView(chunks_.back().whole.end(), stream_.end() - chunks_.back().whole.end()).bytes());
    services().for_each(edits.size(), [&](std::size_t i) {
      const auto edit = std::next(edits.begin(), static_cast<std::ptrdiff_t>(i));
      const Pulses pulses = pulses_of(edit->first);
      const int zone = best_zone(pulses, edit->first);
      chunks[tracks_.at(edit->first)] = make_track_chunk(edit->first, patch_pulses(pulses, zone, edit->second));
    });
    Bytes file = assemble(view().sub(0, header_size).bytes(), chunks);
    const std::uint32_t crc_error = crc32(stream_) ^ view().le32(stream_crc_at);  // a wrong CRC stays wrong
    put_le32(file, stream_crc_at, ByteView(file).le32(stream_crc_at) ^ crc_error);
    append(file, trailing());
    return file;
  }

  void describe(Value& facts) const override {
    describe_shape(facts);
    const std::vector<TrackPlace> used = places();
    facts.set("half_tracks", std::count_if(used.begin(), used.end(), [](TrackPlace place) { return place.is_half(); }));
    facts.set("unknown_chunks", unknown_chunks().size()).set("protected", write_protected());
  }

  Findings findings() const override {
    Findings findings = TrackDisk::findings();
    if (crc32(stream_) != view().le32(stream_crc_at)) findings.add(code::bad_checksum, {}, "the file's CRC is wrong");
    for (const Chunk& chunk : chunks_) {
      if (!chunk.intact()) findings.add(code::bad_checksum, {}, "the CRC of {} is wrong", title(chunk));
    }
    if (write_protected()) findings.add(code::write_protected, {}, "the P64's write-protect flag is set");
    note_trailing_bytes(trailing(), findings);
    return findings;
  }

  /// Bytes after the stated size are stale ones that an emulator left, so they are no loss.
  Losses extras() const override {
    Losses losses = TrackDisk::extras();
    for (const Chunk& chunk : unknown_chunks()) losses.push_back({title(chunk) + ", which has no known meaning"});
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    std::vector<Piece> kept{{"the bytes after the last chunk", trailing()}};
    for (const auto& [place, chunk] : tracks_) kept.push_back(track_piece(place, chunks_[chunk].whole));
    for (const Chunk& chunk : unknown_chunks()) kept.push_back({title(chunk), chunk.whole});
    return kept;
  }

 private:
  bool refuses_writes() const override { return opened_protected_ && write_protected(); }
  ByteView view() const { return file_; }
  ByteView trailing() const { return view().clip(header_size + stream_.size()); }

  static std::string title(const Chunk& chunk) {
    return chunk.is_track() ? "track " + chunk.place().text() : str("chunk \"{}\"", printable(chunk.name().chars()));
  }

  std::vector<Chunk> unknown_chunks() const {
    std::vector<Chunk> unknown;
    for (std::size_t i = 0; i < chunks_.size(); ++i) {
      const Chunk& chunk = chunks_[i];
      if (chunk.is_track() ? tracks_.at(chunk.place()) != i : !chunk.whole.has(0, end_mark)) unknown.push_back(chunk);
    }
    return unknown;
  }

  void read_chunks() {
    for (ByteView rest = stream_; rest.size() >= chunk_header_size;) {
      const std::size_t size = rest.le32(chunk_size_at);
      if (size > rest.size() - chunk_header_size) {
        fail("{} is said to have {} bytes, but only {} follow", title({rest}), size, rest.size() - chunk_header_size);
      }
      if (chunks_.size() == most_chunks) fail("the P64 has more than {} chunks", most_chunks);
      const Chunk& chunk = chunks_.emplace_back(Chunk{rest.sub(0, chunk_header_size + size)});
      rest = rest.clip(chunk.whole.size());
      if (chunk.whole.has(0, end_mark)) break;
      if (!chunk.is_track()) continue;
      require_plausible(chunk);
      tracks_[chunk.place()] = chunks_.size() - 1;
    }
  }

  static void require_plausible(const Chunk& chunk) {
    const ByteView data = chunk.data();
    if (data.size() < coded_at || data.le32(coded_size_at) > data.size() - coded_at) {
      fail("the pulses of {} are said to take more bytes than its chunk of {} has", title(chunk), data.size());
    }
    if (chunk.pulse_count() > most_pulses(data.le32(coded_size_at))) {
      fail("{} is said to have {} pulses, which one turn in {} bytes cannot hold", title(chunk), chunk.pulse_count(),
           data.le32(coded_size_at));
    }
  }

  Bytes file_;
  bool opened_protected_ = false;
  ByteView stream_;
  std::vector<Chunk> chunks_;
  std::map<TrackPlace, std::size_t> tracks_;  // to chunks
};

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) || file.has(0, two_sided_signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& source) {
  return std::make_unique<P64Disk>(file.take(), source.services);
}

Bytes build(const DiskPlan& plan, const Source& source) {
  const std::map<TrackPlace, RawTrack> tracks = planned_tracks(plan, source.services);
  int per_side = standard_half_tracks;
  for (const auto& [place, track] : tracks)
    per_side = std::clamp(place.half + 1, per_side, second_side_flag - first_half_track);

  const int sides = tracks.rbegin()->first.side + 1;
  std::vector<Bytes> chunks(per_side * sides);
  source.services.for_each(chunks.size(), [&](std::size_t i) {
    const TrackPlace place{static_cast<int>(i) / per_side, static_cast<int>(i) % per_side};
    const auto track = tracks.find(place);
    chunks[i] = make_track_chunk(
        place, track != tracks.end() ? pulses_from_bits(track->second.bits, track->second.speeds) : Pulses());
  });
  chunks.push_back(make_chunk(as_bytes(end_mark), {}));
  Bytes header(header_size);
  put_bytes(header, 0, as_bytes(signature));
  if (sides == 2) header[flags_at] = two_sides_flag;
  return assemble(std::move(header), chunks);
}

}  // namespace shoebox::p64
