#include "ops/diff.hpp"

#include <deque>
#include <map>

#include "ops/read_back.hpp"
#include "ops/select.hpp"

namespace shoebox {
namespace {

using Differences = std::vector<Difference>;

std::size_t first_difference(ByteView a, ByteView b) {
  return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

void compare_settings(const Volume& a, const Volume& b, const std::string& name, Differences& found) {
  const Name first = a.list().label;
  const Name second = b.list().label;
  if (first.bytes != second.bytes)
    found.push_back({"label", name, str("the label is \"{}\" against \"{}\"", first.text(), second.text())});

  std::map<std::string_view, std::array<std::string, 2>> values;
  for (const auto& [key, value] : a.header().value_or(Header{}).settings()) values[key][0] = value;
  for (const auto& [key, value] : b.header().value_or(Header{}).settings()) values[key][1] = value;
  const auto shown = [](const std::string& value) { return value.empty() ? "the usual" : str("\"{}\"", value); };
  for (const auto& [key, pair] : values) {
    if (pair[0] != pair[1])
      found.push_back({"header", name, str("{} is {} against {}", key, shown(pair[0]), shown(pair[1]))});
  }
}

void compare_file(const Node& a, const Node& b, Differences& found) {
  const auto [first, first_findings] = a.read();
  const auto [second, second_findings] = b.read();
  if (first_findings.damage() != second_findings.damage())
    found.push_back({"attributes", a.path(), str("damaged only in {}", first_findings.damage() ? "A" : "B")});
  if (!a.entry.directory || !b.entry.directory) {
    const std::string content = content_difference(first, second);
    if (!content.empty()) found.push_back({"content", a.path(), content});
  } else if (const std::shared_ptr<Volume> inner = a.volume->enter(a.entry); inner->has_own_system()) {
    compare_settings(*inner, *b.volume->enter(b.entry), a.path(), found);
  }

  const std::vector<std::string> attributes = attribute_differences(first, second);
  if (!attributes.empty()) found.push_back({"attributes", a.path(), "they differ in " + join(attributes, ", ")});
}

void compare_files(const Medium& a, const Medium& b, Differences& found) {
  Findings ignored;
  const Listing first = a.volume()->list();
  const Listing second = b.volume()->list();
  compare_settings(*a.volume(), *b.volume(), "", found);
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
  const Value first = a.archive()->fields();
  const Value second = b.archive()->fields();
  for (const Value& field : first.items()) {
    const Value* const other = second.find(field.key());
    if (other == nullptr || !(field == *other))
      found.push_back({"header", "", str("the {}'s {} differs", a.format().title, field.key())});
  }
}

/// What a conversion would list as lost, with the bytes where two of the same size could differ.
std::multiset<std::pair<std::string, Bytes>> outside_files(const Medium& medium, bool with_unowned_sectors) {
  Losses losses = medium.folders().empty() ? medium.storage().extras() : Losses();
  if (medium.has_tracks()) add_all(losses, medium.tracks().irregular_tracks());
  if (medium.format().holds_one()) losses.clear();  // their headers are compared field by field

  std::multiset<std::pair<std::string, Bytes>> found;
  for (const Loss& loss : losses) found.insert({loss.what, {}});
  if (medium.archive() && !losses.empty()) {
    Bytes stray;
    for (const Piece& piece : medium.storage().pieces_to_keep()) append(stray, piece.bytes);
    found = {{losses.front().what, stray}};
  }

  const std::optional<SectorMap> map =
      with_unowned_sectors && medium.has_volume() ? whole_map(*medium.volume()) : std::nullopt;
  if (!map) return found;
  std::vector<Address> sectors = sectors_outside_files(medium, *map);
  for (const Address at : map->where([&](const SectorMap::Cell& cell) {
         return cell.owned() && map->owners()[cell.owner].role == Owner::Role::boot;
       }))
    sectors.push_back(at);
  Bytes data;
  for (const Address at : sectors) append(data, medium.sectors().read(at));
  if (!sectors.empty()) found.insert({str("data outside any file ({})", blocks_text(sectors)), data});
  return found;
}

/// Two disks in one kind of container may have the same extras with other bytes in them.
void compare_pieces(const Medium& a, const Medium& b, Differences& found) {
  const std::vector<Piece> theirs = b.storage().pieces_to_keep();
  for (const Piece& piece : a.storage().pieces_to_keep()) {
    const bool is_just_sectors =
        piece.track && (!a.has_tracks() || a.tracks().layout_of(a.tracks().place_of(*piece.track)).empty());
    const auto other = std::find_if(theirs.begin(), theirs.end(), [&](const Piece& p) { return p.what == piece.what; });
    if (is_just_sectors || other == theirs.end() || piece.bytes.uniform() || other->bytes.uniform()) continue;
    if (!same(piece.bytes, other->bytes)) found.push_back({"outside", "", "other bytes in " + piece.what});
  }
}

void compare_outside_files(const Medium& a, const Medium& b, bool with_unowned_sectors, Differences& found) {
  const std::array sides{outside_files(a, with_unowned_sectors), outside_files(b, with_unowned_sectors)};
  for (const std::size_t side : {0, 1}) {
    for (const auto& item : sides.at(side)) {
      if (!sides.at(1 - side).contains(item))
        found.push_back({"outside", "", str("only in {}: {}", side == 0 ? "A" : "B", item.first)});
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
  const std::optional<SectorMap> map = a.has_volume() ? a.root()->map() : std::nullopt;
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
  const bool by_sector = with_sectors && whole_disks && a.disk()->geometry().drive() == b.disk()->geometry().drive();
  if (!by_sector || (a.has_volume() && b.has_volume())) compare_files(a, b, found);
  if (a.format().kind == Format::Kind::content && &a.format() == &b.format()) compare_headers(a, b, found);
  if (by_sector) compare_sectors(a, b, found);
  if (with_sectors) compare_outside_files(a, b, !by_sector, found);
  if (by_sector && &a.format() == &b.format()) compare_pieces(a, b, found);
  return found;
}

}  // namespace shoebox
