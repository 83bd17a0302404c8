#include "ops/diff.hpp"

#include <deque>
#include <map>

#include "ops/select.hpp"

namespace shoebox {
namespace {

using Differences = std::vector<Difference>;

std::size_t first_difference(ByteView a, ByteView b) {
  return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

std::string attribute_differences(const File& a, const File& b) {
  std::vector<std::string> found;
  const auto note = [&](bool differs, std::string what) {
    if (differs) found.push_back(std::move(what));
  };
  note(a.type != b.type, str("type {} against {}", type_name(a.type), type_name(b.type)));
  note(a.locked != b.locked, str("locked only in {}", a.locked ? "A" : "B"));
  note(a.closed != b.closed, str("unclosed only in {}", a.closed ? "B" : "A"));
  note(a.hidden != b.hidden, str("invisible only in {}", a.hidden ? "A" : "B"));
  note(a.record_length != b.record_length, str("record length {} against {}", a.record_length, b.record_length));
  note(a.shown_blocks != b.shown_blocks, "the shown size");
  note(a.timestamp != b.timestamp, "the date");
  note(a.parts != b.parts && a.data.size() == b.data.size(), "the addresses");
  return join(found, ", ");
}

void compare_file(const Node& a, const Node& b, Differences& found) {
  if (a.entry.directory && b.entry.directory) return;
  const File first = a.read().file;
  const File second = b.read().file;
  const bool by_records = first.geos && first.geos->vlir && second.geos;
  if (!by_records && first.data != second.data) {
    found.push_back({"content", a.path(),
                     str("{} against {}, first different at byte {}", counted(first.data.size(), "byte"),
                         second.data.size(), first_difference(first.data, second.data))});
  } else if (first.geos != second.geos) {
    found.push_back({"content", a.path(), "the GEOS records or info block differ"});
  }
  const std::string attributes = attribute_differences(first, second);
  if (!attributes.empty()) found.push_back({"attributes", a.path(), attributes});
}

void compare_files(const Medium& a, const Medium& b, Differences& found) {
  Findings ignored;
  const Listing first = a.volume()->list();
  const Listing second = b.volume()->list();
  if (first.label.bytes != second.label.bytes)
    found.push_back({"label", "", str("the label is \"{}\" against \"{}\"", first.label.text(), second.label.text())});
  const std::vector<Node> theirs = walk_tree(b.volume(), second.entries, ignored);
  std::map<std::string, std::deque<const Node*>> unmatched;  // files of one name pair off in their order
  for (const Node& node : theirs) unmatched[node.path()].push_back(&node);
  std::vector<const Node*> partners;
  for (const Node& node : walk_tree(a.volume(), first.entries, ignored)) {
    std::deque<const Node*>& candidates = unmatched[node.path()];
    if (candidates.empty()) {
      found.push_back({"only-in-a", node.path(), "only in A"});
      continue;
    }
    compare_file(node, *partners.emplace_back(candidates.front()), found);
    candidates.pop_front();
  }
  for (const auto& [path, nodes] : unmatched) found.insert(found.end(), nodes.size(), {"only-in-b", path, "only in B"});
  if (!std::is_sorted(partners.begin(), partners.end()))
    found.push_back({"order", "", "the files are listed in another order"});
}

void compare_headers(const Medium& a, const Medium& b, Differences& found) {
  const Value first = describe(a, false).facts;
  const Value second = describe(b, false).facts;
  for (const Value& header : first.items()) {
    const Value* other = second.find(header.key());
    if (header.kind() != Value::Kind::object || other == nullptr) continue;
    for (const Value& field : header.items()) {
      const Value* counterpart = other->find(field.key());
      if (counterpart == nullptr || !(field == *counterpart))
        found.push_back({"header", "", str("the {}'s {} differs", header.key(), field.key())});
    }
  }
}

void compare_sectors(const Medium& a, const Medium& b, Differences& found) {
  const Disk& first = a.sectors();
  const Disk& second = b.sectors();
  first.read_ahead();
  second.read_ahead();
  const Geometry ours = first.formatted_geometry();
  const Geometry theirs = second.formatted_geometry();
  if (ours.sector_count() != theirs.sector_count()) {
    found.push_back({"tracks", "",
                     str("{} in {} against {} in {}", counted(ours.sector_count(), "sector"),
                         counted(ours.tracks().size(), "track"), theirs.sector_count(), theirs.tracks().size())});
  }
  const std::optional<SectorMap> map = a.has_volume() ? a.root().map() : std::nullopt;
  for (const Address at : ours.addresses()) {
    if (!theirs.has(at)) continue;
    const std::string owner = map && (*map)[at].owned() ? map->owners()[(*map)[at].owner].name : "";
    const bool both_read = !first.read(at).empty() && !second.read(at).empty();
    if ((is_bad(first.status(at)) || is_bad(second.status(at))) && first.status(at) != second.status(at)) {
      found.push_back(
          {"sector", owner, str("{} against {}", status_text(first.status(at)), status_text(second.status(at))), at});
    } else if (both_read && !same(first.read(at), second.read(at))) {
      found.push_back(
          {"sector", owner, str("first different at byte {}", first_difference(first.read(at), second.read(at))), at});
    }
  }
}

}  // namespace

std::vector<Difference> compare(const Medium& a, const Medium& b, bool with_sectors) {
  Differences found;
  const bool whole_disks = a.disk() && b.disk() && a.folders().empty() && b.folders().empty();
  const bool by_sector =
      with_sectors && whole_disks && a.disk()->geometry().mechanism() == b.disk()->geometry().mechanism();
  if (!by_sector || (a.has_volume() && b.has_volume())) compare_files(a, b, found);
  if (a.archive() && b.archive()) compare_headers(a, b, found);
  if (by_sector) compare_sectors(a, b, found);
  return found;
}

}  // namespace shoebox
