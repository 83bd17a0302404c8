#include "volume/sector_map.hpp"

#include <map>

#include "volume/chain.hpp"

namespace shoebox {
namespace {

std::string subject(const Owner& owner) {
  return owner.where().file.empty() && owner.role != Owner::Role::file ? owner.name : str("\"{}\"", owner.name);
}

void audit_clashes(const SectorMap& map, Findings& findings) {
  for (const SectorMap::Clash& clash : map.clashes()) {
    const Owner& rival = map.owners()[clash.rival];
    const std::string other = clash.owner == clash.rival ? "itself" : subject(map.owners()[clash.owner]);
    findings.add(rival.role == Owner::Role::remnant ? code::decoration : code::cross_link,
                 rival.where().at(clash.first), "{} shares {} with {}, from {} on", subject(rival),
                 counted(clash.count, "block"), other, clash.first.text());
  }
}

std::map<int, std::vector<Address>> by_owner(const SectorMap& map, const std::vector<Address>& sectors) {
  std::map<int, std::vector<Address>> groups;
  for (const Address at : sectors) groups[map[at].owner].push_back(at);
  return groups;
}

void audit_marks(const SectorMap& map, Findings& findings) {
  const auto at_risk = [](const SectorMap::Cell& cell) { return cell.owned() && cell.mark == SectorMap::Mark::free; };
  for (const auto& [number, sectors] : by_owner(map, map.where(at_risk))) {
    const Owner& owner = map.owners()[number];
    Finding& finding = findings.add(owner.role == Owner::Role::boot ? code::boot_sector_free : code::used_marked_free,
                                    owner.where().at(sectors[0]), "{} uses {} marked as free, the first at {}",
                                    subject(owner), counted(sectors.size(), "block"), sectors[0].text());
    if (owner.role == Owner::Role::remnant) finding.severity = Severity::warning;
  }
}

}  // namespace

Findings audit_medium(const SectorMap& map, const Disk& disk) {
  Findings findings;
  std::vector<Address> faulty = disk.formatted_geometry().addresses();
  std::erase_if(faulty, [&](Address at) { return disk.status(at) == Status::good; });
  for (const auto& [number, sectors] : by_owner(map, faulty)) {
    Findings found;
    report_bad_blocks(disk, sectors, {}, found);
    const bool owned = number != SectorMap::nobody;
    const Where where = owned ? map.owners()[number].where() : Where{};
    for (const Finding& finding : found) {
      const bool bad = finding.code == code::bad_sector.name;
      const Address first{finding.track.value_or(0), finding.sector.value_or(0)};
      findings
          .add(bad ? code::bad_sector : code::bad_crc, where.at(first), "{} has {}",
               owned ? subject(map.owners()[number]) : "the space outside files", finding.message)
          .damage = bad && owned;
    }
  }
  return findings;
}

int SectorMap::claim(Owner owner, const std::vector<Address>& sectors) {
  const int number = static_cast<int>(owners_.size());
  owners_.push_back(std::move(owner));
  for (const Address at : sectors) {
    if (!geometry_.has(at)) continue;
    Cell& cell = cells_[geometry_.index(at)];
    if (!cell.owned()) {
      cell.owner = number;
      continue;
    }
    cell.rival = number;
    if (clashes_.empty() || clashes_.back().rival != number) clashes_.push_back({cell.owner, number, at, 0});
    ++clashes_.back().count;
  }
  return number;
}

void SectorMap::claim_leftovers(Owner owner, std::vector<Address> sectors) {
  std::erase_if(sectors, [&](Address at) { return !geometry_.has(at) || !(*this)[at].orphan(); });
  if (!sectors.empty()) claim(std::move(owner), sectors);
}

std::vector<Address> orphans(const SectorMap& map, const Disk& disk) {
  std::vector<Address> found = map.where([](const SectorMap::Cell& cell) { return cell.orphan(); });
  std::erase_if(found, [&](Address at) { return !disk.usable(at); });
  return found;
}

Findings audit_allocation(const SectorMap& map, const Disk& disk) {
  Findings findings;
  audit_clashes(map, findings);
  audit_marks(map, findings);

  if (const std::vector<Address> unowned = orphans(map, disk); !unowned.empty()) {
    findings.add(code::orphan_blocks, Where{}.at(unowned[0]),
                 "no file owns {} marked as used, the first at {}; this may be a loader's data",
                 counted(unowned.size(), "block"), unowned[0].text());
  }
  return findings;
}

Losses data_outside_files(const SectorMap& map, const Disk& disk) {
  Losses losses;
  std::vector<Address> unowned = orphans(map, disk);
  std::erase_if(unowned, [&](Address at) { return is_blank(disk.read(at)); });
  if (!unowned.empty()) {
    losses.push_back({str("{} outside any file, the first at {}; this may be a loader's data",
                          counted(unowned.size(), "block"), unowned[0].text())});
  }
  for (const Owner& owner : map.owners()) {
    if (owner.role == Owner::Role::boot) losses.push_back({owner.name});
    if (owner.role == Owner::Role::file && owner.entry == 0)
      losses.push_back({subject(owner) + ", which is not in the directory"});
  }
  return losses;
}

}  // namespace shoebox
