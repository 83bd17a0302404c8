#include "ops/check.hpp"

#include "ops/guard.hpp"
#include "ops/ruin.hpp"

namespace shoebox {
namespace {

/// One mended fault can uncover another.
constexpr int most_passes = 8;

/// A mark on a sector that the file system does not use may be a copy protection's.
void write_usual_marks(const Medium& medium) {
  const std::optional<SectorMap> map = medium.volume()->map();
  if (!map) return;
  Disk& disk = medium.sectors();
  for (const Address at : map->where([](const SectorMap::Cell& cell) { return cell.owned(); })) {
    if (disk.status(at) == Status::deleted_mark && disk.writable(at)) disk.write(at, disk.sector(at));
  }
}

std::vector<ChangedSector> changed_sectors(const Medium& before, const Medium& after) {
  std::vector<ChangedSector> changed;
  const std::optional<SectorMap> map = after.volume()->map();
  if (!map) return changed;
  for (const Address at : map->geometry().addresses()) {
    const Disk& was = before.sectors();
    if (same(was.read(at), after.sectors().read(at)) && was.status(at) == after.sectors().status(at)) continue;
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
    for (const std::string& obstacle : medium.volume()->obstacles())
      findings.add(code::will_not_run, {}, "{}", obstacle);
    return findings;
  }
  if (const auto ruin = examine_ruin(medium); ruin && ruin->proven) {
    report_destroyed_directory(findings);
  } else {
    findings.add(code::no_filesystem, {}, "the disk has no file system: it holds {}", medium.foreign_content());
  }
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
    write_usual_marks(mended);
    mended.volume()->repair(free_orphans);
    Bytes bytes = mended.save();
    if (bytes == plan.bytes) break;
    plan.bytes = std::move(bytes);
    mended = medium.reopened(plan.bytes);
  }
  Outcome outcome{.scope = {Scope::Kind::repair, free_orphans}};
  guard(medium, plan.bytes, outcome);
  plan.cautions = outcome.findings;
  plan.after = check(mended);
  plan.sectors = changed_sectors(medium, mended);
  plan.changed_bytes = differing_bytes(medium.save(), plan.bytes);
  return plan;
}

}  // namespace shoebox
