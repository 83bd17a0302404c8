#include "fs/cbmdos/bam.hpp"
#include "fs/cbmdos/schemes.hpp"

#include <bit>

namespace shoebox::cbmdos {

Bam::Bam(const Dos& dos) : dos_(dos) {
  for (const Address at : dos.system_sectors()) loaded_[at] = dos.disk->sector(at);
  sectors_ = loaded_;
}

Bam::Place Bam::place(int track, int sector) const {
  const auto run =
      std::find_if(dos_.bam.begin(), dos_.bam.end() - 1, [&](const BamRun& r) { return track <= r.last_track; });
  const int head = run->heads > 1 ? sector / head_sectors : 0;
  const std::size_t row = (track - run->first_track) * run->heads + head;
  const std::size_t at = run->at + row * run->stride;
  if (run->counts_at != 0 || !has_counts()) return {run->sector, at, run->stride, dos_.header, run->counts_at + row, 0};
  return {run->sector, at + 1, run->stride - 1, run->sector, at, head * head_sectors};
}

std::vector<Bam::Place> Bam::places(int track) const {
  std::vector<Place> all(dos_.bam[0].heads);
  for (std::size_t head = 0; head < all.size(); ++head) all[head] = place(track, static_cast<int>(head) * head_sectors);
  return all;
}

Bam::Bits Bam::free_bits(int track) const {
  Bits bits;
  const int sectors = dos_.disk->geometry().sectors_on(track);
  for (const Place& entry : places(track)) {
    const ByteView bytes = ByteView(sectors_.at(entry.bits_sector)).sub(entry.bits_at, entry.bits_size);
    for (int i = 0; i < std::min<int>(sectors - entry.first_sector, 8 * bytes.size()); ++i)
      bits[entry.first_sector + i] = (bytes[i / 8] & mask(i)) != 0;
  }
  return bits;
}

bool Bam::is_free(Address at) const {
  if (!covers(at.track)) return false;
  const Place entry = place(at.track, at.sector);
  return (sectors_.at(entry.bits_sector).at(entry.bits_at + (at.sector - entry.first_sector) / 8) & mask(at.sector)) !=
         0;
}

int Bam::count_bits(const Place& entry, const Bits& bits) const {
  return static_cast<int>((bits >> entry.first_sector << (bits.size() - 8 * entry.bits_size)).count());
}

int Bam::stored_count(int track) const {
  if (!has_counts()) return static_cast<int>(free_bits(track).count());
  int total = 0;
  for (const Place& entry : places(track)) total += sectors_.at(entry.count_sector)[entry.count_at];
  return total;
}

int Bam::drive_count(int track) const {
  const Place entry = place(track);
  return entry.count_sector == entry.bits_sector ? stored_count(track) : static_cast<int>(free_bits(track).count());
}

bool Bam::count_is_right(int track) const {
  return stored_count(track) == static_cast<int>(free_bits(track).count());
}

int Bam::blocks_free() const {
  int total = 0;
  for (int track = dos_.first_track; track <= dos_.last_track; ++track) {
    if (!dos_.keeps_track(track)) total += drive_count(track);
  }
  return has_counts() ? total
                      : total - static_cast<int>((free_bits(1) << (Bits().size() - native_kept_sectors)).count());
}

void Bam::set_free(Address at, bool free) {
  if (!covers(at.track) || is_free(at) == free) return;
  const Place entry = place(at.track, at.sector);
  set_bits(sectors_.at(entry.bits_sector).at(entry.bits_at + (at.sector - entry.first_sector) / 8), mask(at.sector),
           free);
  recount(at.track);
}

void Bam::set_track_free(int track, bool free) {
  if (!covers(track)) return;
  const int sectors = dos_.disk->geometry().sectors_on(track);
  for (const Place& entry : places(track)) {
    Sector& sector = sectors_.at(entry.bits_sector);
    for (int i = 0; i < std::min<int>(sectors - entry.first_sector, 8 * entry.bits_size); ++i)
      set_bits(sector.at(entry.bits_at + i / 8), mask(i), free);
  }
  recount(track);
}

void Bam::recount(int track) {
  if (!has_counts()) return;
  const Bits bits = free_bits(track);
  for (const Place& entry : places(track))
    sectors_.at(entry.count_sector)[entry.count_at] = static_cast<Byte>(count_bits(entry, bits));
}

void Bam::show_blocks_free(int figure) {
  if (dos_.scheme() != Scheme::floppy) fail("only a floppy's BAM can show a chosen figure");

  // The drive would trust a count that is too high and stop with error 71, so a full track is the last to get one.
  std::vector<int> tracks;
  for (int track = dos_.first_track; track <= dos_.last_track; ++track) {
    recount(track);
    if (track != dos_.directory_track() && place(track).count_sector == place(track).bits_sector)
      tracks.push_back(track);
  }
  std::sort(tracks.begin(), tracks.end(),
            [&](int a, int b) { return std::pair(stored_count(a) == 0, a) < std::pair(stored_count(b) == 0, b); });

  int missing = figure - blocks_free();
  for (const int track : tracks) {
    const int count = std::clamp(stored_count(track) + missing, 0, 0xFF);
    missing -= count - stored_count(track);
    sectors_.at(place(track).count_sector)[place(track).count_at] = static_cast<Byte>(count);
  }
  if (missing != 0) fail("the nearest figure that this disk can show is {}", figure - missing);
}

void Bam::store() const {
  for (const auto& changed : sectors_) {
    const Sector& before = loaded_.at(changed.first);
    if (before == changed.second) continue;
    dos_.disk->edit(changed.first, [&](Sector& sector) {
      for (std::size_t i = 0; i < sector_size; ++i) {
        if (before[i] != changed.second[i]) sector[i] = changed.second[i];
      }
    });
  }
}

}  // namespace shoebox::cbmdos
