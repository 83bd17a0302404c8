#include "ops/edit.hpp"

namespace shoebox {
namespace {

/// The typed name as the volume would store it.
Name acceptable_name(const Volume& volume, const std::string& text, Charset charset, bool directory) {
  Name name = Name::typed(text, charset);
  const Losses losses = volume.fit_name(name, directory);
  if (!losses.empty()) fail("{}", losses.front().what);
  return name;
}

void require_unused(const Volume& volume, const Name& name, int except_index, std::string_view way_out) {
  for (const Entry& entry : volume.list().entries) {
    const auto loaded_name = volume.kind().machine->loaded_name;
    if (loaded_name(entry.name).bytes == loaded_name(name).bytes && entry.index != except_index)
      fail("\"{}\" is there already; {}", entry.name.text(), way_out);
  }
}

Outcome about(const Volume& volume, const std::vector<Entry>& entries) {
  Outcome outcome;
  for (const Entry& entry : entries) outcome.scope.add(volume, entry);
  return outcome;
}

/// A name means its first bearer; only a pattern means several.
std::vector<Entry> named_or_matched(const Volume& volume, const Choice& choice) {
  const Entry first = choice.first(volume);
  return choice.index || first.name.is(choice.patterns.front()) ? std::vector{first} : choice.all(volume);
}

}  // namespace

Outcome remove_entries(Volume& volume, const Choice& choice, bool force) {
  if (choice.empty()) fail("name the files to remove; '*' is all of them");
  const std::vector<Entry> entries = choice.all(volume);
  for (const Entry& entry : entries) {
    if (force) break;
    if (entry.locked) fail("\"{}\" is locked; --force removes it all the same", entry.name.text());
    const std::size_t held = entry.directory ? volume.enter(entry)->list().entries.size() : 0;
    if (held > 0)
      fail("the directory \"{}\" holds {}; --force removes it with them", entry.name.text(), counted(held, "file"));
  }
  Outcome outcome = about(volume, entries);
  volume.remove(entries);
  return outcome;
}

Outcome rename_entry(Volume& volume, const Choice& choice, const std::string& new_name, bool allow_duplicate) {
  const std::vector<Entry> entries = named_or_matched(volume, choice);
  if (entries.size() > 1)
    fail("\"{}\" matches {} files; name one, or use --index", choice.patterns.front(), entries.size());
  const Entry& entry = entries.front();
  const Name name = acceptable_name(volume, new_name, entry.name.charset, entry.directory);
  if (!allow_duplicate && volume.kind().unique_names)
    require_unused(volume, name, entry.index, "remove it first, or keep both with --duplicate");
  Outcome outcome = about(volume, entries);
  volume.rename(entry, name);
  return outcome;
}

Outcome change_settings(const Medium& medium, const Choice& choice, const Settings& settings) {
  if (settings.empty()) fail("say what to change, as in label=games");
  if (choice.empty()) {
    // What a tune wraps takes its name and address from the header.
    const bool wraps = medium.format().kind == Format::Kind::content;
    Outcome outcome = wraps ? about(*medium.volume(), medium.volume()->list().entries) : Outcome();
    if (medium.disk()) medium.disk()->change(settings);
    if (medium.has_volume()) medium.volume()->change(settings);
    settings.refuse_unused(str("a {} image as a whole", medium.format().name));
    return outcome;
  }
  Volume& volume = *medium.volume();
  const std::vector<Entry> entries = named_or_matched(volume, choice);
  const bool moves = entries.size() > 1 && settings.has("index");
  if (moves) fail("index moves one file, but \"{}\" matches {}", choice.patterns.front(), entries.size());
  Outcome outcome = about(volume, entries);
  for (const Entry& entry : entries) volume.change_entry(entry, settings);
  settings.refuse_unused(str("\"{}\"", entries.front().name.text()));
  return outcome;
}

Outcome make_directory(Volume& volume, const std::string& name, const Settings& settings) {
  const Name typed = acceptable_name(volume, name, volume.kind().charset, true);
  require_unused(volume, typed, 0, "choose another name");
  volume.make_directory(typed, settings);
  settings.refuse_unused(str("a directory on {}", volume.kind().title));
  return {};
}

Outcome write_sector(Disk& disk, Address at, ByteView data) {
  const std::size_t size = std::max(disk.read(at).size(), is_bad(disk.status(at)) ? sector_size : 0);
  if (data.size() != size) fail("sector {} holds {} bytes, but the file has {}", at.text(), size, data.size());
  disk.write(at, data);
  return {.scope = {.kind = Scope::Kind::sectors, .sectors = {at}}};
}

Outcome mark_sector(const Medium& medium, Address at, bool used) {
  medium.volume()->mark(at, used);
  return {.scope = {.sectors = {at}}};
}

}  // namespace shoebox
