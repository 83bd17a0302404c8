#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/survey.hpp"
#include "fs/sedoric/system.hpp"

namespace shoebox::sedoric {
namespace {

void check_counters(const Disk& disk, const Survey& survey, Findings& findings) {
  using Counter = Bitmap::Counter;
  const Where where = Where{}.at(first_bitmap);
  const auto compare = [&](const Code& code, Counter counter, std::size_t truth, std::string_view noun) {
    if (static_cast<std::size_t>(survey.bitmap.get(counter)) == truth) return;
    findings.add(code, where, "the bitmap's header says {}, but the disk has {}",
                 counted(survey.bitmap.get(counter), noun), truth);
  };
  if (!Bitmap::has_header(disk))
    findings.add(code::free_count, where,
                 "the bitmap's header is destroyed, so the disk's shape is taken from the image");
  compare(code::free_count, Counter::free, survey.bitmap.count_free_bits(), "free sector");
  compare(code::file_count, Counter::files, survey.files.size(), "file");
  // Version 4 never lowers this count, and a data disk does not say which version wrote to it.
  const bool may_be_stale = major_version(disk) == 4 || major_version(disk) == 0;
  const bool stale = may_be_stale && survey.bitmap.get(Counter::pages) > survey.counted_pages();
  compare(stale ? code::dos_quirk : code::file_count, Counter::pages, survey.counted_pages() % 256, "directory sector");
}

}  // namespace

Findings check_disk(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  Findings findings;
  for (const SurveyedDirectory& each : survey.directories)
    report_directory(each.directory.chain, survey.map, disk, each.where, findings);
  for (const SurveyedFile& file : survey.files) {
    findings.add(extent_findings(disk, file.extent, file.where));
    if (file.slot.marked_as_directory() && !file.leads_to_directory) report_lost_directory(file.where, findings);
    if (file.extent.sound())
      check_block_count(file.where.at(file.slot.page), file.slot.blocks(), file.extent.blocks().size(), "sector",
                        findings);
  }
  if (survey.files.empty() && survey.bitmap.get(Bitmap::Counter::files) > 0 && proves_file_system(find_orphans(disk)))
    report_destroyed_directory(findings);
  check_counters(disk, survey, findings);
  findings.add(check_system_sectors(disk));
  findings.add(audit_allocation(survey.map, disk));
  findings.add(audit_medium(survey.map, disk));
  return findings;
}

}  // namespace shoebox::sedoric
