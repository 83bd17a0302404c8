#include "ops/disk_losses.hpp"

#include <map>

#include "volume/chain.hpp"

namespace shoebox {
namespace {

/// Asks `what` about each sector, and gives a loss for each different answer on a track.
template <typename What>
Losses by_track(const Disk& disk, What what) {
  Losses losses;
  const Geometry geometry = disk.formatted_geometry();
  for (const TrackShape& track : geometry.tracks()) {
    std::map<std::string, int> counts;
    for (int i = 0; i < track.sectors; ++i) ++counts[what(track.address(i))];
    counts.erase("");
    for (const auto& [text, count] : counts)
      losses.push_back({str("track {}: {} {}", track.number, counted(count, "sector"), text)});
  }
  return losses;
}

std::string sector_loss(const Disk& before, const Disk& after, Address at) {
  const Status was = before.status(at);
  if (!after.geometry().has(at)) return was == Status::absent ? "" : "that the target has no place for";
  const Status is = after.status(at);
  const bool kept = was == Status::absent ? is_bad(is) : is_bad(was) ? is == was : !is_bad(is);
  if (!kept) return str("with the status \"{}\", which would read as \"{}\"", status_text(was), status_text(is));
  const ByteView data = before.read(at);
  if (data.size() > sector_size || (was == Status::good && data.size() < sector_size))
    return str("of {} bytes", data.size());
  const bool readable = same(data, after.read(at).clip(0, data.size())) || (is_bad(was) && is_blank(data));
  return readable ? "" : "whose bytes could not be read back";
}

}  // namespace

Losses sector_losses(const Disk& before, const Disk& after) {
  after.read_ahead();
  return by_track(before, [&](Address at) { return sector_loss(before, after, at); });
}

Losses track_losses(const TrackDisk& before, const TrackDisk& after) {
  Losses losses;
  for (const TrackPlace place : before.places()) {
    const std::string was = before.layout_of(place);
    const std::string is = after.layout_of(place);
    if (!was.empty() && was != is)
      losses.push_back({str("track {}: {}{}", place.text(), was, is.empty() ? "" : ", which would read as " + is)});
  }
  return losses;
}

Losses status_losses(const Disk& disk) {
  return by_track(disk, [&](Address at) {
    return is_bad(disk.status(at)) ? str("with the status \"{}\"", status_text(disk.status(at))) : "";
  });
}

void report_bad_sectors(const Disk& disk, Findings& findings) {
  report_bad_blocks(disk, disk.formatted_geometry().addresses(), {}, findings);
}

int usual_sector_count(const Disk& disk) {
  std::map<int, int> votes;
  for (const TrackShape& track : disk.geometry().tracks()) ++votes[std::max(track.sectors, 1)];
  return std::max_element(votes.begin(), votes.end(), [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

}  // namespace shoebox
