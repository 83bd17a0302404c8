#include "base/codes.hpp"
#include "image/dump/assembly.hpp"
#include "image/dump/mfm_layout.hpp"

namespace shoebox {

namespace {

using Pool = std::map<SectorId, Recovered>;

constexpr int sectors_of_a_1581 = 10;
constexpr int directory_cylinder = 39;

template <typename Key>
Key commonest(const std::map<Key, int>& votes) {
  return std::max_element(votes.begin(), votes.end(), [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

/// The size of most sectors, and the highest number on most tracks.
std::pair<std::size_t, int> usual_track(const RecoveredTracks& tracks) {
  std::map<std::size_t, int> sizes{{0, 0}};
  std::map<int, int> numbers;
  int formatted = 0;
  for (const auto& [place, track] : tracks) {
    formatted += track.sectors.empty() ? 0 : 1;
    for (const auto& [id, sector] : track.sectors) {
      ++sizes[id.size];
      ++numbers[id.number];
    }
  }

  int highest = 0;
  for (const auto& [number, count] : numbers) highest = 3 * count > formatted ? number : highest;
  return {commonest(sizes), highest};
}

/// Sectors go by their headers. Oric formatters leave the side at 0 on both, so there the head says.
Pool pool_sectors(const RecoveredTracks& tracks, bool by_head, Losses& extras) {
  Pool pool;
  for (const auto& [place, track] : tracks) {
    int foreign = 0;
    for (const auto& [named, sector] : track.sectors) {
      SectorId id = named;
      if (by_head) id.side = place.head;
      if (id.track != track.track) {
        ++foreign;
        continue;
      }

      Recovered& best = pool[id];
      const bool contested = best.contested || sector.contested ||
                             (!is_bad(best.status) && !is_bad(sector.status) && best.data != sector.data);
      if (sector.beats(best)) best = sector;
      best.contested = contested;
    }
    if (foreign > 0)
      extras.push_back({str("cylinder {}: {} with another track's ID", place.step, counted(foreign, "sector"))});
  }
  return pool;
}

bool begins_with(const Pool& pool, SectorId id, std::size_t at, std::string_view start) {
  return pool.contains(id) && ByteView(pool.at(id).data).has(at, start);
}

/// Some writers gave each side the other's number.
void mend_swapped_sides(Pool& pool, Findings& findings) {
  const auto has_header = [&](int side) {
    return begins_with(pool, {directory_cylinder, side, 1, 0, 512}, 0, "\x28\x03\x44");
  };
  if (has_header(0) || !has_header(1)) return;

  Pool swapped;
  for (auto& [id, sector] : pool) swapped[{id.track, id.side ^ 1, id.number, 0, id.size}] = std::move(sector);
  pool = std::move(swapped);
  findings.add(code::misplaced_tracks, {}, "the two sides are swapped, and are read the other way round");
}

void place_sectors(Pool& pool, const MfmLayout& layout, Assembly& disk) {
  std::set<int> cylinders;
  for (const auto& [id, sector] : pool) cylinders.insert(id.track);

  std::set<SectorId> placed;
  for (const Address at : disk.geometry.addresses()) {
    const auto [id, offset] = layout.id_of(at);
    Recovered& block = disk.sectors.emplace_back(
        pool.contains(id) ? pool.at(id) : Recovered{cylinders.contains(id.track) ? Status::no_header : Status::absent});
    block.data = ByteView(block.data).clip(offset, sector_size).bytes();
    placed.insert(id);
  }

  std::map<int, int> left;
  for (const auto& [id, sector] : pool) left[id.track] += placed.contains(id) ? 0 : 1;
  for (const auto& [cylinder, count] : left) {
    if (count > 0)
      disk.extras.push_back({str("cylinder {}: {} of an unusual number or size", cylinder, counted(count, "sector"))});
  }
}

}  // namespace

Assembly assemble_mfm(const RecoveredTracks& tracks) {
  const auto [size, sectors] = usual_track(tracks);
  const bool is_oric = size == sector_size && sectors > 0;
  Assembly disk;
  Pool pool = pool_sectors(tracks, is_oric, disk.extras);

  const bool boots_a_pc = begins_with(pool, {0, 0, 1, 0, 512}, 510, "\x55\xAA");
  if (!is_oric && (size != 512 || sectors != sectors_of_a_1581 || boots_a_pc)) {
    disk.stranger =
        str("a PC or Atari ST disk, or another with {} of {} bytes to a track", counted(sectors, "MFM sector"), size);
    return disk;
  }

  int sides = 1;
  int cylinders = 1;
  for (const auto& [id, sector] : pool) {
    if (id.size != size || id.track >= 86) continue;
    sides = std::max(sides, id.side % 2 + 1);
    cylinders = std::max(cylinders, id.track + 1);
  }
  for (const auto& [place, track] : tracks)
    disk.steps = track.track > 10 && place.step >= 2 * *track.track - 2 ? 2 : disk.steps;

  const Drive& drive = drive_named(is_oric ? "Microdisc" : "1581");
  disk.geometry = is_oric ? Geometry::oric(sides, cylinders, sectors)
                          : Geometry::of(drive, std::clamp(cylinders, drive.usual_tracks, drive.most_tracks));
  if (!is_oric) mend_swapped_sides(pool, disk.findings);
  place_sectors(pool, MfmLayout::of(drive), disk);
  return disk;
}

}  // namespace shoebox
