#include <set>

#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/write.hpp"

namespace shoebox::sedoric {
namespace {

/// A file that gets new descriptors, and copies of the data sectors that are not its own.
struct Rebuild {
  SurveyedFile* file;
  std::vector<std::pair<Address*, Sector>> copies;
  std::vector<Address> kept_descriptors;
  std::size_t descriptors = 0;

  std::size_t sectors_needed() const {
    return copies.size() + descriptors - std::min(descriptors, kept_descriptors.size());
  }
};

std::optional<Rebuild> plan_rebuild(const Disk& disk, const SectorMap& map, SurveyedFile& file) {
  Extent& extent = file.extent;
  if (extent.descriptors.end == Chain::End::unreadable) return std::nullopt;
  Rebuild plan{&file, {}, {}};
  bool wanted = !extent.sound();
  for (const Address at : extent.descriptors.blocks) {
    if (!map[at].shared() && !map[at].doubtful) plan.kept_descriptors.push_back(at);
    wanted = wanted || map[at].owner != file.owner;
  }
  std::set<Address> met(extent.descriptors.blocks.begin(), extent.descriptors.blocks.end());
  if (extent.parts.empty()) extent.parts.emplace_back();  // an entry needs a descriptor, if only an empty one
  for (PartExtent& part : extent.parts) {
    plan.descriptors += descriptors_for(part.data.size());
    for (Address& at : part.data) {
      if (map[at].owner == file.owner && met.insert(at).second) continue;
      if (!disk.readable(at)) return std::nullopt;
      plan.copies.emplace_back(&at, disk.sector(at));
    }
  }
  return wanted || !plan.copies.empty() ? std::optional(std::move(plan)) : std::nullopt;
}

void rebuild(Editor& editor, Rebuild& plan) {
  for (auto& [place, sector] : plan.copies) editor.disk.store(*place = editor.allocate(), sector);
  std::vector<Address>& descriptors = plan.kept_descriptors;
  for (; descriptors.size() > plan.descriptors; descriptors.pop_back())
    editor.survey.bitmap.set_free(descriptors.back(), true);
  while (descriptors.size() < plan.descriptors) descriptors.push_back(editor.allocate());
  plan.file->extent.descriptors = {descriptors};
  write_descriptors(editor.disk, plan.file->extent);
  plan.file->slot.set_extent(plan.file->extent);
  plan.file->slot.store(editor.disk);
}

/// Every copy is read before anything is written, since a shared sector may be one that the repair changes.
void rebuild_files(Editor& editor, bool free_orphans) {
  Survey& survey = editor.survey;
  for (const Address at : survey.map.where([](const SectorMap::Cell& cell) { return cell.owned(); }))
    survey.bitmap.set_free(at, false);
  std::vector<Rebuild> plans;
  std::size_t room = editor.room();
  for (SurveyedFile& file : survey.files) {
    auto plan = plan_rebuild(editor.disk, survey.map, file);
    if (!plan || plan->sectors_needed() > room) continue;
    room -= plan->sectors_needed();
    plans.push_back(std::move(*plan));
  }
  for (Rebuild& plan : plans) rebuild(editor, plan);
  for (const SurveyedDirectory& each : survey.directories) {
    const Chain& chain = each.directory.chain;
    const bool cut = free_orphans ? chain.needs_ending() : may_cut(chain, survey.map, editor.disk);
    if (cut) end_chain(editor.disk, chain.blocks.back(), LinkStyle::sector_ends);
  }
}

void correct_counts(Editor& editor, bool free_orphans) {
  Survey& survey = editor.survey;
  for (SurveyedFile& file : survey.files) {
    if (!file.extent.sound()) continue;
    file.slot.set_extent(file.extent);
    file.slot.store(editor.disk);
  }
  for (const Address at : orphans(survey.map, editor.disk)) survey.bitmap.set_free(at, free_orphans);
  survey.bitmap.set(Bitmap::Counter::free, survey.bitmap.count_free_bits());
  survey.bitmap.set(Bitmap::Counter::files, static_cast<int>(survey.files.size()));
  survey.bitmap.set(Bitmap::Counter::pages, survey.counted_pages());
}

}  // namespace

void repair_disk(Disk& disk, bool free_orphans) {
  Editor first(disk);
  rebuild_files(first, free_orphans);
  first.survey.bitmap.set(Bitmap::Counter::free, first.survey.bitmap.count_free_bits());
  first.finish();
  Editor second(disk);
  correct_counts(second, free_orphans);
  second.finish();
}

}  // namespace shoebox::sedoric
