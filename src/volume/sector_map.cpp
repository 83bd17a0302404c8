#include "volume/sector_map.hpp"

#include <map>
#include <numeric>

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
  const auto at_risk = [](const SectorMap::Cell& cell) {
    return cell.owned() && !cell.doubtful && cell.mark == SectorMap::Mark::free;
  };
  for (const auto& [number, sectors] : by_owner(map, map.where(at_risk))) {
    const Owner& owner = map.owners()[number];
    const Code& fault = owner.role == Owner::Role::boot       ? code::boot_sector_free
                        : owner.role == Owner::Role::reserved ? code::reserved_free
                                                              : code::used_marked_free;
    Finding& finding = findings.add(fault, owner.where().at(sectors[0]), "{} uses {} marked as free, the first at {}",
                                    subject(owner), counted(sectors.size(), "block"), sectors[0].text());
    if (owner.role == Owner::Role::remnant) finding.severity = Severity::warning;
  }
}

}  // namespace

Findings audit_medium(const SectorMap& map, const Disk& disk) {
  Findings findings;
  std::vector<Address> faulty = disk.formatted_geometry().addresses();
  std::erase_if(faulty, [&](Address at) { return disk.status(at) == Status::good && !disk.mended(at); });
  for (const auto& [number, sectors] : by_owner(map, faulty)) {
    Findings found;
    report_bad_blocks(disk, sectors, {}, found);
    const bool owned = number != SectorMap::nobody;
    const Where where = owned ? map.owners()[number].where() : Where{};
    for (Finding finding : found) {
      finding.message =
          str("{} has {}", owned ? subject(map.owners()[number]) : "the space outside files", finding.message);
      finding.file = where.file;
      if (where.entry > 0) finding.entry = where.entry;
      finding.damage = finding.damage && owned;
      if (!owned) finding.repair.clear();
      findings.add(std::move(finding));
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

void claim_in_order(SectorMap& map, std::vector<Claim> claims) {
  std::vector<std::size_t> order(claims.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(claims[a].doubt, a) < std::pair(claims[b].doubt, b);
  });
  for (const std::size_t i : order) *claims[i].number = map.claim(std::move(claims[i].owner), claims[i].blocks);
}

void check_block_count(const Where& entry, int shown, std::size_t actual, std::string_view unit, Findings& findings) {
  if (static_cast<std::size_t>(shown) != actual)
    findings.add(code::block_count, entry, "the entry shows {}, but the file has {}", counted(shown, unit), actual);
}

void SectorMap::graft(const SectorMap& inner, const std::vector<Address>& sectors) {
  std::map<int, int> numbers{{nobody, nobody}};
  const auto adopted = [&](int owner) {
    const auto [place, is_new] = numbers.try_emplace(owner, static_cast<int>(owners_.size()));
    if (is_new) owners_.push_back(inner.owners_[owner]);
    return place->second;
  };
  for (const Address at : sectors) {
    Cell& cell = cells_[geometry_.index(at)];
    if (!cell.shared()) cell = {adopted(inner[at].owner), adopted(inner[at].rival), inner[at].mark, inner[at].doubtful};
  }
}

SectorMap SectorMap::within(const Geometry& outer, std::size_t first) const {
  SectorMap map(outer);
  map.owners_ = owners_;
  std::copy(cells_.begin(), cells_.end(), map.cells_.begin() + static_cast<std::ptrdiff_t>(first));
  if (!drop_leftovers) return map;

  map.drop_leftovers = [outer, first, inner = geometry_, drop = drop_leftovers](std::vector<Address>& blocks) {
    const auto is_inside = [&](Address at) { return outer.index(at) - first < inner.sector_count(); };
    std::vector<Address> own;
    for (const Address at : blocks) {
      if (is_inside(at)) own.push_back(inner.address(outer.index(at) - first));
    }
    drop(own);
    std::erase_if(blocks, is_inside);
    for (const Address at : own) blocks.push_back(outer.address(first + inner.index(at)));
  };
  return map;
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
  if (const std::vector<Address> unmarked = unmarked_data(map, disk); !unmarked.empty()) {
    findings.add(code::unmarked_data, Where{}.at(unmarked[0]),
                 "no deleted file explains the data in free space ({}); it may be a loader's", blocks_text(unmarked));
  }
  return findings;
}

std::vector<Address> unmarked_data(const SectorMap& map, const Disk& disk) {
  std::vector<Address> found =
      map.where([](const SectorMap::Cell& cell) { return !cell.owned() && cell.mark == SectorMap::Mark::free; });
  std::erase_if(found, [&](Address at) { return !holds_data(disk.read(at)) || !disk.usable(at); });
  if (!found.empty() && map.drop_leftovers) map.drop_leftovers(found);
  return found;
}

std::string blocks_text(const std::vector<Address>& blocks) {
  return str("{}, {}at {}", counted(blocks.size(), "block"), blocks.size() > 1 ? "the first " : "",
             blocks.at(0).text());
}

bool may_cut(const Chain& directory, const SectorMap& map, const Disk& disk) {
  if (directory.end != Chain::End::refused) return directory.needs_ending();
  return (map[directory.next].owned() && !map[directory.next].doubtful) || !holds_data(disk.read(directory.next));
}

void report_directory(const Chain& directory, const SectorMap& map, const Disk& disk, const Where& where,
                      Findings& findings) {
  Findings found;
  report_chain(disk, directory, where, "the directory", found);
  for (Finding finding : found) {
    if (directory.needs_ending() && !may_cut(directory, map, disk))
      finding.repair = "end it there, but only with --free-orphans, since the link may be right";
    findings.add(std::move(finding));
  }
}

void require_growable(const Chain& directory, const SectorMap& map, const Disk& disk) {
  if (directory.clean() && !directory.blocks.empty()) return;
  if (!directory.needs_ending() || directory.blocks.empty() || !disk.usable(directory.blocks.back()))
    fail("the directory cannot grow past a bad sector; copy the files to a new disk with `shoebox cp`");
  fail("the directory is damaged and cannot grow; run: shoebox check --repair{} IMAGE",
       may_cut(directory, map, disk) ? "" : " --free-orphans");
}

}  // namespace shoebox
