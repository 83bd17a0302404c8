#include "media/mfm_cells.hpp"

#include <bit>
#include <bitset>

#include "base/crc.hpp"

namespace shoebox {

namespace {

constexpr std::uint16_t sync_cells = 0x4489;  // A1 without one of its clocks
constexpr std::size_t byte_cells = 16;
constexpr Byte id_mark = 0xFE;
constexpr Byte data_mark = 0xFB;
constexpr Byte deleted_mark = 0xF8;
constexpr Byte gap_byte = 0x4E;
constexpr std::size_t id_field_size = 7;
constexpr std::size_t farthest_data = 70 * byte_cells;  // from an ID; the controller gives up sooner
constexpr std::size_t turn_bytes = 6250;

Symbol symbol(std::uint64_t window) {
  const auto cells = static_cast<unsigned>(window >> 48);
  const unsigned data = cells & 0x5555;
  const bool legal = (cells & 0x2AAA) == (~(data << 1 | data >> 1) & 0x2AAA) && (cells & 0xC000) != 0xC000;

  unsigned packed = (data | data >> 1) & 0x3333;
  packed = (packed | packed >> 2) & 0x0F0F;
  return {static_cast<Byte>(packed | packed >> 4), legal};
}

bool read(const BitRing& bits, std::size_t at, std::span<Byte> field) {
  bool legal = true;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const Symbol next = symbol(bits.window(at + i * byte_cells));
    field[i] = next.value;
    legal = legal && next.legal;
  }
  return legal;
}

int crc_of(ByteView field) {
  Bytes whole(3, 0xA1);
  append(whole, field);
  return crc16(whole);
}

Status judge(ByteView field) {
  if (field[0] != data_mark && field[0] != deleted_mark) return Status::no_data;
  return crc_of(field) != 0 ? Status::data_checksum : field[0] == data_mark ? Status::good : Status::deleted_mark;
}

/// Where each field's mark begins: after the last of its sync words, of which two will do.
std::vector<std::size_t> find_marks(const BitRing& bits) {
  std::vector<std::size_t> marks;
  std::bitset<0x10000> turned;
  for (int by = 0; by < 16; ++by) turned.set(std::rotl(sync_cells, by));

  for (std::size_t at = byte_cells; at + 4 * byte_cells < bits.size(); at += byte_cells) {
    if (!turned[bits.window(at) >> 48]) continue;
    for (std::size_t start = at + 1 - byte_cells; start <= at; ++start) {
      const std::uint64_t window = bits.window(start);
      if (window >> 32 == sync_cells * 0x10001U && (window >> 16 & 0xFFFF) != sync_cells)
        marks.push_back(start + 2 * byte_cells);
    }
  }
  return marks;
}

Passings find(const Cells& cells) {
  Passings found;
  for (const std::size_t at : find_marks(cells.bits)) {
    std::array<Byte, id_field_size> id{};
    read(cells.bits, at, id);
    Passing* const last = found.sectors.empty() ? nullptr : &found.sectors.back();

    if (id[0] == id_mark) {
      if (crc_of(id) == 0)
        found.sectors.push_back({SectorId{id[1], id[2], id[3], 0, std::size_t{128} << (id[4] & 3)}, Status::good, at});
    } else if (last != nullptr && !last->data_at && at - last->header_at < farthest_data) {
      last->data_at = at;
    } else if (id[0] == data_mark || id[0] == deleted_mark) {
      found.sectors.push_back({.header_at = at, .data_at = at});
    } else {
      found.strangers.push_back(at);
    }
  }
  return found;
}

class CellTrack {
 public:
  void add(ByteView bytes) {
    for (const Byte byte : bytes) {
      unsigned data = 0;
      for (int bit = 0; bit < 8; ++bit) data |= (byte >> bit & 1U) << 2 * bit;
      const unsigned before = cells_.empty() ? 0 : (cells_.back() & 1U) << 15;
      add_cells(data | (~(data << 1 | data >> 1 | before) & 0xAAAA));
    }
  }

  void add_field(const Bytes& field, std::size_t gap) {
    add(Bytes(12));
    for (int i = 0; i < 3; ++i) add_cells(sync_cells);
    add(field);
    add(Bytes(gap, gap_byte));
  }

  std::size_t size() const { return cells_.size() / 2; }
  BitRing bits() const { return BitRing(cells_); }

 private:
  void add_cells(unsigned cells) { append(cells_, Bytes{static_cast<Byte>(cells >> 8), static_cast<Byte>(cells)}); }

  Bytes cells_;
};

Bytes sealed(Byte mark, ByteView content, bool spoiled = false) {
  Bytes field{mark};
  append(field, content);
  const int crc = crc_of(field) ^ (spoiled ? 0xFFFF : 0);
  field.resize(field.size() + 2);
  put_be16(field, field.size() - 2, crc);
  return field;
}

BitRing write(ByteView data) {
  CellTrack field;
  field.add(sealed(data_mark, data));
  return field.bits();
}

}  // namespace

const Coding mfm_coding{Encoding::mfm, {2, 1.5F, 2.3F}, byte_cells, 2, find, symbol, read, judge, write};

BitRing mfm::track_cells(const std::vector<PlannedSector>& sectors) {
  constexpr std::size_t lead = 32;
  constexpr std::size_t id_gap = 22;
  constexpr std::size_t overhead = 2 * 15 + id_field_size + id_gap + 3;

  std::size_t needed = lead;
  for (const PlannedSector& sector : sectors) needed += overhead + sector.data.size();
  const std::size_t gap =
      std::clamp<std::size_t>((turn_bytes - std::min(needed, turn_bytes)) / (sectors.size() + 1), 8, 40);

  CellTrack track;
  track.add(Bytes(lead, gap_byte));
  for (const auto& [id, data, status] : sectors) {
    const bool has_id = !is_bad(status) || status == Status::data_checksum || status == Status::no_data;
    const Bytes fields{static_cast<Byte>(id.track), static_cast<Byte>(id.side), static_cast<Byte>(id.number),
                       static_cast<Byte>(std::countr_zero(id.size) - 7)};
    const Byte mark = status == Status::no_data ? 0 : status == Status::deleted_mark ? deleted_mark : data_mark;
    if (!has_id) {
      track.add(Bytes(overhead + data.size() + gap, gap_byte));
      continue;
    }
    track.add_field(sealed(id_mark, fields), id_gap);
    track.add_field(sealed(mark, data, status == Status::data_checksum), gap);
  }
  track.add(Bytes(turn_bytes - std::min(track.size(), turn_bytes), gap_byte));
  return track.bits();
}

}  // namespace shoebox
