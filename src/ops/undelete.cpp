#include "ops/undelete.hpp"

#include <set>

#include "machine/machine.hpp"
#include "ops/ruin.hpp"

namespace shoebox {
namespace {

using State = LostFile::State;

Findings report_states(const std::vector<LostFile>& files) {
  if (files.empty()) fail("no deleted file was found");
  const auto gone = [](const LostFile& lost) { return lost.state == State::gone; };
  if (std::all_of(files.begin(), files.end(), gone)) {
    fail("nothing is left of {}: other files have taken the blocks",
         files.size() == 1 ? str("\"{}\"", files[0].entry.name.text()) : "the deleted files");
  }
  Findings findings;
  for (const LostFile& lost : files) {
    if (lost.state == State::whole) continue;
    findings.add(code::overwritten, lost.entry.where(), "{}",
                 gone(lost) ? "nothing is left of it"
                            : str("it is partly overwritten; {} could be saved", counted(lost.blocks.size(), "block")));
  }
  return findings;
}

/// The medium's own volume, or the one that is left in its ruins.
std::shared_ptr<Volume> searched_volume(const Medium& medium) {
  const std::optional<Ruin> ruin = examine_ruin(medium);
  return ruin ? ruin->volume : medium.volume();
}

Spared all_that_is_lost(const Volume& volume) {
  Spared spared;
  for (const LostFile& lost : volume.lost_files({.orphans = true})) {
    spared.blocks.insert(lost.blocks.begin(), lost.blocks.end());
    if (lost.in_directory && lost.state != State::gone) spared.slots.insert({lost.entry.page, lost.entry.slot});
  }
  return spared;
}

class Restorer {
 public:
  explicit Restorer(Volume& volume) : volume_(volume), spared_(all_that_is_lost(volume)) {
    for (const Entry& entry : volume.list().entries)
      names_.insert(volume.kind().machine->loaded_name(entry.name).bytes);
  }

  Outcome run(std::vector<LostFile>& files) {
    // Files that have an entry go first, since one without takes an empty slot.
    for (const bool in_directory : {true, false}) {
      for (const State state : {State::whole, State::partial}) {
        for (LostFile& lost : files) {
          if (lost.state == state && lost.in_directory == in_directory) restore(lost);
        }
      }
    }

    Findings findings = report_states(files);
    if (restored_ == 0) fail("{}", outcome_.findings.begin()->message);
    findings.add(outcome_.findings);
    outcome_.findings = findings;
    return outcome_;
  }

 private:
  void restore(LostFile& lost) {
    std::string obstacle = "that would write to blocks that may be a loader's";
    Restored result = Restored::unsafe;
    try {
      result = volume_.restore(lost, spared_);
    } catch (const NoRoom& error) {
      obstacle = error.what();
    }

    if (result == Restored::taken) {
      lost.state = State::gone;
    } else if (result == Restored::unsafe) {
      outcome_.findings.add(code::not_written, lost.entry.where(),
                            "\"{}\" is not restored: {}; -o DIR saves it to the host", lost.entry.name.text(),
                            obstacle);
    } else {
      ++restored_;
      if (!names_.insert(volume_.kind().machine->loaded_name(lost.entry.name).bytes).second)
        outcome_.findings.add(code::caution, lost.entry.where(),
                              "another file has this name too; `shoebox mv --index` renames either");
    }
  }

  Volume& volume_;
  Spared spared_;
  std::set<Bytes> names_;
  std::size_t restored_ = 0;
  Outcome outcome_;
};

Outcome restore_in_ruin(const Medium& medium, const FileSystem& system, std::vector<LostFile>& files) {
  std::vector<Address> blank = medium.sectors().geometry().addresses();
  std::erase_if(blank, [&](Address at) { return holds_data(medium.sectors().read(at)); });
  const std::shared_ptr<Volume> volume = system.refound(medium.disk()) ? system.mount(medium.disk()) : nullptr;
  if (!volume) fail("the disk has no place for a new directory; -o DIR saves the files to the host");
  Outcome outcome = Restorer(*volume).run(files);

  const SectorMap map = *volume->map();
  outcome.scope = {.kind = Scope::Kind::sectors, .sectors = {blank.begin(), blank.end()}};
  for (const Address at : map.where([&](const SectorMap::Cell& cell) {
         return cell.owned() && map.owners()[cell.owner].role != Owner::Role::file;
       }))
    outcome.scope.sectors.insert(at);
  return outcome;
}

}  // namespace

std::vector<LostFile> find_lost(const Medium& medium, const Choice& choice, bool orphans, const Settings& settings) {
  const std::shared_ptr<Volume> searched = searched_volume(medium);
  const Volume& volume = *searched;
  const std::vector types{FileType::prg, FileType::seq, FileType::usr, FileType::cbm};
  std::vector<LostFile> all =
      volume.lost_files({orphans, types[settings.choice("type", type_names(types)).value_or(0)]});

  Listing listing;
  for (LostFile& lost : all) lost.entry = listing.add(lost.entry);
  std::vector<LostFile> chosen;
  for (const Entry& entry :
       choice.index ? std::vector{entry_at(listing, *choice.index)} : select(volume, listing, choice.patterns)) {
    chosen.push_back(std::move(all.at(entry.index - 1)));
  }

  return chosen;
}

std::vector<LostFile> match_lost(const Medium& medium, const std::vector<std::string>& patterns, bool orphans) {
  std::vector<LostFile> files = find_lost(medium, {}, orphans, {});
  if (patterns.empty()) return files;
  Listing listing;
  for (const LostFile& lost : files) listing.add(lost.entry);
  const std::set<int> wanted = matching_indexes(*searched_volume(medium), listing, patterns);
  std::erase_if(files, [&](const LostFile& lost) { return !wanted.contains(lost.entry.index); });
  return files;
}

Directory list_lost(const Medium& medium, const std::vector<LostFile>& files, const Hasher& hash) {
  Directory directory{searched_volume(medium)->list(), {}};
  directory.listing.entries.clear();
  for (const LostFile& lost : files) {
    directory.files.push_back(
        {lost.entry, lost.file.data.size(), hash && lost.state != State::gone ? hash(lost.file.data) : "", lost.state});
  }
  return directory;
}

Outcome restore_in_place(const Medium& medium, std::vector<LostFile>& files) {
  const std::optional<Ruin> ruin = examine_ruin(medium);
  return ruin ? restore_in_ruin(medium, *ruin->system, files) : Restorer(*medium.volume()).run(files);
}

Extraction recover_to_host(const std::vector<LostFile>& files) {
  Extractor extractor(HostForm::natural);
  extractor.result.findings = report_states(files);
  for (const LostFile& lost : files) {
    if (lost.state != State::gone) extractor.add(lost.file, lost.entry.where());
  }
  return std::move(extractor.result);
}

std::string_view state_name(LostFile::State state) {
  return state == State::whole ? "whole" : state == State::partial ? "partly overwritten" : "gone";
}

}  // namespace shoebox
