#include "fs/cbmdos/allocator.hpp"

namespace shoebox::cbmdos {

bool Allocator::available(Address at) const {
  return dos_.reaches(at) && bam_.is_free(at) && !map_[at].owned() && !dos_.foreign.contains(at) &&
         dos_.disk->writable(at);
}

int Allocator::room() const {
  int total = 0;
  for (int track = dos_.first_track; track <= dos_.last_track; ++track) {
    if (track == dos_.directory_track() || bam_.drive_count(track) == 0) continue;
    for (int sector = 0; sector < map_.geometry().sectors_on(track); ++sector)
      total += available({track, sector}) ? 1 : 0;
  }
  return total;
}

Address Allocator::take(Address at) {
  bam_.set_free(at, false);
  return at;
}

std::optional<Address> Allocator::free_from(Address at) const {
  const int count = map_.geometry().sectors_on(at.track);
  for (int i = 0; i < count; ++i) {
    const Address candidate{at.track, (at.sector + i) % count};
    if (available(candidate)) return candidate;
  }
  return std::nullopt;
}

Address Allocator::stepped(Address previous, int step) const {
  const int count = map_.geometry().sectors_on(previous.track);
  const int sector = previous.sector + step;
  return {previous.track, sector < count ? sector : std::max(sector - count - 1, 0)};
}

Address Allocator::first() {
  if (const auto wanted = std::exchange(start_, std::nullopt)) {
    map_.geometry().index(*wanted);
    if (!available(*wanted)) fail("block {} is not free; `shoebox map` shows which are", wanted->text());
    return take(*wanted);
  }
  for (int distance = 1; distance <= dos_.last_track; ++distance) {
    for (const int track : {dos_.directory_track() - distance, dos_.directory_track() + distance}) {
      if (has_room(track)) return take(free_from({track, 0}).value_or(Address{}));
    }
  }
  fail("the disk is full");
}

Address Allocator::next(Address previous) {
  const int middle = dos_.directory_track();
  Address at = previous;
  for (int turns = 0; !has_room(at.track);) {
    const bool inner = at.track > middle;
    at.track += inner ? 1 : -1;
    if (bam_.covers(at.track)) continue;
    if (++turns == 4) fail("the disk is full");
    at = {inner ? middle - 1 : middle + 1, 0};
  }
  return take(free_from(stepped(at, step_)).value_or(at));
}

std::vector<Address> Allocator::run(std::size_t count, std::optional<Address> previous) {
  std::vector<Address> blocks;
  blocks.reserve(count);
  while (blocks.size() < count) previous = blocks.emplace_back(previous ? next(*previous) : first());
  return blocks;
}

std::optional<Address> Allocator::next_directory_sector(Address previous) {
  const auto found = free_from(stepped({dos_.directory_track(), previous.sector}, dos_.drive->dos.directory_step));
  return found ? std::optional(take(*found)) : std::nullopt;
}

}  // namespace shoebox::cbmdos
