#include "ops/check.hpp"

#include "ops/select.hpp"

namespace shoebox {
namespace {

/// One mended fault can uncover another.
constexpr int most_passes = 8;

std::vector<Node> all_nodes(const Medium& medium) {
  Findings ignored;
  return walk_tree(medium.volume(), medium.volume()->list().entries, ignored);
}

/// A VLIR file is its records, wherever its index says that they are.
bool same_content(const File& a, const File& b) {
  return a.geos && b.geos && a.geos->vlir ? a.geos == b.geos : a.data == b.data;
}

/// The last line of defence: whatever a file system's repair did, the files must read as before.
void require_same_files(const Medium& before, const Medium& after) {
  const std::vector<Node> old_nodes = all_nodes(before);
  const std::vector<Node> new_nodes = all_nodes(after);
  for (std::size_t i = 0; i < old_nodes.size(); ++i) {
    const Entry& entry = old_nodes[i].entry;
    const bool kept = i < new_nodes.size() && new_nodes[i].entry.name.bytes == entry.name.bytes;
    const bool has_content = !entry.directory && !entry.reads_directory && entry.type != FileType::del;
    if (kept && (!has_content || same_content(old_nodes[i].read().file, new_nodes[i].read().file))) continue;
    fail(
        "a repair would change \"{}\", so none was made; save the files with `shoebox get`, or copy them to a larger "
        "disk",
        old_nodes[i].path());
  }
}

std::vector<ChangedSector> changed_sectors(const Medium& before, const Medium& after) {
  std::vector<ChangedSector> changed;
  const std::optional<SectorMap> map = after.volume()->map();
  if (!map) return changed;
  for (const Address at : map->geometry().addresses()) {
    if (same(before.sectors().read(at), after.sectors().read(at))) continue;
    changed.push_back({at, (*map)[at].owned() ? map->owners()[(*map)[at].owner].name : "free space"});
  }
  return changed;
}

std::size_t differing_bytes(ByteView a, ByteView b) {
  std::size_t count = std::max(a.size(), b.size());
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) count -= a[i] == b[i] ? 1 : 0;
  return count;
}

}  // namespace

Findings check(const Medium& medium) {
  Findings findings = medium.storage().findings();
  if (medium.has_volume()) {
    findings.add(medium.volume()->check());
    return findings;
  }
  findings.add(code::no_filesystem, {}, "the disk has no file system: it holds {}", medium.foreign_content());
  findings.add(audit_medium(SectorMap(medium.sectors().geometry()), medium.sectors()));
  return findings;
}

RepairPlan plan_repair(const Medium& medium, bool free_orphans) {
  RepairPlan plan{.before = check(medium), .bytes = medium.save()};
  plan.after = plan.before;
  const auto mendable = [&](const Finding& f) {
    return !f.repair.empty() && (free_orphans || f.code != code::orphan_blocks.name);
  };
  if (!medium.has_volume() || std::none_of(plan.before.begin(), plan.before.end(), mendable)) return plan;
  Medium mended = medium.reopened();
  for (int pass = 0; pass < most_passes; ++pass) {
    mended.volume()->repair(free_orphans);
    Bytes bytes = mended.save();
    if (bytes == plan.bytes) break;
    plan.bytes = std::move(bytes);
    mended = medium.reopened(plan.bytes);
  }
  require_same_files(medium, mended);
  plan.after = check(mended);
  plan.sectors = changed_sectors(medium, mended);
  plan.changed_bytes = differing_bytes(medium.save(), plan.bytes);
  return plan;
}

}  // namespace shoebox
