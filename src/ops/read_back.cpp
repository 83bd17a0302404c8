#include "ops/read_back.hpp"

#include <list>
#include <map>

#include "machine/machine.hpp"

namespace shoebox {
namespace {

using Candidates = std::list<const Node*>;

std::vector<std::string> what_is_missing(const File& stored, File read) {
  const bool may_grow = stored.data.empty() || !row_of(stored.type).stores_length;  // no drive stores an empty file
  if (may_grow && read.data.size() > stored.data.size()) read.data.resize(stored.data.size());

  std::vector<std::string> missing = attribute_differences(stored, read);
  if (const std::string content = content_difference(stored, read); !content.empty())
    missing.push_back(str("its content, which would read back differently ({})", content));
  return missing;
}

/// Takes the closest of the files of that name, and says what it lacks.
std::vector<std::string> take_counterpart(const File& stored, Candidates& candidates) {
  std::vector<std::string> least{"the whole file, which could not be read back"};
  auto best = candidates.end();
  for (auto next = candidates.begin(); next != candidates.end() && !least.empty(); ++next) {
    std::vector<std::string> missing = what_is_missing(stored, (*next)->read().file);
    if (best != candidates.end() && missing.size() >= least.size()) continue;
    best = next;
    least = std::move(missing);
  }
  if (best != candidates.end()) candidates.erase(best);
  return least;
}

}  // namespace

std::vector<Node> all_nodes(const Medium& medium) {
  Findings ignored;
  return medium.has_volume() ? walk_tree(medium.root(), medium.root()->list().entries, ignored) : std::vector<Node>();
}

std::optional<SectorMap> whole_map(const Volume& volume) {
  std::optional<SectorMap> map = volume.map();
  if (!map) return map;
  for (const Entry& entry : volume.list().entries) {
    if (!entry.directory) continue;
    const std::vector<Address> blocks = volume.blocks_of(entry);
    const std::shared_ptr<Volume> inner = volume.enter(entry);
    if (inner->has_own_system()) map->graft(*whole_map(*inner), blocks);
  }
  return map;
}

void read_back(const std::vector<Node>& fresh, Outcome& outcome) {
  std::map<Bytes, Candidates> by_name;
  for (const Node& node : fresh) {
    if (!node.entry.directory) by_name[node.entry.name.bytes].push_back(&node);
  }
  for (const File& stored : std::exchange(outcome.arrivals, {})) {
    for (const std::string& what : take_counterpart(stored, by_name[stored.name.bytes]))
      lose(outcome.losses, stored, what);
  }
}

void read_back(const Medium& made, Outcome& outcome) {
  if (!outcome.arrivals.empty()) read_back(all_nodes(made), outcome);
  if (!made.has_volume()) return;
  for (const std::string& obstacle : made.volume()->obstacles())
    outcome.findings.add(code::caution, {}, "{}", obstacle);
}

std::vector<Address> sectors_outside_files(const Medium& medium, const SectorMap& map) {
  const bool whole_disk = medium.folders().empty();  // a sub-directory's map leaves the rest of the disk unmapped
  std::vector<Address> found = map.where([&](const SectorMap::Cell& cell) {
    if (!cell.owned()) return cell.orphan() || (whole_disk && cell.mark == SectorMap::Mark::unmapped);
    return cell.doubtful && cell.mark != SectorMap::Mark::free && map.owners()[cell.owner].role == Owner::Role::remnant;
  });
  std::erase_if(found, [&](Address at) { return is_blank(medium.sectors().read(at)); });
  return found;
}

void lose_data_outside_files(const Medium& source, Outcome& outcome) {
  const std::optional<SectorMap> map = whole_map(*source.volume());
  if (!map) return;

  if (const std::vector<Address> outside = sectors_outside_files(source, *map); !outside.empty())
    outcome.losses.push_back({str("data outside any file ({}), which may be a loader's", blocks_text(outside))});
  for (const Owner& owner : map->owners()) {
    if (owner.role == Owner::Role::boot) outcome.losses.push_back({owner.name, Loss::Kind::system});
    if (owner.role == Owner::Role::file && owner.entry == 0)
      outcome.losses.push_back({str("\"{}\", which is not in the directory", owner.name)});
  }
  if (const std::vector<Address> unmarked = unmarked_data(*map, source.sectors()); !unmarked.empty()) {
    outcome.findings.add(code::caution, {}, "the data in free space ({}) is not copied; it may be a loader's",
                         blocks_text(unmarked));
  }
}

}  // namespace shoebox
