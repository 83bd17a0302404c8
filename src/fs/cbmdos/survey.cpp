#include "fs/cbmdos/survey.hpp"

#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "fs/cbmdos/shadow.hpp"
#include "fs/cpm/layout.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr std::size_t more_boot_sectors_at = 6;

/// Who gets to keep a shared block: what cannot move, then what is most likely the block's real owner.
int precedence(const Footprint& footprint) {
  if (footprint.is_partition() || footprint.is_folder) return 0;
  if (footprint.slot.type() == FileType::del) return 5;
  if (!footprint.slot.closed()) return 4;
  if (!footprint.agrees_with_entry()) return 3;
  return footprint.geos ? 1 : 2;
}

void mark_free_and_used(const Dos& dos, SectorMap& map) {
  const Bam bam(dos);
  for (int track = dos.first_track; track <= dos.last_track; ++track) {
    const Bam::Bits bits = bam.free_bits(track);
    for (int sector = 0; sector < map.geometry().sectors_on(track); ++sector) map.mark({track, sector}, bits[sector]);
  }
}

void add_files(const Dos& dos, const std::vector<Slot>& slots, Survey& survey) {
  for (const Slot& slot : slots) {
    if (!slot.live()) continue;
    Footprint footprint = Footprint::of(dos, survey.directory, slot);
    Where where{static_cast<int>(survey.files.size()) + 1, slot.name(footprint.geos).text()};
    survey.files.push_back({std::move(footprint), std::move(where)});
  }
}

/// Native directories share one BAM, so an edit in any of them must know the files of all.
void add_other_folders(const Dos& dos, Survey& survey) {
  std::vector<std::pair<Dos, Where>> folders{{dos.root(), {}}};
  std::set<Address> met{folders[0].first.header};
  std::size_t budget =
      2 * dos.disk->geometry().sector_count();  // entries that share their blocks must not multiply them
  for (std::size_t i = 0; i < folders.size(); ++i) {
    const auto [folder, path] = folders[i];
    const Directory directory = Directory::read(folder);
    int index = 0;
    for (const Slot& slot : directory.live()) {
      ++index;
      const Where where{i == 0 ? index : path.entry, path.file + slot.name().text()};
      if (const auto inner = folder_of(folder, slot); inner && met.insert(inner->header).second)
        folders.push_back({*inner, {where.entry, where.file + "/"}});
      if (folder.header == dos.header) continue;

      const std::size_t size =
          1 + survey.files.emplace_back(SurveyedFile{Footprint::of(folder, directory, slot), where})
                  .footprint.blocks()
                  .size();
      if (size > budget) fail("the directories hold more than twice what the partition has room for");
      budget -= size;
    }
  }
}

/// Two whole entries of one size and one start are meant. Damage would have to hit the start and match the size.
void find_loop_files(Survey& survey) {
  std::map<Address, const SurveyedFile*> first_at;
  for (SurveyedFile& file : survey.files) {
    const Footprint& footprint = file.footprint;
    if (footprint.body != Body::blocks || footprint.slot.type() == FileType::del || footprint.is_partition() ||
        footprint.is_folder || !footprint.agrees_with_entry())
      continue;

    const auto [first, is_new] = first_at.emplace(footprint.slot.start(), &file);
    if (!is_new && first->second->footprint.blocks() == footprint.blocks())
      file.loop_of = static_cast<int>(first->second - survey.files.data()) + 1;
  }
}

void claim_files(Survey& survey) {
  find_loop_files(survey);
  std::vector<Claim> claims;
  for (SurveyedFile& file : survey.files) {
    if (file.loop_of != 0) continue;
    const Owner::Role role = file.footprint.is_folder                      ? Owner::Role::directory
                             : file.footprint.slot.type() == FileType::del ? Owner::Role::remnant
                                                                           : Owner::Role::file;
    claims.push_back(
        {precedence(file.footprint), {role, file.where.file, file.where.entry}, file.footprint.blocks(), &file.owner});
  }
  claim_in_order(survey.map, std::move(claims));
  for (SurveyedFile& file : survey.files) {
    if (file.loop_of != 0) file.owner = survey.files[file.loop_of - 1].owner;
  }
}

/// An entry of the wrong size that points into the middle of a marked chain has strayed into a loader's.
std::vector<Address> borrowed_blocks(const Dos& dos, const SectorMap& map, const Footprint& footprint) {
  std::set<Address> linked_to;
  for (const Address at : orphans(map, *dos.disk)) linked_to.insert(address_at(dos.disk->read(at), 0));
  const std::vector<Address>& blocks = footprint.main().blocks;
  return {std::find_if(blocks.begin(), blocks.end(), [&](Address at) { return linked_to.contains(at); }), blocks.end()};
}

void mark_doubts(const Dos& dos, Survey& survey) {
  for (const SurveyedFile& file : survey.files) {
    const Footprint& footprint = file.footprint;
    if (footprint.body != Body::blocks || footprint.is_partition() || footprint.agrees_with_entry()) continue;
    for (const auto& blocks : {footprint.doubtful_blocks(), borrowed_blocks(dos, survey.map, footprint)}) {
      for (const Address at : blocks) {
        if (survey.map[at].owner == file.owner) survey.map.doubt(at);
      }
    }
  }
}

/// A deleted file leaves blocks that begin with a link, or the run of a scratched partition.
void drop_leftovers(const Dos& dos, std::vector<Address>& blocks) {
  std::erase_if(blocks, [&](Address at) {
    const Address link = address_at(dos.disk->read(at), 0);
    return link.track == 0 ? link.sector != 0 : dos.reaches(link);
  });
  if (!dos.drive->dos.partitions || blocks.empty()) return;
  for (const Slot& slot : Directory::read(dos).slots) {
    if (slot.live() || !dos.reaches(slot.start())) continue;
    const std::vector<Address> run = partition_run(dos, slot.start(), slot.blocks()).blocks;
    std::erase_if(blocks, [&](Address at) { return std::binary_search(run.begin(), run.end(), at); });
  }
}

void claim_the_rest(const Dos& dos, SectorMap& map) {
  std::vector<Address> boot = boot_sectors(dos);
  std::erase_if(boot, [&](Address at) { return map[at].owned(); });
  if (!boot.empty()) map.claim({Owner::Role::boot, "the C128 boot sector"}, boot);
  map.claim_leftovers({Owner::Role::directory, "the shadow directory"}, shadow_sectors(dos));
  if (dos.scheme() == Scheme::native)
    map.claim_leftovers({Owner::Role::reserved, "the place of a boot sector"}, {{1, 0}});

  std::vector<Address> foreign = cpm::volume_sectors(*dos.disk);
  std::erase_if(foreign, [&](Address at) { return map[at].owned() || dos.is_partition; });
  if (!foreign.empty()) map.claim({Owner::Role::boot, "the CP/M volume"}, foreign);
  for (const BamRun& run : dos.bam) {
    if (run.counts_at == 0) continue;
    std::vector<Address> track(map.geometry().sectors_on(run.sector.track));
    for (std::size_t i = 0; i < track.size(); ++i) track[i] = {run.sector.track, static_cast<int>(i)};
    std::erase_if(track, [&](Address at) { return holds_data(dos.disk->read(at)); });  // a loader's, then
    map.claim_leftovers({Owner::Role::reserved, "the 1571's reserved track"}, track);
  }
}

}  // namespace

Survey Survey::of(const Dos& dos) {
  dos.disk->read_ahead();
  Survey survey{Directory::read(dos), {}, SectorMap(dos.disk->geometry())};
  mark_free_and_used(dos, survey.map);
  survey.map.claim({Owner::Role::system, "the header and BAM"}, dos.root().system_sectors());
  survey.map.claim({Owner::Role::directory, "the directory"},
                   (dos.parents.empty() ? survey.directory : Directory::read(dos.root())).chain.blocks);
  add_files(dos, survey.directory.slots, survey);
  const auto border = border_block(dos);
  const auto in_a_file = [&](const SurveyedFile& file) {
    const std::vector<Address> blocks = file.footprint.blocks();
    return std::find(blocks.begin(), blocks.end(), border) != blocks.end();
  };
  // After a validate the drive reuses the border block, and the header's pointer is then stale.
  if (border && !survey.map[*border].owned() && std::none_of(survey.files.begin(), survey.files.end(), in_a_file)) {
    survey.map.claim({Owner::Role::directory, "the GEOS border block"}, {*border});
    if (looks_like_directory(dos, *border)) add_files(dos, slots_on(*dos.disk, *border), survey);
  }
  if (dos.scheme() == Scheme::native) add_other_folders(dos, survey);
  claim_files(survey);
  claim_the_rest(dos, survey.map);
  mark_doubts(dos, survey);
  survey.map.drop_leftovers = [dos](std::vector<Address>& blocks) { drop_leftovers(dos, blocks); };
  return survey;
}

std::vector<Address> boot_sectors(const Dos& dos) {
  const Address first{1, 0};
  if (dos.is_partition || !dos.disk->read(first).has(0, "CBM")) return {};
  return partition_run(dos, first, 1 + dos.disk->sector(first)[more_boot_sectors_at]).blocks;
}

std::optional<Address> border_block(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  const Address border = address_at(header, border_at);
  const bool present =
      ByteView(header).has(geos_signature_at, "GEOS format") && dos.reaches(border) && dos.disk->readable(border);
  return present ? std::optional(border) : std::nullopt;
}

std::vector<Slot> border_files(const Dos& dos) {
  const auto border = border_block(dos);
  if (!border || !looks_like_directory(dos, *border)) return {};
  const Survey survey = Survey::of(dos);
  std::vector<Slot> slots;
  for (std::size_t i = survey.directory.live().size(); i < survey.files.size(); ++i)
    if (survey.files[i].footprint.slot.page == border) slots.push_back(survey.files[i].footprint.slot);
  return slots;
}

std::optional<int> true_block_count(const Dos& dos, const Footprint& footprint) {
  const Slot& slot = footprint.slot;
  if (footprint.body != Body::blocks || footprint.is_partition() || footprint.is_folder ||
      slot.type() == FileType::del || !slot.closed()) {
    return std::nullopt;
  }
  const int count = static_cast<int>(footprint.blocks().size());
  const Strand* sides = footprint.find(Strand::Role::side_sectors);
  if (sides == nullptr) return count;
  // The drive may or may not have counted a block that it linked in but never used.
  const bool spare = indexed_blocks(dos, footprint.main(), sides->chain).size() < footprint.main().blocks.size();
  return spare && slot.blocks() == count - 1 ? count - 1 : count;
}

}  // namespace shoebox::cbmdos
