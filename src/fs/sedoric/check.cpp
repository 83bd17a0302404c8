#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/survey.hpp"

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
  compare(code::file_count, Counter::pages, survey.counted_pages() % 256, "directory sector");
}

}  // namespace

Findings check_disk(const Disk& disk) {
  const Survey survey = Survey::of(disk);
  Findings findings;
  for (const SurveyedDirectory& each : survey.directories)
    report_chain(disk, each.directory.chain, each.where, "the directory", findings);
  for (const SurveyedFile& file : survey.files) {
    findings.add(extent_findings(disk, file.extent, file.where));
    const std::size_t count = file.extent.blocks().size();
    if (!file.extent.sound() || static_cast<int>(count) == file.slot.blocks()) continue;
    findings.add(code::block_count, file.where.at(file.slot.page), "the entry shows {}, but the file has {}",
                 counted(file.slot.blocks(), "sector"), count);
  }
  check_counters(disk, survey, findings);
  findings.add(audit_allocation(survey.map, disk));
  findings.add(audit_medium(survey.map, disk));
  return findings;
}

}  // namespace shoebox::sedoric
