#include "fs/sedoric/bitmap.hpp"

namespace shoebox::sedoric {
namespace {

constexpr std::size_t tracks_at = 6;
constexpr std::size_t sectors_at = 7;
constexpr std::size_t sided_tracks_at = 9;
constexpr std::size_t kind_at = 10;
constexpr std::size_t bits_at = 16;
constexpr int constant_mark = 0xFF00;

}  // namespace

bool Bitmap::has_header(const Disk& disk) {
  const Sector header = disk.sector(first_bitmap);
  return ByteView(header).be16(0) == constant_mark && header[sectors_at] >= 16 && header[sectors_at] <= 19 &&
         header[tracks_at] > system_track && header[tracks_at] <= oric_second_side;
}

Bitmap::Bitmap(const Disk& disk) : sectors_{disk.sector(first_bitmap), disk.sector(second_bitmap)} {
  if (!has_header(disk)) write_header(disk.geometry(), DiskKind::master);
  sides_ = (sectors_[0][sided_tracks_at] & oric_second_side) != 0 ? 2 : 1;
  if (sides_ == 2 || disk.geometry().sides() == 1) return;
  // Version 1 formats two sides without saying so. Its free counter gives it away.
  const int one_side = count_free_bits();
  sides_ = 2;
  if (std::abs(get(Counter::free) - one_side) <= std::abs(get(Counter::free) - count_free_bits())) sides_ = 1;
}

void Bitmap::write_header(const Geometry& geometry, DiskKind kind) {
  Sector& header = sectors_[0];
  put_be16(header, 0, constant_mark);
  header[tracks_at] = static_cast<Byte>(geometry.cylinders());
  header[sectors_at] = static_cast<Byte>(geometry.sectors_on(system_track));
  header[sided_tracks_at] = static_cast<Byte>(geometry.cylinders() + (geometry.sides() == 2 ? oric_second_side : 0));
  header[kind_at] = static_cast<Byte>(kind);
}

Bitmap Bitmap::fresh(const Geometry& geometry, DiskKind kind) {
  Bitmap bitmap;
  put_padded(bitmap.sectors_[0], bits_at, sector_size - bits_at, {}, 0xFF);
  bitmap.write_header(geometry, kind);
  bitmap.sides_ = geometry.sides();
  bitmap.set(Counter::free, bitmap.size());
  bitmap.set(Counter::pages, 1);
  bitmap.sectors_[1] = bitmap.sectors_[0];
  bitmap.second_changed_ = true;
  return bitmap;
}

int Bitmap::tracks() const {
  return sectors_[0][tracks_at];
}

int Bitmap::sectors() const {
  return sectors_[0][sectors_at];
}

Byte Bitmap::stored_kind() const {
  return sectors_[0][kind_at];
}

DiskKind Bitmap::kind() const {
  const auto stored = static_cast<DiskKind>(stored_kind());
  return stored == DiskKind::master || stored == DiskKind::game ? stored : DiskKind::slave;
}

Address Bitmap::address(int number) const {
  const int track = number / sectors();
  return {track % tracks() + track / tracks() * oric_second_side, number % sectors() + 1};
}

std::optional<int> Bitmap::number(Address at) const {
  const int cylinder = at.track % oric_second_side;
  const int found = (at.track / oric_second_side * tracks() + cylinder) * sectors() + at.sector - 1;
  if (cylinder >= tracks() || at.sector < 1 || at.sector > sectors() || found >= size()) return std::nullopt;
  return found;
}

bool Bitmap::is_free(int number) const {
  return (sectors_.at(number / bits_per_bitmap)[bits_at + number % bits_per_bitmap / 8] >> number % 8 & 1) != 0;
}

void Bitmap::set_free(Address at, bool free) {
  const auto found = number(at);
  if (!found || is_free(*found) == free) return;
  set_bits(sectors_.at(*found / bits_per_bitmap)[bits_at + *found % bits_per_bitmap / 8], 1 << *found % 8, free);
  add(Counter::free, free ? 1 : -1);
  if (*found < bits_per_bitmap) return;
  put_bytes(sectors_[1], 0, ByteView(sectors_[0]).sub(0, bits_at));  // as the DOS does; it never reads this copy
  second_changed_ = true;
}

int Bitmap::count_free_bits() const {
  int count = 0;
  for (int i = 0; i < size(); ++i) count += is_free(i) ? 1 : 0;
  return count;
}

int Bitmap::get(Counter counter) const {
  const auto at = static_cast<std::size_t>(counter);
  return counter == Counter::pages ? sectors_[0][at] : ByteView(sectors_[0]).le16(at);
}

void Bitmap::set(Counter counter, int value) {
  const auto at = static_cast<std::size_t>(counter);
  if (counter == Counter::pages) {
    sectors_[0][at] = static_cast<Byte>(value);
  } else {
    put_le16(sectors_[0], at, value);
  }
}

void Bitmap::store(Disk& disk) const {
  disk.store(first_bitmap, sectors_[0], Disk::Write::part);
  if (second_changed_) disk.store(second_bitmap, sectors_[1], Disk::Write::part);
}

}  // namespace shoebox::sedoric
