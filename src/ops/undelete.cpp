#include "ops/undelete.hpp"

#include <set>

namespace shoebox {
namespace {

using State = LostFile::State;

Findings report_states(const std::vector<LostFile>& files) {
  if (files.empty()) fail("no deleted file was found; --orphans also looks for files that have no entry left");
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

}  // namespace

std::vector<LostFile> find_lost(const Medium& medium, const Choice& choice, bool orphans, const Settings& settings) {
  const Volume& volume = *medium.volume();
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

Directory list_lost(const Medium& medium, const std::vector<LostFile>& files, const Hasher& hash) {
  Directory directory{medium.volume()->list(), {}};
  directory.listing.entries.clear();
  for (const LostFile& lost : files) {
    directory.files.push_back(
        {lost.entry, lost.file.data.size(), hash && lost.state != State::gone ? hash(lost.file.data) : "", lost.state});
  }
  return directory;
}

Findings restore_in_place(Volume& volume, std::vector<LostFile>& files) {
  std::set<Bytes> names;
  for (const Entry& entry : volume.list().entries) names.insert(entry.name.bytes);
  Findings twins;
  // Files that have an entry go first, since one without takes the first empty slot.
  for (const bool in_directory : {true, false}) {
    for (const State state : {State::whole, State::partial}) {
      for (LostFile& lost : files) {
        if (lost.state != state || lost.in_directory != in_directory) continue;
        if (!volume.restore(lost)) {
          lost.state = State::gone;
        } else if (!names.insert(lost.entry.name.bytes).second) {
          twins.add(code::caution, lost.entry.where(),
                    "another file has this name too; `shoebox mv --index` renames either");
        }
      }
    }
  }
  Findings findings = report_states(files);
  findings.add(twins);
  return findings;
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
