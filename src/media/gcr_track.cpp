#include "media/gcr_track.hpp"

#include <map>
#include <numeric>

#include "base/format.hpp"
#include "media/gcr.hpp"

namespace shoebox::gcr {
namespace {

constexpr Byte false_mark = 0x00;  // its code begins with a zero, so it does not merge with the sync
constexpr Byte gap_byte = 0x55;
constexpr std::size_t sync_bytes = 5;
constexpr std::size_t header_gap = 9;
constexpr std::size_t checked_block_size = 1 + sector_size + 1;

struct ZoneLayout {
  std::size_t track_bytes;
  std::size_t gap;
};
constexpr std::array<ZoneLayout, 4> zone_layouts{{{6250, 8}, {6666, 11}, {7142, 17}, {7692, 8}}};

Byte parity(ByteView bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), Byte{0}, std::bit_xor<>());
}

struct Header {
  std::array<Byte, 6> bytes{};

  Byte mark() const { return bytes[0]; }
  int sector() const { return bytes[2]; }
  int track() const { return bytes[3]; }
  DiskId id() const { return static_cast<DiskId>(bytes[5] << 8 | bytes[4]); }
  bool sound() const { return parity(ByteView(bytes).clip(1)) == 0; }
};

/// The order in which the drive meets faults: a later one means that more of the sector was readable.
int progress(Status status) {
  constexpr std::array order{Status::no_sync,  Status::no_header, Status::header_checksum,
                             Status::wrong_id, Status::no_data,   Status::data_checksum,
                             Status::good};
  return static_cast<int>(std::find(order.begin(), order.end(), status) - order.begin());
}

Status header_status(const Header& header, std::optional<DiskId> reference) {
  if (header.mark() != header_mark) return Status::no_header;
  if (!header.sound()) return Status::header_checksum;
  return reference && header.id() != *reference ? Status::wrong_id : Status::good;
}

class Scanner {
 public:
  Scanner(const BitRing& ring, int track, int sectors, std::optional<DiskId> reference)
      : ring_(ring), track_(track), reference_(reference), starts_(find_blocks(ring)), copies_(sectors) {
    scan_.sectors.resize(sectors, {.status = starts_.empty() ? Status::no_sync : Status::no_header});
    scan_.syncs = static_cast<int>(starts_.size());
    headers_.resize(starts_.size());
    explained_.resize(starts_.size());
    for (std::size_t i = 0; i < starts_.size(); ++i) decode(ring_, starts_[i], headers_[i].bytes);
  }

  TrackScan run() {
    for (std::size_t i = 0; i < starts_.size(); ++i) {
      if (belongs_here(headers_[i])) take_sector(i);
    }
    const auto rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
    if (!ids_.empty()) scan_.id = std::max_element(ids_.begin(), ids_.end(), rarer)->first;
    for (const int sector : fixed_) scan_.sectors[sector].places.clear();
    list_oddities();
    return std::move(scan_);
  }

 private:
  /// A sound header under a false mark is error 20, but its data can still be saved.
  bool belongs_here(const Header& header) const {
    const bool marked = header.mark() == header_mark || (header.mark() != data_mark && header.sound());
    return marked && header.track() == track_ && header.sector() < static_cast<int>(copies_.size());
  }

  void take_sector(std::size_t block) {
    const Header& header = headers_[block];
    TrackSector sector{.status = header_status(header, reference_)};
    const Status data_status = read_data(block, sector);
    if (sector.status == Status::good) sector.status = data_status;
    explained_[block] = true;
    ++copies_[header.sector()];
    if (header.mark() == header_mark) ++scan_.headers;
    if (header.mark() == header_mark && header.sound()) ++ids_[header.id()];
    keep_best(header.sector(), std::move(sector));
  }

  void keep_best(int number, TrackSector copy) {
    TrackSector& best = scan_.sectors[number];
    const bool rivals = copy.status == Status::good && best.status == Status::good && copy.data != best.data;
    if (rivals || (copy.status == Status::good && copy.places.empty())) fixed_.push_back(number);

    const int gain = progress(copy.status) - progress(best.status);
    if (gain > 0 || (gain == 0 && !best.decoded)) std::swap(best, copy);
    if (!best.places.empty()) best.places.insert(best.places.end(), copy.places.begin(), copy.places.end());
  }

  Status read_data(std::size_t header_block, TrackSector& sector) {
    const std::size_t block = (header_block + 1) % starts_.size();
    if (headers_[block].mark() == header_mark || starts_.size() == 1) return Status::no_data;
    std::array<Byte, checked_block_size> plain{};
    if (!decode(ring_, starts_[block], plain)) ++illegal_;
    explained_[block] = true;
    std::copy_n(plain.begin() + 1, sector_size, sector.data.begin());
    sector.decoded = true;
    const std::size_t room = (starts_[(block + 1) % starts_.size()] + ring_.size() - starts_[block]) % ring_.size();
    if (room >= (checked_block_size + 1) * bits_per_byte) sector.places = {{starts_[header_block], starts_[block]}};
    if (plain[0] != data_mark) return Status::no_data;
    return parity(ByteView(plain).clip(1)) == 0 ? Status::good : Status::data_checksum;
  }

  void list_oddities() {
    const auto note = [&](std::size_t count, std::string_view noun, std::string_view rest) {
      if (count > 0) scan_.oddities.push_back(counted(count, noun).append(rest));
    };
    if (starts_.empty() && !is_unformatted(ring_)) {
      scan_.oddities.emplace_back(ring_.bytes().all(0xFF) ? "killer track (all sync)" : "data without a sync");
    }
    note(std::count(explained_.begin(), explained_.end(), false), "block", " of no standard sector");
    note(std::count_if(copies_.begin(), copies_.end(), [](int n) { return n > 1; }), "sector", " with duplicates");
    note(illegal_, "sector", " with illegal GCR");
  }

  const BitRing& ring_;
  int track_;
  std::optional<DiskId> reference_;
  std::vector<std::size_t> starts_;
  std::vector<int> copies_;
  std::vector<int> fixed_;       // sectors that must not be rewritten
  std::vector<Header> headers_;  // every block's first bytes
  std::vector<bool> explained_;
  std::map<DiskId, int> ids_;
  std::size_t illegal_ = 0;
  TrackScan scan_;
};

Bytes plain_header(int track, int sector, DiskId id, Status status) {
  if (status == Status::wrong_id) id ^= 0xFFFF;
  Bytes header{header_mark, 0, 0, 0, 0, 0, 0x0F, 0x0F};
  put_address(header, 2, {sector, track});
  put_le16(header, 4, id);
  header[1] = parity(ByteView(header).sub(2, 4)) ^ (status == Status::header_checksum ? 0xFF : 0);
  if (status == Status::no_header || status == Status::no_sync || status == Status::absent) header[0] = false_mark;
  return header;
}

Bytes plain_data(const Sector& data, Status status) {
  Bytes block(checked_block_size + 2);
  block[0] = status == Status::no_data ? false_mark : data_mark;
  put_bytes(block, 1, data);
  block[1 + sector_size] = parity(data) ^ (status == Status::data_checksum ? 0xFF : 0);
  return block;
}

}  // namespace

int TrackScan::good() const {
  return static_cast<int>(
      std::count_if(sectors.begin(), sectors.end(), [](const TrackSector& s) { return s.status == Status::good; }));
}

TrackScan scan_track(const BitRing& ring, int track, int sectors, std::optional<DiskId> reference) {
  return Scanner(ring, track, sectors, reference).run();
}

Bytes build_track(int track, int zone, const std::vector<TrackSector>& sectors, DiskId id) {
  const ZoneLayout& layout = zone_layouts.at(zone);
  const auto all = [&](auto test) { return std::all_of(sectors.begin(), sectors.end(), test); };
  const bool syncless = all([](const TrackSector& s) { return s.status == Status::no_sync; });
  Bytes bytes;
  if (!syncless || !all([](const TrackSector& s) { return is_blank(s.data); })) {
    const auto add_block = [&](const Bytes& plain, std::size_t gap) {
      bytes.insert(bytes.end(), sync_bytes, syncless ? gap_byte : 0xFF);
      append(bytes, encode(plain));
      bytes.insert(bytes.end(), gap, gap_byte);
    };
    for (std::size_t i = 0; i < sectors.size(); ++i) {
      add_block(plain_header(track, static_cast<int>(i), id, sectors[i].status), header_gap);
      add_block(plain_data(sectors[i].data, sectors[i].status), layout.gap);
    }
  }
  bytes.resize(layout.track_bytes, gap_byte);
  return bytes;
}

std::size_t track_bytes(int zone) {
  return zone_layouts.at(zone).track_bytes;
}

BitRing data_block_bits(const Sector& data) {
  return {encode(plain_data(data, Status::good)), checked_block_size * bits_per_byte};
}

BitRing header_bits(Address at, DiskId id) {
  return {encode(plain_header(at.track, at.sector, id, Status::good)), sizeof(Header::bytes) * bits_per_byte};
}

bool is_unformatted(const BitRing& ring) {
  const ByteView inner = ring.bytes().clip(1);  // a ring's seam may disturb the pattern
  return inner.empty() || (inner.clip(0, inner.size() - 1).uniform() && inner[0] != 0xFF);
}

}  // namespace shoebox::gcr
