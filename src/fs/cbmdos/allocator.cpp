#include "fs/cbmdos/allocator.hpp"
#include "fs/cbmdos/schemes.hpp"

namespace shoebox::cbmdos {

bool Allocator::available(Address at) const {
  return dos_.reaches(at) && bam_.is_free(at) && !map_[at].owned() && !dos_.foreign.contains(at) &&
         dos_.disk->writable(at);
}

int Allocator::room(std::size_t enough) const {
  int total = 0;
  for (int track = dos_.first_track; track <= dos_.last_track && std::cmp_less(total, enough); ++track) {
    if (dos_.keeps_track(track) || bam_.drive_count(track) == 0) continue;
    for (int sector = dos_.scheme() == Scheme::native && track == 1 ? native_kept_sectors : 0;
         sector < map_.geometry().sectors_on(track); ++sector)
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
    // A hard disk goes round one head's sectors before it tries the next head's.
    const int round = dos_.scheme() == Scheme::hard_disk ? head_sectors : count;
    const Address candidate{at.track, ((at.sector / round + i / round) * round + (at.sector + i) % round) % count};
    if (available(candidate)) return candidate;
  }
  return std::nullopt;
}

Address Allocator::stepped(Address previous, int step) const {
  const int count = map_.geometry().sectors_on(previous.track);
  const int sector = previous.sector + step;
  if (dos_.scheme() == Scheme::hard_disk)
    return {previous.track, previous.sector / head_sectors * head_sectors + sector % head_sectors};
  return {previous.track, sector < count ? sector : std::max(sector - count - 1, 0)};
}

Address Allocator::next_native(Address from) {
  const int sectors = map_.geometry().sectors_on(1);
  const int count = dos_.last_track * sectors;
  for (int i = 0; i < count; ++i) {
    const int index = ((from.track - 1) * sectors + from.sector + i) % count;
    const Address at{1 + index / sectors, index % sectors};
    if (index >= native_kept_sectors && available(at)) return take(at);
  }
  fail("the disk is full");
}

Address Allocator::first() {
  if (const auto wanted = std::exchange(start_, std::nullopt)) {
    map_.geometry().index(*wanted);
    if (!available(*wanted)) fail("block {} is not free; `shoebox map` shows which are", wanted->text());
    return take(*wanted);
  }
  if (dos_.scheme() == Scheme::native) return next_native({1, 0});

  const bool hard = dos_.scheme() == Scheme::hard_disk;
  for (int distance = 1; distance <= dos_.last_track; ++distance) {
    for (const int way : {hard ? 1 : -1, hard ? -1 : 1}) {
      const int track = dos_.directory_track() + way * distance;
      if (has_room(track)) return take(free_from({track, hard ? step_ : 0}).value_or(Address{}));
    }
  }
  return last_resort();
}

Address Allocator::last_resort() {
  if (dos_.keeps_track(dos_.directory_track()) || !has_room(dos_.directory_track())) fail("the disk is full");
  return take(*free_from({dos_.directory_track(), 0}));
}

Address Allocator::next(Address previous) {
  if (dos_.scheme() == Scheme::native) return next_native({previous.track, previous.sector + step_});

  const int middle = dos_.directory_track();
  Address at = previous;
  for (int turns = 0; !has_room(at.track);) {
    const bool inner = at.track > middle;
    at.track += inner ? 1 : -1;
    if (bam_.covers(at.track)) continue;
    if (++turns == 4) return last_resort();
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
  const Address from = dos_.scheme() == Scheme::native
                           ? dos_.root().directory
                           : stepped({dos_.directory_track(), previous.sector}, dos_.drive->dos.directory_step);
  if (const auto found = free_from(from); found && (dos_.scheme() != Scheme::native || found->sector != 0))
    return take(*found);
  return dos_.scheme() != Scheme::floppy && room() > 0 ? std::optional(first()) : std::nullopt;
}

}  // namespace shoebox::cbmdos
