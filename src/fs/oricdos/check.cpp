#include "fs/oricdos/blocks.hpp"
#include "fs/oricdos/rescue.hpp"
#include "fs/oricdos/survey.hpp"

namespace shoebox::oricdos {
namespace {

void check_file(const Disk& disk, const SurveyedFile& file, Findings& findings) {
  const std::vector<Address>& blocks = file.chain.blocks;
  File content{.attributes = OricAttributes{}};
  findings.add(read_chain(disk, file.chain, file.where, content));
  if (!file.chain.clean()) return;
  const Where entry = file.where.at(file.slot.page);
  check_block_count(entry, file.slot.blocks(), blocks.size(), "block", findings);
  if (!blocks.empty() && blocks.back() != file.slot.last()) {
    findings.add(code::last_block, entry, "the entry names {} as the last block, but that is {}",
                 file.slot.last().text(), blocks.back().text());
  }
}

void check_counters(const Disk& disk, const Survey& survey, Findings& findings) {
  const Where system = Where{}.at(system_sector);
  const System& counts = survey.system;
  if (!survey.free.clean()) {
    findings.add(code::free_list, survey.free.blocks.empty() ? system : Where{}.at(survey.free.blocks.back()),
                 "the free list {} {} after {}",
                 survey.free.end == Chain::End::loop ? "loops back to" : "breaks off at", survey.free.next.text(),
                 counted(survey.free.blocks.size(), "block"));
  } else if (static_cast<int>(survey.free.blocks.size()) != counts.free_count()) {
    findings.add(code::free_count, system, "the system sector says {}, but the free list has {}",
                 counted(counts.free_count(), "free block"), survey.free.blocks.size());
  }
  if (survey.file_blocks() != counts.used_count()) {
    findings.add(code::file_count, system, "the system sector says {}, but the files have {}",
                 counted(counts.used_count(), "used block"), survey.file_blocks());
  }
  for (const Address page : survey.directory.blocks) {
    const int stored = disk.read(page)[live_count_at];
    if (stored == live_slots(disk, page)) continue;
    findings.add(code::file_count, Where{}.at(page), "the directory sector says {}, but has {}",
                 counted(stored, "entry"), live_slots(disk, page));
  }
}

}  // namespace

Findings check_disk(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  Findings findings;
  report_directory(survey.directory, survey.map, disk, {}, findings);
  for (const SurveyedFile& file : survey.files) check_file(disk, file, findings);
  if (survey.files.empty() && survey.system.used_count() > 0 && proves_file_system(find_orphans(disk)))
    report_destroyed_directory(findings);
  check_counters(disk, survey, findings);
  findings.add(audit_allocation(survey.map, disk));
  findings.add(audit_medium(survey.map, disk));
  return findings;
}

}  // namespace shoebox::oricdos
