#include "ops/store.hpp"

#include <set>

namespace shoebox {
namespace {

/// Adds files to one directory, minding the names that are there.
class Storer {
 public:
  Storer(Volume& volume, StorePolicy policy, Outcome& outcome) : volume_(volume), policy_(policy), outcome_(outcome) {
    for (const Entry& entry : volume.list().entries) old_names_.insert(entry.name.bytes);
  }

  /// `twin` says that the file may share its name with another from the same command.
  void store(File file, Placement placement, bool twin) {
    Losses losses = volume_.fit(file);
    if (volume_.kind().machine == &oric_machine && volume_.kind().unique_names && !policy_.duplicate &&
        !loses_file(losses))
      number_if_taken(file, losses);
    add_all(outcome_.losses, losses);
    if (loses_file(losses)) return;
    if (!file.is_decoration() && !policy_.duplicate) placement.replaces = resolve_clash(file.name, twin);
    try {
      outcome_.findings.add(volume_.add(file, placement));
    } catch (const NoRoom& error) {
      if (placement.settings != nullptr || placement.replaces) throw;
      lose(outcome_.losses, file, error.what(), Loss::Kind::file);
    }
  }

 private:
  /// A tape may repeat a name, and shortening may make two alike, but an Oric disk would only ever load the first.
  void number_if_taken(File& file, Losses& losses) const {
    if (!new_names_.contains(file.name.bytes)) return;
    const std::string text = file.name.text();
    const std::size_t dot = std::min(text.rfind('.'), text.size());
    for (std::size_t number = 2, kept = dot; kept > 0;) {
      File numbered{
          .name = Name::typed(str("{}{}{}", text.substr(0, kept), number, text.substr(dot)), file.name.charset),
          .type = FileType::data,
          .data = {0},
          .parts = {{.size = 1}}};
      if (!volume_.fit(numbered).empty()) {
        --kept;
      } else if (new_names_.contains(numbered.name.bytes)) {
        ++number;
      } else {
        lose_name(losses, file, numbered.name, "an earlier file has this name");
        return;
      }
    }
  }

  std::optional<Entry> resolve_clash(const Name& name, bool twin) {
    const bool unique = volume_.kind().unique_names;
    const auto [earlier, is_new] = new_names_.try_emplace(name.bytes, twin);
    const bool twins = (twin || earlier->second) && volume_.kind().machine == &commodore_machine;
    if (!is_new && unique && !twins)
      fail("two of the files would be named \"{}\"; rename one, or keep both with --duplicate", name.text());
    if (!is_new || !old_names_.contains(name.bytes) || (!unique && !policy_.replace)) return std::nullopt;
    if (!policy_.replace) fail("\"{}\" is there already; use --replace, or --duplicate to keep both", name.text());
    std::vector<Entry> bearers = volume_.list().entries;
    std::erase_if(bearers, [&](const Entry& entry) { return entry.name.bytes != name.bytes; });
    const Entry& first = bearers.at(0);
    if (first.directory) fail("\"{}\" is a directory, and cannot be replaced", name.text());
    if (first.locked) fail("\"{0}\" is locked; unlock it with: shoebox set IMAGE \"{0}\" locked=false", name.text());
    if (!unique) volume_.remove({bearers.begin() + 1, bearers.end()});  // on a tape they are its later parts
    return first;
  }

  Volume& volume_;
  StorePolicy policy_;
  Outcome& outcome_;
  std::set<Bytes> old_names_;
  std::map<Bytes, bool> new_names_;
};

std::vector<File> unwrap(const Medium& wrapper, const HostName& host, Findings& findings) {
  std::vector<File> files;
  int nameless = 0;
  for (const Entry& entry : wrapper.volume()->list().entries) {
    Content content = wrapper.volume()->read(entry);
    findings.add(content.findings);
    if (content.file.name.bytes.empty() && !wrapper.volume()->kind().unique_names)
      content.file.name =
          Name::typed(++nameless > 1 ? host.stem + std::to_string(nameless) : host.stem, Charset::ascii);
    files.push_back(std::move(content.file));
  }
  return files;
}

void copy_level(const Volume& source, const std::vector<Entry>& entries, Volume& target, Storer& storer,
                StorePolicy policy, Outcome& outcome);

/// Null if the target cannot have this directory.
std::shared_ptr<Volume> matching_directory(const Entry& source, Volume& target, Losses& losses) {
  const auto find = [&]() -> std::shared_ptr<Volume> {
    for (const Entry& entry : target.list().entries) {
      if (entry.name.bytes == source.name.bytes) return target.enter(entry);
    }
    return nullptr;
  };
  std::string why = "the target cannot hold this directory";
  try {
    if (target.takes_directory(source) && !find())
      target.make_directory(source.name, Settings().add("blocks", std::to_string(source.blocks)));
    if (target.takes_directory(source)) return find();
  } catch (const NoRoom& error) {
    why = error.what();
  }
  losses.push_back({str("\"{}\": {}, so its files go beside the others", source.name.text(), why)});
  return nullptr;
}

void copy_directory(const Volume& source, const Entry& entry, Volume& target, Storer& storer, StorePolicy policy,
                    Outcome& outcome) {
  const std::shared_ptr<Volume> inner = source.enter(entry);
  const Listing listing = inner->list();
  outcome.findings.add_inside(entry.where(), listing.findings);
  if (const auto folder = matching_directory(entry, target, outcome.losses)) {
    Storer inner_storer(*folder, policy, outcome);
    copy_level(*inner, listing.entries, *folder, inner_storer, policy, outcome);
  } else {
    copy_level(*inner, listing.entries, target, storer, policy, outcome);
  }
}

void copy_level(const Volume& source, const std::vector<Entry>& entries, Volume& target, Storer& storer,
                StorePolicy policy, Outcome& outcome) {
  for (const Entry& entry : entries) {
    if (entry.directory) {
      copy_directory(source, entry, target, storer, policy, outcome);
      continue;
    }
    Content content = source.read(entry);
    outcome.findings.add(content.findings);
    storer.store(std::move(content.file), {}, true);
  }
}

}  // namespace

std::vector<File> import_files(const HostFile& host, const VolumeKind& target, const Settings& settings, bool raw,
                               Findings& findings) {
  const HostName name = HostName::parse(host.path);
  const Format* const wrapper = raw || name.raw ? nullptr : detect_wrapper(host.data, *target.machine);
  const auto typed = settings.text("name");
  std::vector<File> files;
  if (wrapper != nullptr) {
    files = unwrap(Medium::open(host.data, {host.path, {}}, wrapper), name, findings);
  } else {
    files.push_back(target.machine->adopt(name, host.data, settings));
    if (!typed) files[0].name = Name::typed(target.machine->name_for(name), target.charset);
  }
  if (typed && files.size() > 1) fail("--name is for one file, but {} holds {}", host.path, files.size());
  for (File& file : files) {
    if (typed) file.name = Name::typed(*typed, file.geos ? Charset::ascii : target.charset);
    target.machine->customise(file, settings);
  }
  return files;
}

Outcome put_files(Volume& volume, const std::vector<HostFile>& files, const Settings& settings, StorePolicy policy) {
  if (policy.replace && policy.duplicate) fail("--replace and --duplicate exclude each other");
  if (files.size() > 1 && settings.text("name") && !policy.duplicate)
    fail("--name is for one file, but {} were given", files.size());
  Outcome outcome;
  Storer storer(volume, policy, outcome);
  bool first = true;
  for (const HostFile& host : files) {
    for (File& file : import_files(host, volume.kind(), settings, policy.raw, outcome.findings)) {
      storer.store(std::move(file), {std::nullopt, &settings, std::exchange(first, false)},
                   HostName::parse(host.path).numbered);
    }
  }
  for (Loss& loss : outcome.losses) {
    if (loss.kind == Loss::Kind::name) loss.what += " (--name gives another)";
  }
  return outcome;
}

Outcome copy_files(const std::shared_ptr<Volume>& source, const std::vector<Entry>& entries,
                   const std::shared_ptr<Volume>& target, StorePolicy policy) {
  Outcome outcome;
  Findings ignored;
  walk_tree(source, entries, ignored);  // refuses a tree beyond the limits
  Storer storer(*target, policy, outcome);
  copy_level(*source, entries, *target, storer, policy, outcome);
  return outcome;
}

Outcome copy_between(const Medium& source, const Choice& choice, const Medium& target, StorePolicy policy) {
  Outcome outcome = copy_files(source.volume(), choice.all(*source.volume()), target.volume(), policy);
  outcome.findings.add(source.volume()->list().findings);
  if (const auto map = choice.empty() ? source.volume()->map() : std::nullopt) {
    for (const Loss& loss : data_outside_files(*map, source.sectors()))
      outcome.findings.add(code::caution, {}, "only files are copied, not {}", loss.what);
  }
  return outcome;
}

void settle_losses(const Losses& losses, bool allowed, Findings& findings) {
  std::string list;
  for (const Loss& loss : losses) {
    list += "\n  " + printable(loss.what);
    if (allowed) findings.add(code::lost, {}, "lost: {}", loss.what);
  }
  if (!allowed && !losses.empty())
    throw ListError("this would lose:" + list + "\nNothing was written. Add --allow-loss to accept that.");
}

}  // namespace shoebox
