#include "fs/oricdos/rescue.hpp"
#include "fs/oricdos/write.hpp"

namespace shoebox::oricdos {
namespace {

/// What is sound of the old list keeps its order, and every other free block follows it.
std::vector<Address> whole_free_list(const Editor& editor, bool with_orphans) {
  std::vector<Address> blocks = editor.free;
  const SectorMap& map = editor.survey.map;
  std::vector<bool> listed(map.geometry().sector_count());
  for (const Address at : blocks) listed[map.geometry().index(at)] = true;
  for (const Address at : format_order(map.geometry())) {
    const bool free = !map[at].owned() && (with_orphans || !map[at].orphan());
    if (at.sector != 0 && !listed[map.geometry().index(at)] && free && editor.disk.writable(at)) blocks.push_back(at);
  }
  return blocks;
}

/// A damaged link can lead a file on into the free list, so the tails are read before that is relinked.
void mend_chains(Editor& editor, bool free_orphans) {
  Survey& survey = editor.survey;
  std::vector<std::pair<SurveyedFile*, ChainTail>> tails;
  for (SurveyedFile& file : survey.files) {
    const std::vector<Address>& blocks = file.chain.blocks;
    const auto foreign = std::find_if(blocks.begin(), blocks.end(), [&](Address at) {
      return survey.map[at].owner != file.owner || survey.map[at].doubtful;
    });
    if (foreign != blocks.end())
      tails.emplace_back(&file, ChainTail::of(editor.disk, file.chain, foreign - blocks.begin()));
  }
  if (!survey.free_list_is_sound() || free_orphans) editor.replace_free_list(whole_free_list(editor, free_orphans));
  for (auto& [file, tail] : tails) {
    if (tail.sectors.size() > editor.free.size()) continue;
    move_tail(editor.disk, file->chain, tail, editor.allocate(tail.sectors.size()), LinkStyle::sector_ends);
    file->slot.set_blocks(file->chain.blocks);
    file->slot.store(editor.disk);
  }
}

void end_chains(Editor& editor, bool free_orphans) {
  Survey& survey = editor.survey;
  const bool cut = free_orphans ? survey.directory.needs_ending() : may_cut(survey.directory, survey.map, editor.disk);
  if (cut && !survey.directory.blocks.empty())
    end_chain(editor.disk, survey.directory.blocks.back(), LinkStyle::sector_ends);
  for (SurveyedFile& file : survey.files) {
    const std::vector<Address>& blocks = file.chain.blocks;
    const bool can_end =
        file.chain.needs_ending() &&
        (blocks.empty() || !(survey.map[blocks.back()].shared() || survey.map[blocks.back()].doubtful));
    if (can_end && !blocks.empty()) end_chain(editor.disk, blocks.back(), LinkStyle::sector_ends);
    if (can_end || file.chain.clean()) file.slot.set_blocks(blocks);
    file.slot.store(editor.disk);
  }
  for (const Address page : survey.directory.blocks) slots_on(editor.disk, page).front().store(editor.disk);
  survey.system.set_counts(survey.system.free_count(), survey.file_blocks());
}

}  // namespace

void repair_disk(Disk& disk, bool free_orphans) {
  Editor first(disk);
  mend_chains(first, free_orphans);
  first.finish();
  Editor second(disk);
  end_chains(second, free_orphans);
  second.finish();
}

}  // namespace shoebox::oricdos
