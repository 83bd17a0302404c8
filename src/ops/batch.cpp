#include "ops/batch.hpp"

#include "machine/machine.hpp"

namespace shoebox {

namespace {

using Place = std::pair<Address, std::size_t>;

Place place_of(const Entry& entry) {
  return {entry.page, entry.slot};
}

template <typename Test>
std::optional<Entry> find_entry(const Volume& volume, Test test) {
  for (const Entry& entry : volume.list().entries) {
    if (test(entry)) return entry;
  }
  return std::nullopt;
}

Entry entry_in(const Volume& volume, Place place) {
  return *find_entry(volume, [&](const Entry& entry) { return place_of(entry) == place; });
}

File file_for(const Volume& volume, const Name& name, const char* type, Bytes data) {
  const Machine& machine = *volume.kind().machine;
  File file = machine.adopt({}, std::move(data), {});
  machine.customise(file, Settings().add("type", type));
  file.name = name;
  return file;
}

/// Gives a file an entry without blocks.
Place reserve(Volume& volume, const BatchFile& file, Outcome& outcome) {
  const auto named = [&](const Entry& entry) { return entry.name.bytes == file.name.bytes; };
  const std::optional<Entry> old = file.replaces ? find_entry(volume, named) : std::nullopt;
  if (old && old->directory) fail("\"{}\" is a directory, and cannot be replaced", old->name.text());
  if (old) outcome.scope.add(volume, *old);

  std::set<Place> taken;
  for (const Entry& entry : volume.list().entries) taken.insert(place_of(entry));
  volume.add(file_for(volume, file.name, "del", {}), {old, &Settings().add("wipe", "true")});
  return place_of(old ? *old
                      : *find_entry(volume, [&](const Entry& entry) { return !taken.contains(place_of(entry)); }));
}

Entry loop_model(const Volume& volume, const BatchFile& file, Place place) {
  const auto model = find_entry(
      volume, [&](const Entry& entry) { return entry.name.bytes == file.loop_of->bytes && place_of(entry) != place; });
  if (!model)
    fail("the loop file \"{}\" needs a file \"{}\", and there is none", file.name.text(), file.loop_of->text());
  return *model;
}

}  // namespace

Outcome put_batch(Volume& volume, const std::vector<BatchFile>& files) {
  Outcome outcome;
  std::vector<Place> places;
  places.reserve(files.size());
  for (const BatchFile& file : files) places.push_back(reserve(volume, file, outcome));

  std::map<Place, const BatchFile*> stored;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!stored.emplace(places[i], &files[i]).second)
      fail("two of the files would be named \"{}\", and the second would destroy the first", files[i].name.text());
    if (!files[i].data) continue;
    outcome.findings.add(volume.add(file_for(volume, files[i].name, "prg", *files[i].data),
                                    {entry_in(volume, places[i]), &files[i].placement}));
  }
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!files[i].loop_of) continue;
    volume.add(file_for(volume, files[i].name, "prg", {}),
               {.replaces = entry_in(volume, places[i]), .shares = loop_model(volume, files[i], places[i])});
  }

  for (const auto& [at, file] : stored) {
    const Place place = at;
    volume.change_entry(entry_in(volume, place), file->entry);
    const auto entry = find_entry(volume, [&](const Entry& other) { return place_of(other) == place; });
    if (entry && file->data) outcome.arrivals.emplace_back(volume.read(*entry).file).data = *file->data;
  }
  return outcome;
}

}  // namespace shoebox
