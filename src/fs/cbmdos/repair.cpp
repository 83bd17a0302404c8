#include "fs/cbmdos/repair.hpp"

#include "fs/cbmdos/check.hpp"
#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/write.hpp"
#include "fs/cpm/layout.hpp"

namespace shoebox::cbmdos {
namespace {

bool can_store_bam(const Dos& dos) {
  const std::vector<Address> sectors = dos.system_sectors();
  return std::all_of(sectors.begin(), sectors.end(), [&](Address at) { return dos.disk->usable(at); });
}

bool is_repairable(const Dos& dos, const Footprint& footprint) {
  return footprint.body == Body::blocks && !footprint.is_partition() && !footprint.is_folder &&
         footprint.slot.type() != FileType::del && dos.disk->usable(footprint.slot.page);
}

/// Changes whatever leads to a strand: the entry, or the VLIR index.
void repoint(const Dos& dos, Footprint& footprint, const Strand& strand, Address start) {
  if (strand.role == Strand::Role::vlir_record) {
    dos.disk->edit(footprint.slot.start(), [&](Sector& index) { put_address(index, 2 + 2 * strand.record, start); });
    return;
  }
  put_address(footprint.slot.bytes, &strand == footprint.strands.data() ? Slot::start_at : Slot::side_at, start);
  footprint.slot.store(*dos.disk);
}

void mark_owned_blocks(Editor& editor) {
  for (const Address at :
       editor.survey.map.where([](const SectorMap::Cell& cell) { return cell.owned() && !cell.doubtful; })) {
    editor.bam.set_free(at, false);
  }
  for (int track = editor.dos.first_track; track <= editor.dos.last_track; ++track) editor.bam.recount(track);
}

/// The tails that one file must copy, by strand.
struct Separation {
  SurveyedFile* file;
  std::map<std::size_t, ChainTail> tails;
  std::size_t size = 0;
};

Separation plan_separation(const Dos& dos, const SectorMap& map, SurveyedFile& file) {
  Separation plan{&file, {}};
  std::vector<bool> met(map.geometry().sector_count());
  for (std::size_t i = 0; i < file.footprint.strands.size(); ++i) {
    const Chain& chain = file.footprint.strands[i].chain;
    std::size_t from = 0;
    for (; from < chain.blocks.size(); ++from) {
      const Address at = chain.blocks[from];
      const bool stays_untouched = map[at].doubtful && chain.needs_ending();  // the chain is ended in a copy
      if (map[at].owner != file.owner || stays_untouched || met[map.geometry().index(at)]) break;
      met[map.geometry().index(at)] = true;
    }
    if (from == chain.blocks.size()) continue;
    while (from > 0 && map[chain.blocks[from - 1]].doubtful) --from;  // its link would have to change
    const Address link_holder = from > 0 ? chain.blocks[from - 1]
                                : file.footprint.strands[i].role == Strand::Role::vlir_record
                                    ? file.footprint.slot.start()
                                    : file.footprint.slot.page;
    const auto is_bad_block = [&](Address at) { return !dos.disk->usable(at); };
    // A copy would pass off a bad sector's bytes as good ones.
    if (is_bad_block(link_holder) ||
        std::any_of(chain.blocks.begin() + static_cast<std::ptrdiff_t>(from), chain.blocks.end(), is_bad_block))
      return {&file, {}};
    plan.size += chain.blocks.size() - from;
    plan.tails[i] = ChainTail::of(*dos.disk, chain, from);
  }
  return plan;
}

/// Every copy is read before anything is written, since a shared block may be one that the repair changes.
void separate_files(Editor& editor) {
  std::vector<Separation> plans;
  std::size_t room = editor.allocator.room();
  for (SurveyedFile& file : editor.survey.files) {
    if (!is_repairable(editor.dos, file.footprint) || file.loop_of != 0) continue;
    Separation plan = plan_separation(editor.dos, editor.survey.map, file);
    if (plan.size == 0 || plan.size > room) continue;
    room -= plan.size;
    plans.push_back(std::move(plan));
  }
  for (const Separation& plan : plans) {
    Footprint& footprint = plan.file->footprint;
    for (const auto& [number, tail] : plan.tails) {
      Strand& strand = footprint.strands[number];
      move_tail(*editor.dos.disk, strand.chain, tail, editor.allocator.run(tail.sectors.size()), LinkStyle::track_ends);
      if (tail.from == 0) repoint(editor.dos, footprint, strand, strand.chain.blocks[0]);
    }
  }
}

/// A block that is still shared may be in the middle of another file, unless it ends that one too.
bool may_end_at(const Dos& dos, const Survey& survey, Address last) {
  if (!dos.disk->writable(last) || survey.map[last].doubtful) return false;
  if (!survey.map[last].shared()) return true;
  if (survey.map.owners()[survey.map[last].owner].role != Owner::Role::file) return false;
  return std::all_of(survey.files.begin(), survey.files.end(), [&](const SurveyedFile& file) {
    const auto unharmed = [&](const Strand& s) {
      const auto at = std::find(s.chain.blocks.begin(), s.chain.blocks.end(), last);
      return at == s.chain.blocks.end() || (at + 1 == s.chain.blocks.end() && s.role != Strand::Role::partition);
    };
    return file.footprint.slot.type() == FileType::del ||
           std::all_of(file.footprint.strands.begin(), file.footprint.strands.end(), unharmed);
  });
}

void end_directory(Editor& editor) {
  const Chain& pages = editor.survey.directory.chain;
  if (pages.needs_ending() && !pages.blocks.empty() && editor.dos.disk->writable(pages.blocks.back()))
    end_chain(*editor.dos.disk, pages.blocks.back(), LinkStyle::track_ends);
}

void end_chains(Editor& editor) {
  const Dos& dos = editor.dos;
  if (may_cut(editor.survey.directory.chain, editor.survey.map, *dos.disk)) end_directory(editor);
  for (SurveyedFile& file : editor.survey.files) {
    const Chain& pages = file.footprint.main();
    if (file.footprint.is_folder && pages.blocks.size() > 1 && may_cut(pages, editor.survey.map, *dos.disk) &&
        !editor.survey.map[pages.blocks.back()].shared() && dos.disk->writable(pages.blocks.back()))
      end_chain(*dos.disk, pages.blocks.back(), LinkStyle::track_ends);
    if (!is_repairable(dos, file.footprint)) continue;
    for (const Strand& strand : file.footprint.strands) {
      if (!strand.chain.needs_ending() || strand.role == Strand::Role::side_sectors) continue;
      const bool record = strand.role == Strand::Role::vlir_record;
      if (!strand.chain.blocks.empty()) {
        if (may_end_at(dos, editor.survey, strand.chain.blocks.back()))
          end_chain(*dos.disk, strand.chain.blocks.back(), LinkStyle::track_ends);
      } else if (!record || (dos.disk->usable(file.footprint.slot.start()) &&
                             !editor.survey.map[file.footprint.slot.start()].shared())) {
        repoint(dos, file.footprint, strand, {0, record ? 0xFF : 0});
      }
    }
  }
}

void rebuild_side_sectors(Editor& editor, SurveyedFile& file) {
  const Dos& dos = editor.dos;
  Footprint& footprint = file.footprint;
  const Strand* sides = footprint.find(Strand::Role::side_sectors);
  // While the chain is cut short, the old side sectors are the only record of the rest.
  if (sides == nullptr || !footprint.clean() ||
      side_sector_fault(dos, footprint.slot, footprint.main(), sides->chain).empty())
    return;
  RelativeBlocks blocks{indexed_blocks(dos, footprint.main(), sides->chain), sides->chain.blocks};
  std::erase_if(blocks.index, [&](Address at) { return editor.survey.map[at].shared() || !dos.disk->usable(at); });
  const std::size_t needed = index_size(*dos.drive, blocks.data.size());
  if (blocks.data.size() > most_relative_blocks(*dos.drive) || needed > blocks.index.size() + editor.allocator.room())
    return;
  for (; blocks.index.size() > needed; blocks.index.pop_back()) editor.bam.set_free(blocks.index.back(), true);
  while (blocks.index.size() < needed) blocks.index.push_back(editor.allocator.first());
  write_side_sectors(dos, blocks, footprint.slot.record_length());
  repoint(dos, footprint, *sides, blocks.index.front());
}

void rebuild_all_side_sectors(Editor& editor) {
  for (SurveyedFile& file : editor.survey.files) {
    if (is_repairable(editor.dos, file.footprint)) rebuild_side_sectors(editor, file);
  }
}

void correct_block_counts(Editor& editor) {
  for (SurveyedFile& file : editor.survey.files) {
    Slot& slot = file.footprint.slot;
    const auto count = true_block_count(editor.dos, file.footprint);
    if (!count || !is_repairable(editor.dos, file.footprint) || !file.footprint.clean() ||
        has_uncounted_blocks_quirk(slot))
      continue;
    // The right size would turn a doubt into a certainty.
    const std::vector<Address> blocks = file.footprint.blocks();
    if (std::any_of(blocks.begin(), blocks.end(), [&](Address at) { return editor.survey.map[at].doubtful; })) continue;
    slot.set_blocks(*count);
    slot.store(*editor.dos.disk);
  }
}

void free_orphan_blocks(Editor& editor) {
  for (const Address at : orphans(editor.survey.map, *editor.dos.disk)) editor.bam.set_free(at, true);
}

void mark_and_separate(Editor& editor) {
  mark_owned_blocks(editor);
  separate_files(editor);
}

}  // namespace

void repair_disk(const Dos& dos, bool free_orphans) {
  struct Step {
    void (*run)(Editor&);
    bool wanted;
  };
  if (cpm::holds(*dos.disk, dos.directory)) return;
  const bool allocates = can_store_bam(dos);
  // Each step starts from a new survey, so that it sees what the one before has done.
  for (const Step step : {Step{mark_and_separate, allocates}, Step{end_chains, true}, Step{end_directory, free_orphans},
                          Step{free_orphan_blocks, allocates && free_orphans},
                          Step{rebuild_all_side_sectors, allocates}, Step{correct_block_counts, true}}) {
    if (!step.wanted) continue;
    Editor editor(dos);
    step.run(editor);
    editor.finish();
  }
  const Directory directory = Directory::read(dos);
  for (const Slot& slot : directory.live()) {
    if (const auto inner = sub_directory(dos, directory, slot)) repair_disk(*inner, free_orphans);
  }
}

}  // namespace shoebox::cbmdos
