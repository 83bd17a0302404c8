#include "fs/cbmdos/check.hpp"

#include <bit>

#include "fs/cbmdos/read.hpp"
#include "fs/cbmdos/recover.hpp"
#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/schemes.hpp"

namespace shoebox::cbmdos {
namespace {

void check_counts(const Dos& dos, Findings& findings) {
  const Bam bam(dos);
  std::vector<int> wrong;
  for (int track = dos.first_track; track <= dos.last_track; ++track) {
    if (!bam.count_is_right(track)) wrong.push_back(track);
  }
  if (wrong.empty()) return;
  findings.add(code::free_count, Where{}.at(dos.bam[0].sector),
               "the BAM's count of free blocks is wrong on {}: track {} says {}, but its bitmap has {}",
               counted(wrong.size(), "track"), wrong[0], bam.stored_count(wrong[0]), bam.free_bits(wrong[0]).count());
}

/// A format leaves 00 FF in the first directory sector, so a blank one on a disk with whole files has been wiped.
bool directory_is_wiped(const Dos& dos, const Survey& survey) {
  if (!survey.files.empty() || !is_blank(dos.disk->read(dos.directory)) || orphans(survey.map, *dos.disk).empty())
    return false;
  return proves_file_system(find_lost(dos, {.orphans = true}));
}

void check_file(const Dos& dos, const SurveyedFile& file, Findings& findings) {
  const Footprint& footprint = file.footprint;
  const Slot& slot = footprint.slot;
  findings.add(chain_findings(dos, footprint, file.where));
  if (is_folder_entry(dos, slot) && !footprint.is_folder)
    findings.add(code::bad_directory, file.where.at(slot.start()),
                 "the directory has no header, or lies around its own entry");
  if (!slot.has_legal_type() && !is_folder_entry(dos, slot))
    findings.add(code::illegal_value, file.where.at(slot.page), "the type byte ${:02X} is none that the DOS writes",
                 slot.type_byte());
  if (footprint.body != Body::blocks && !slot.closed() && slot.type() != FileType::del) {
    findings.add(code::unclosed, file.where, "the file was never closed, and has no blocks");
  }
  if (const Strand* sides = footprint.find(Strand::Role::side_sectors)) {
    const std::string fault = side_sector_fault(dos, slot, footprint.main(), sides->chain);
    if (!fault.empty()) findings.add(code::side_sectors, file.where.at(slot.side()), "{}", fault);
  }
  const auto count = true_block_count(dos, footprint);
  if (!count || *count == slot.blocks() || !footprint.clean()) return;
  if (has_uncounted_blocks_quirk(slot)) {
    findings.add(code::dos_quirk, file.where, "the drive left this relative file's size at 0; it has {}",
                 counted(*count, "block"));
  } else {
    check_block_count(file.where.at(slot.page), slot.blocks(), *count, "block", findings);
  }
}

}  // namespace

Findings check_disk(const Dos& dos) {
  const Survey survey = Survey::of(dos);
  Findings findings = directory_findings(dos, survey.directory);
  report_directory(survey.directory.chain, survey.map, *dos.disk, {}, findings);
  if (directory_is_wiped(dos, survey)) report_destroyed_directory(findings);

  std::size_t art = 0;
  for (const SurveyedFile& file : survey.files) {
    check_file(dos, file, findings);
    if (file.footprint.body != Body::blocks) ++art;
    if (file.loop_of != 0) {
      findings.add(code::loop_file, file.where, "a second entry for the blocks of \"{}\"",
                   survey.files[file.loop_of - 1].where.file);
    }
    if (const auto inner = sub_directory(dos, survey.directory, file.footprint.slot)) {
      findings.add_inside(file.where, check_disk(*inner));
    }
  }
  if (art > 0) findings.add(code::decoration, {}, "directory art: {} without blocks", counted(art, "entry"));
  check_counts(dos, findings);
  findings.add(audit_allocation(survey.map, *dos.disk));
  if (!dos.is_partition) findings.add(audit_medium(survey.map, *dos.disk));
  return findings;
}

bool has_uncounted_blocks_quirk(const Slot& slot) {
  return slot.type() == FileType::rel && slot.blocks() == 0;
}

Findings directory_findings(const Dos& dos, const Directory& directory) {
  Findings findings;
  const std::vector<Address>& pages = directory.chain.blocks;
  const auto astray =
      std::find_if(pages.begin(), pages.end(), [&](Address at) { return at.track != dos.directory_track(); });
  if (astray != pages.end() && dos.scheme() == Scheme::floppy) {
    findings.add(code::directory_off_track, Where{}.at(*astray),
                 "the directory leaves its track at {}; a validate on the drive would free blocks that are in use",
                 astray->text());
  }
  if (dos.soft_protected())
    findings.add(code::write_protected, Where{}.at(dos.header), "the DOS version byte makes the drive refuse to write");
  return findings;
}

}  // namespace shoebox::cbmdos
