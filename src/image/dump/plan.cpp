// The tracks of a new flux image.
#include "image/dump/dump.hpp"
#include "image/dump/mfm_layout.hpp"
#include "image/track_disk.hpp"
#include "media/mfm_cells.hpp"

namespace shoebox {

namespace {

DumpPlan gcr_plan(const DiskPlan& plan, const Services& services) {
  std::map<TrackPlace, RawTrack> tracks = planned_tracks(plan, services);
  std::erase_if(tracks,
                [](const auto& track) { return track.first.is_half() && gcr::is_unformatted(track.second.bits); });

  DumpPlan dump{.is_gcr = true};
  dump.half_steps = std::any_of(tracks.begin(), tracks.end(), [](const auto& track) { return track.first.is_half(); });
  for (const auto& [place, track] : tracks) {
    if (place.half < standard_half_tracks)
      dump.tracks[{place.side, dump.half_steps ? place.half : place.cylinder()}] = whole_bytes(track.bits);
  }
  return dump;
}

}  // namespace

DumpPlan DumpPlan::of(const DiskPlan& plan, const Services& services) {
  if (plan.geometry.drive().encoding == Encoding::gcr) return gcr_plan(plan, services);

  const MfmLayout& layout = MfmLayout::of(plan.geometry.drive());
  std::map<HeadPlace, std::map<SectorId, mfm::PlannedSector>> tracks;
  for (const Address at : plan.geometry.addresses()) {
    const SectorId id = layout.id_of(at).first;
    mfm::PlannedSector& sector = tracks[{id.side ^ int{layout.swaps_heads}, id.track}][id];
    sector.id = id;
    append(sector.data, plan.sector(at));
    if (!is_bad(sector.status)) sector.status = plan.status(at);
  }

  DumpPlan dump;
  for (const auto& [place, sectors] : tracks) {
    std::vector<mfm::PlannedSector> in_order;
    for (const auto& [id, sector] : sectors) in_order.push_back(sector);
    dump.tracks[place] = mfm::track_cells(in_order);
  }
  return dump;
}

int DumpPlan::steps() const {
  int last = 0;
  for (const auto& [place, ring] : tracks) last = std::max(last, place.step);
  return last + 1;
}

}  // namespace shoebox
