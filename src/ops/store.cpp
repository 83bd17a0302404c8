#include "ops/store.hpp"

#include <set>

#include "ops/read_back.hpp"

namespace shoebox {
namespace {

/// Adds files to one directory, minding the names that are there.
class Storer {
 public:
  Storer(Volume& volume, StorePolicy policy, Outcome& outcome) : volume_(volume), policy_(policy), outcome_(outcome) {
    for (const Entry& entry : volume.list().entries) ++old_names_[key(entry.name)];
  }

  /// `twin` says that the file may share its name with another from the same command.
  void store(File file, const Placement& placement, bool twin) {
    Losses losses = volume_.fit(file);
    const VolumeKind& kind = volume_.kind();
    if (!kind.machine->keeps_twins && kind.unique_names && !policy_.duplicate && !loses_file(losses))
      number_if_taken(file.name, losses);
    add_all(outcome_.losses, losses);
    if (loses_file(losses)) return;

    for (File& piece : volume_.split(std::move(file))) add(std::move(piece), placement, twin);
  }

 private:
  void add(File file, Placement placement, bool twin) {
    // Lines of art may repeat at will, but a copy that replaces must not double them.
    const bool may_clash = !is_decoration(file) || (policy_.replace && placement.settings == nullptr);
    if (may_clash && !policy_.duplicate) placement.replaces = resolve_clash(file, twin);
    if (!placement.replaces) admit_completion();
    try {
      outcome_.findings.add(volume_.add(file, placement));
      outcome_.arrivals.push_back(std::move(file));
    } catch (const NoRoom& error) {
      if (placement.settings != nullptr || placement.replaces) throw;
      lose(outcome_.losses, file, error.what(), Loss::Kind::file);
    }
  }

  Bytes key(const Name& name) const { return volume_.kind().machine->loaded_name(name).bytes; }

  /// A tape's last file that ends one byte early must be completed before another can follow it.
  void admit_completion() {
    if (volume_.kind().unique_names || !outcome_.arrivals.empty()) return;
    const std::vector<Entry> entries = volume_.list().entries;
    if (!entries.empty() && volume_.read(entries.back()).findings.has(code::one_byte_short))
      outcome_.scope.add(volume_, entries.back());
  }

  /// A tape may repeat a name, and shortening may make two alike, but the DOS would only ever load the first.
  void number_if_taken(Name& name, Losses& losses) const {
    if (!new_names_.contains(name.bytes)) return;
    const std::string text = name.text();
    const std::size_t dot = std::min(text.rfind('.'), text.size());
    for (std::size_t number = 2, kept = dot; kept > 0;) {
      Name numbered = Name::typed(str("{}{}{}", text.substr(0, kept), number, text.substr(dot)), name.charset);
      if (!volume_.fit_name(numbered, false).empty()) {
        --kept;
      } else if (new_names_.contains(numbered.bytes)) {
        ++number;
      } else {
        lose_name(losses, name, numbered, "an earlier file has this name");
        return;
      }
    }
  }

  /// The entry that a file replaces. Files of one name replace those of that name in their order.
  std::optional<Entry> resolve_clash(File& file, bool twin) {
    const bool unique = volume_.kind().unique_names;
    const Bytes wanted = key(file.name);
    Bearers& earlier = new_names_[wanted];
    const std::size_t turn = earlier.count++;
    earlier.twins = earlier.twins || (twin && volume_.kind().machine->keeps_twins);
    if (turn > 0 && unique && !earlier.twins)
      fail("two of the files would be named \"{}\"; rename one, or keep both with --duplicate", file.name.text());
    if (turn >= old_names_[wanted] || (!unique && !policy_.replace)) return std::nullopt;

    std::vector<Entry> bearers = volume_.list().entries;
    std::erase_if(bearers, [&](const Entry& entry) { return key(entry.name) != wanted; });
    if (!policy_.replace)
      fail("\"{}\" is there already; use --replace, or --duplicate to keep both", bearers.at(0).name.text());
    const Entry& old = bearers.at(turn);
    if (is_decoration(file) && !old.decoration) return std::nullopt;
    if (old.directory) fail("\"{}\" is a directory, and cannot be replaced", old.name.text());
    if (old.locked && !is_decoration(file))
      fail("\"{0}\" is locked; unlock it with: shoebox set IMAGE --index {1} locked=false", old.name.text(), old.index);

    if (file.name.bytes == wanted) file.name.bytes = old.name.bytes;  // keeps the ,8,1 after the closing quote
    outcome_.scope.add(volume_, old);
    return old;
  }

  struct Bearers {
    std::size_t count = 0;
    bool twins = false;
  };

  Volume& volume_;
  StorePolicy policy_;
  Outcome& outcome_;
  std::map<Bytes, std::size_t> old_names_;
  std::map<Bytes, Bearers> new_names_;
};

enum class Import : std::uint8_t { bytes, text, basic };

File adopt(const HostFile& host, Import form, const Machine& machine, const Settings& settings, Findings& findings) {
  const HostName name = HostName::parse(host.path);
  if (form == Import::bytes) return machine.adopt(name, host.data, settings);

  try {
    const HostText text = HostText::decode(host.data);
    return form == Import::text ? machine.adopt_text(name, text, settings)
                                : machine.adopt_basic(text.lines, settings, findings);
  } catch (const Error& error) {
    fail("{}: {}", host.path, error.what());
  }
}

std::vector<File> unwrap(const Medium& wrapper, const HostName& host, Outcome& outcome) {
  add_all(outcome.losses, wrapper.storage().extras());
  std::vector<File> files;
  int nameless = 0;
  for (const Entry& entry : wrapper.volume()->list().entries) {
    Content content = wrapper.volume()->read(entry);
    outcome.findings.add(content.findings);
    if (content.file.name.bytes.empty() && !wrapper.volume()->kind().unique_names)
      content.file.name =
          Name::typed(++nameless > 1 ? host.stem + std::to_string(nameless) : host.stem, Charset::ascii);
    files.push_back(std::move(content.file));
  }
  return files;
}

void copy_level(const Volume& source, const std::vector<Entry>& entries, Volume& target, Storer& storer,
                StorePolicy policy, Outcome& outcome);

std::optional<Entry> entry_named(const Volume& volume, const Name& name) {
  for (const Entry& entry : volume.list().entries) {
    if (entry.name.bytes == name.bytes) return entry;
  }
  return std::nullopt;
}

/// Null if the target cannot have this directory.
std::shared_ptr<Volume> matching_directory(const Entry& source, Volume& target, Losses& losses) {
  std::string why = "the target cannot hold this directory";
  try {
    if (target.takes_directory(source)) {
      if (!entry_named(target, source.name)) target.copy_directory(source);
      if (const auto made = entry_named(target, source.name)) return target.enter(*made);
    }
  } catch (const NoRoom& error) {
    why = error.what();
  }
  losses.push_back({str("\"{}\": {}, so its files go beside the others", source.name.text(), why)});
  return nullptr;
}

/// Gives a new directory the attributes of its model, and reads them back.
void carry_attributes(const Volume& source, const Entry& entry, Volume& target, Losses& losses) {
  const Entry made = *entry_named(target, entry.name);
  if (source.enter(entry)->has_own_system() && !target.enter(made)->has_own_system())
    losses.push_back({str("\"{}\": that it is a partition; it becomes a directory", entry.name.text())});
  const Value* const number = entry.details.find("partition");
  if (const Value* const now = made.details.find("partition");
      number != nullptr && now != nullptr && number->number() != now->number())
    losses.push_back({str("\"{}\": its number, {}", entry.name.text(), number->number())});

  carry_header(*source.enter(entry), *target.enter(made), {}, losses);
  if (entry.locked) target.change_entry(made, Settings().add("locked", "true"));

  const File model = source.read(entry).file;
  for (const std::string& what : attribute_differences(model, target.read(*entry_named(target, entry.name)).file))
    lose(losses, model, what);
}

void copy_directory(const Volume& source, const Entry& entry, Volume& target, Storer& storer, StorePolicy policy,
                    Outcome& outcome) {
  const std::shared_ptr<Volume> inner = source.enter(entry);
  const Listing listing = inner->list();
  outcome.findings.add_inside(entry.where(), listing.findings);
  const bool is_new = !entry_named(target, entry.name);
  if (const auto folder = matching_directory(entry, target, outcome.losses)) {
    Storer inner_storer(*folder, policy, outcome);
    copy_level(*inner, listing.entries, *folder, inner_storer, policy, outcome);
    if (is_new) carry_attributes(source, entry, target, outcome.losses);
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
                               Outcome& outcome) {
  HostName name = HostName::parse(host.path);
  const auto form = static_cast<Import>(settings.choice("as", {"bytes", "text", "basic"}).value_or(0));
  const Format* const wrapper =
      raw || name.raw || form != Import::bytes ? nullptr : detect_wrapper(host.data, *target.machine);
  const auto typed = settings.text("name");

  std::vector<File> files;
  if (wrapper != nullptr) {
    files = unwrap(Medium::open(host.data, {host.path, {}}, wrapper), name, outcome);
  } else {
    files.push_back(adopt(host, form, *target.machine, settings, outcome.findings));
    if (form == Import::basic) name.extension = target.machine->program_extension;
    if (!typed) files[0].name = Name::typed(target.machine->name_for(name), target.charset);
  }

  if (typed && files.size() > 1) fail("--name is for one file, but {} holds {}", host.path, files.size());
  for (File& file : files) {
    if (typed)
      file.name = Name::typed(*typed, wrapper != nullptr && wrapper->holds_one() ? file.name.charset : target.charset);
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
    for (File& file : import_files(host, volume.kind(), settings, policy.raw, outcome)) {
      storer.store(std::move(file), {std::nullopt, &settings, std::exchange(first, false)},
                   HostName::parse(host.path).numbered);
    }
  }
  for (Loss& loss : outcome.losses) {
    if (loss.kind == Loss::Kind::name) loss.what += " (--name gives another)";
  }
  return outcome;
}

Outcome store_files(Volume& volume, std::vector<File> files, const Settings& settings, StorePolicy policy) {
  Outcome outcome;
  Storer storer(volume, policy, outcome);
  for (File& file : files) storer.store(std::move(file), {.settings = &settings}, true);
  return outcome;
}

Outcome put_loop(Volume& volume, const std::string& pattern, const Settings& settings, StorePolicy policy) {
  if (!volume.kind().has_loop_files) fail("{} cannot have loop files", volume.kind().title);
  const auto name = settings.text("name");
  if (!name) fail("a loop file needs --name");
  const Entry model = first_match(volume, volume.list(), pattern);
  if (model.directory || model.type == FileType::cbm) fail("a partition cannot have a second entry");

  File file = volume.read(model).file;
  file.name = Name::typed(*name, file.name.charset);
  if (file.name == model.name && !policy.duplicate) fail("a loop file needs another name than its file has");
  Outcome outcome;
  Storer(volume, policy, outcome).store(std::move(file), {.settings = &settings, .shares = model}, false);
  return outcome;
}

Outcome put_art(Volume& volume, const HostFile& drawing) {
  const Machine& machine = *volume.kind().machine;
  const Medium model = Medium::open(drawing.data, {drawing.path, {}});
  std::vector<Name> rows;
  if (model.disk()) {
    for (const Entry& entry : model.volume()->list().entries) rows.push_back(entry.name);
  } else {
    rows = machine.art(drawing.data);
  }
  if (rows.empty()) fail("there is no art in {}", drawing.path);

  File blank = machine.adopt({}, {}, {});
  machine.customise(blank, Settings().add("type", "del"));
  std::vector<File> files(rows.size(), blank);
  for (std::size_t i = 0; i < rows.size(); ++i) files[i].name = rows[i];
  return store_files(volume, std::move(files), {}, {.duplicate = true});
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
  Outcome outcome = copy_files(source.volume(), choice.all(*source.volume()), target.at_home().volume(), policy);
  outcome.findings.add(source.volume()->list().findings);
  if (!choice.empty()) return outcome;

  Outcome rest;
  lose_data_outside_files(source, rest);
  if (source.format().kind == Format::Kind::archive) add_all(rest.losses, source.storage().extras());
  for (const Loss& loss : rest.losses) {
    if (loss.kind == Loss::Kind::system) {
      outcome.findings.add(code::caution, {}, "only files are copied, not {}", loss.what);
    } else {
      outcome.losses.push_back({loss.what + "; the pattern '*' asks for the files alone"});
    }
  }
  outcome.findings.add(rest.findings);
  return outcome;
}

void carry_header(const Volume& source, Volume& target, const Settings& chosen, Losses& losses) {
  std::optional<Header> wanted = source.header();
  if (!wanted) return;
  const Header present = target.header().value_or(Header{});
  if (chosen.has("label")) wanted->label = present.label;
  if (chosen.has("id")) wanted->id = present.id;

  target.take_header(*wanted);
  const Header taken = target.header().value_or(Header{});
  if (taken.label.bytes.size() < ByteView(wanted->label.bytes).without_trailing(' ').size())
    losses.push_back({str("the label \"{}\", which does not fit", wanted->label.text())});
  auto kept = taken.settings();
  for (const auto& [key, value] : wanted->settings()) {
    if (kept[key] != value && !(key == "id" && taken.id_field == wanted->id->bytes))
      losses.push_back({str("the disk's setting {}={}", key, value)});
  }
}

}  // namespace shoebox
