#include "ops/select.hpp"

#include <set>

#include "machine/machine.hpp"
#include "text/suggest.hpp"

namespace shoebox {
namespace {

constexpr std::size_t most_nodes = 65536;
constexpr std::size_t deepest_directory = 64;

template <typename Test>
std::vector<Entry> filtered(const Listing& listing, Test test) {
  std::vector<Entry> found;
  std::copy_if(listing.entries.begin(), listing.entries.end(), std::back_inserter(found), test);
  return found;
}

std::vector<Entry> required_matches(const Volume& volume, const Listing& listing, const std::string& pattern) {
  std::vector<Entry> found = matches(volume, listing, pattern);
  if (!found.empty()) return found;
  Name::typed(pattern, volume.kind().charset);  // names a character that no name can have
  if (const auto home = volume.home();
      home && !matches(*volume.enter(*home), volume.enter(*home)->list(), pattern).empty())
    fail("no partition matches \"{}\"; for the file, write IMAGE/{}", pattern, home->name.text());

  std::vector<std::string> names;
  names.reserve(listing.entries.size());
  for (const Entry& entry : listing.entries) names.push_back(entry.name.text());
  fail("no file matches \"{}\"{}", pattern, did_you_mean(pattern, names));
}

void add_nodes(const std::shared_ptr<Volume>& volume, const std::vector<Entry>& entries,
               const std::vector<Name>& folders, std::vector<Node>& nodes, Findings& findings) {
  for (const Entry& entry : entries) {
    if (nodes.size() == most_nodes || folders.size() > deepest_directory) {
      fail("the directories hold more than {} files or lie more than {} deep", most_nodes, deepest_directory);
    }
    nodes.push_back({volume, entry, folders});
    if (!entry.directory) continue;
    const std::shared_ptr<Volume> inner = volume->enter(entry);
    const Listing listing = inner->list();
    findings.add_inside({entry.index, nodes.back().path()}, listing.findings);
    std::vector<Name> deeper = folders;
    deeper.push_back(entry.name);
    add_nodes(inner, listing.entries, deeper, nodes, findings);
  }
}

std::string folder_path(const std::vector<Name>& folders) {
  std::vector<std::string> names;
  names.reserve(folders.size());
  for (const Name& folder : folders) names.push_back(folder.text());
  return join(names, "/");
}

}  // namespace

std::vector<Entry> matches(const Volume& volume, const Listing& listing, const std::string& pattern) {
  const VolumeKind& kind = volume.kind();
  const std::string extended = kind.default_extension.empty() ? pattern : str("{}.{}", pattern, kind.default_extension);
  const auto loaded = [&](const Entry& entry) { return kind.machine->loaded_name(entry.name); };

  std::vector<Entry> found = filtered(listing, [&](const Entry& entry) { return entry.name.is(pattern); });
  if (found.empty()) found = filtered(listing, [&](const Entry& entry) { return loaded(entry).is(extended); });
  if (found.empty()) found = filtered(listing, [&](const Entry& entry) { return entry.name.matches(pattern); });
  if (found.empty()) found = filtered(listing, [&](const Entry& entry) { return loaded(entry).matches(extended); });
  return found;
}

std::set<int> matching_indexes(const Volume& volume, const Listing& listing, const std::vector<std::string>& patterns) {
  std::set<int> indexes;
  for (const std::string& pattern : patterns) {
    for (const Entry& entry : matches(volume, listing, pattern)) indexes.insert(entry.index);
  }
  return indexes;
}

Entry first_match(const Volume& volume, const Listing& listing, const std::string& pattern) {
  return required_matches(volume, listing, pattern).front();
}

std::vector<Entry> select(const Volume& volume, const Listing& listing, const std::vector<std::string>& patterns) {
  if (patterns.empty()) return listing.entries;
  std::set<int> chosen;
  for (const std::string& pattern : patterns) {
    for (const Entry& entry : required_matches(volume, listing, pattern)) chosen.insert(entry.index);
  }
  return filtered(listing, [&](const Entry& entry) { return chosen.contains(entry.index); });
}

Entry entry_at(const Listing& listing, std::int64_t index) {
  if (index < 1 || index > static_cast<std::int64_t>(listing.entries.size())) {
    fail("there is no entry {}: the directory has {}", index, counted(listing.entries.size(), "entry"));
  }
  return listing.entries[static_cast<std::size_t>(index - 1)];
}

std::vector<Entry> Choice::all(const Volume& volume) const {
  if (index && !patterns.empty()) fail("give a name or --index, not both");
  return index ? std::vector{entry_at(volume.list(), *index)} : select(volume, volume.list(), patterns);
}

Entry Choice::first(const Volume& volume) const {
  return index || patterns.empty() ? all(volume).at(0) : first_match(volume, volume.list(), patterns.front());
}

std::string Node::path() const {
  return folders.empty() ? entry.name.text() : folder_path(folders) + "/" + entry.name.text();
}

Content Node::read() const {
  Content content = volume->read(entry);
  if (folders.empty()) return content;
  Findings named;
  named.add_inside({entry.index, folder_path(folders)}, content.findings);
  return {std::move(content.file), named};
}

std::vector<Node> walk_tree(const std::shared_ptr<Volume>& volume, const std::vector<Entry>& entries,
                            Findings& findings) {
  std::vector<Node> nodes;
  add_nodes(volume, entries, {}, nodes, findings);
  return nodes;
}

}  // namespace shoebox
