#include "ops/inspect.hpp"

#include <set>

namespace shoebox {
namespace {

void describe_records(const Substance& substance, Value& details) {
  Value records = Value::list();
  for (std::size_t i = 0; i < substance.streams.size(); ++i) {
    if (!substance.streams[i].empty())
      records.push(Value().set("record", i + 1).set("size", substance.streams[i].size()));
  }
  details.set("records_size", substance.size()).set("records", std::move(records));
}

}  // namespace

Listing list_matching(const Medium& medium, const std::vector<std::string>& patterns) {
  Listing listing = medium.volume()->list();
  listing.findings.add(medium.storage().findings());
  if (patterns.empty()) return listing;
  const std::set<int> wanted = matching_indexes(*medium.volume(), listing, patterns);
  std::erase_if(listing.entries, [&](const Entry& entry) { return !wanted.contains(entry.index); });
  return listing;
}

Directory read_directory(const Medium& medium, Listing listing, const Hasher& hash) {
  if (medium.disk()) medium.disk()->read_ahead();
  Directory directory{std::move(listing), {}};
  for (const Entry& entry : directory.listing.entries) {
    const Content content = medium.volume()->read(entry);
    directory.listing.findings.add(content.findings);
    ListedFile& file = directory.files.emplace_back(
        ListedFile{entry, content.file.data.size(), hash ? hash(content.file.data) : "", std::nullopt});
    if (!entry.load) file.entry.load = load_of(content.file);
    if (const FileKind kind = machine_of(content.file).kind(content.file); !kind.name.empty())
      file.entry.details.set("kind", kind.name);
    if (const Substance all = machine_of(content.file).substance(content.file); all.is_indexed())
      describe_records(all, file.entry.details);
  }
  return directory;
}

Value header_fields(const Medium& medium) {
  return medium.archive() ? medium.archive()->fields() : Value();
}

Content read_one(const Medium& medium, const Choice& choice) {
  const Volume& volume = *medium.volume();
  if (!choice.empty()) return volume.read(choice.first(volume));
  if (!medium.format().is_image()) return {medium.archive()->payload().value_or(File{}), {}};
  const Listing listing = volume.list();
  if (listing.entries.size() != 1)
    fail("it holds {}; name one, or use --index", counted(listing.entries.size(), "file"));
  return volume.read(listing.entries.front());
}

}  // namespace shoebox
