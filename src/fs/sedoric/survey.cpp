#include "fs/sedoric/survey.hpp"

#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/system.hpp"

namespace shoebox::sedoric {
namespace {

constexpr std::size_t most_entries = 8192;  // four times what the largest disk has room for

void read_tree(const Disk& disk, Survey& survey) {
  survey.directories.push_back({Directory::read(disk, root_directory), {}});
  for (std::size_t i = 0; i < survey.directories.size(); ++i) {
    const SurveyedDirectory parent = survey.directories[i];
    int index = 0;
    for (const Slot& slot : parent.directory.slots) {
      if (survey.files.size() == most_entries)
        fail("the directories list more than {} files, so they are not real ones", most_entries);
      const Where where = i == 0 ? Where{++index, slot.name().text()}
                                 : Where{parent.where.entry, parent.where.file + "/" + slot.name().text()};
      survey.files.push_back({slot, Extent::read(disk, slot.descriptor()), where});
      const auto page = parent.directory.child(disk, slot);
      survey.files.back().leads_to_directory = page.has_value();
      if (page) survey.directories.push_back({Directory::read(disk, *page), where});
    }
  }
}

void claim_files(Survey& survey) {
  std::vector<Claim> claims;
  for (SurveyedFile& file : survey.files) {
    std::vector<Address> blocks = file.extent.blocks();
    const bool agrees_with_entry = file.extent.sound() && static_cast<int>(blocks.size()) == file.slot.blocks();
    claims.push_back({agrees_with_entry ? 0 : 1,
                      {Owner::Role::file, file.where.file, file.where.entry},
                      std::move(blocks),
                      &file.owner});
  }
  claim_in_order(survey.map, std::move(claims));
}

/// Descriptors that are unsound or belie their entry may list anything, and a loader's sectors too.
void mark_doubts(Survey& survey) {
  for (const SurveyedFile& file : survey.files) {
    const std::vector<Address> blocks = file.extent.blocks();
    if (file.extent.sound() || static_cast<int>(blocks.size()) == file.slot.blocks() || is_believable(file.extent))
      continue;
    for (const Address at : blocks) {
      if (survey.map[at].owner == file.owner) survey.map.doubt(at);
    }
  }
}

/// What is left of a directory page has no entries, or whole ones and then zeros.
bool is_old_page(ByteView sector) {
  const std::size_t end = sector[2] == 0 ? sector_size : sector[2];
  const auto entry_flag = [&](std::size_t at) { return (sector[at + Slot::flags_at] & Slot::usual_flag) != 0; };
  for (std::size_t at = Slot::size; at < end; at += Slot::size) {
    if (end % Slot::size != 0 || !entry_flag(at)) return false;
  }
  return end >= Slot::size && sector.clip(end).all(0);
}

void drop_leftovers(const Disk& disk, std::vector<Address>& blocks) {
  std::set<Address> explained;
  for (const LostFile& lost : find_orphans(disk)) explained.insert(lost.blocks.begin(), lost.blocks.end());
  std::erase_if(
      blocks, [&](Address at) { return explained.contains(at) || at == second_bitmap || is_old_page(disk.read(at)); });
}

void claim_reserved(const Disk& disk, Survey& survey) {
  std::vector<Address> code;
  for (int i = 0; i < std::min(most_dos_sectors(survey.bitmap.kind()), survey.bitmap.size()); ++i) {
    const Address at = survey.bitmap.address(i);
    if (!disk.geometry().has(at) || survey.map[at].owned()) break;
    if (survey.map[at].orphan() || i < dos_sectors(disk, survey.bitmap.kind())) code.push_back(at);
  }
  const bool empty = std::all_of(code.begin(), code.end(), [&](Address at) { return is_blank(disk.read(at)); });
  const bool boots = !empty && survey.bitmap.kind() != DiskKind::slave;
  if (!code.empty())
    survey.map.claim(
        {boots ? Owner::Role::boot : Owner::Role::system, boots ? "the DOS that the disk boots" : "the boot sectors"},
        code);
  std::vector<Address> spare(reserved_pages.begin(), reserved_pages.end());
  if (major_version(disk) != 4) {  // the DOS will take these whatever the bitmap says
    std::erase_if(spare, [&](Address at) { return !disk.geometry().has(at) || survey.map[at].owned(); });
    survey.map.claim({Owner::Role::reserved, "the room for the directory"}, std::exchange(spare, {}));
  }
  spare.push_back(second_bitmap);
  survey.map.claim_leftovers({Owner::Role::reserved, "the reserved sectors"}, spare);
}

}  // namespace

Survey Survey::of(const Disk& disk) {
  Survey survey{Bitmap(disk), SectorMap(disk.geometry()), {}, {}};
  for (int i = 0; i < survey.bitmap.size(); ++i) {
    const Address at = survey.bitmap.address(i);
    if (disk.geometry().has(at)) survey.map.mark(at, survey.bitmap.is_free(i));
  }
  std::vector<Address> system{system_sector, first_bitmap};
  if (survey.bitmap.size() > bits_per_bitmap) system.push_back(second_bitmap);  // else tap2dsk puts file data there
  survey.map.claim({Owner::Role::system, "the system sector and bitmap"}, system);
  read_tree(disk, survey);
  for (const SurveyedDirectory& each : survey.directories) {
    survey.map.claim({Owner::Role::directory,
                      each.where.entry == 0 ? "the directory" : "the directory " + each.where.file, each.where.entry},
                     each.directory.chain.blocks);
  }
  claim_files(survey);
  claim_reserved(disk, survey);
  mark_doubts(survey);
  survey.map.drop_leftovers = [&disk](std::vector<Address>& blocks) { drop_leftovers(disk, blocks); };
  return survey;
}

int Survey::counted_pages() const {
  std::size_t pages = 1;
  for (const SurveyedDirectory& each : directories)
    pages += std::max<std::size_t>(each.directory.chain.blocks.size(), 1) - 1;
  return static_cast<int>(pages);
}

}  // namespace shoebox::sedoric
