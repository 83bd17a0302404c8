#include "volume/file.hpp"

namespace shoebox {

namespace {

int listed_blocks(const File& file) {
  return file.shown_blocks.value_or(file.body == Body::blocks ? commodore_blocks(file.data.size()) : 0);
}

/// Formats keep different things in the address of a part that does not run.
bool same_addresses(Part a, Part b) {
  if (!a.auto_run || a.type == FileType::basic) a.exec = b.exec;
  return a == b;
}

}  // namespace

const std::array<FileTypeRow, 15>& file_types() {
  static constexpr std::array<FileTypeRow, 15> rows{{
      {FileType::del, "del", ".del"},
      {FileType::seq, "seq", ".seq"},
      {FileType::prg, "prg", ".prg"},
      {FileType::usr, "usr", ".usr"},
      {FileType::rel, "rel", ".rel"},
      {FileType::cbm, "cbm", ".cbm"},
      {FileType::snapshot, "snapshot", ".frz"},
      {FileType::basic, "basic", ""},
      {FileType::data, "data", ""},
      {FileType::window, "window", ""},
      {FileType::sequential, "sequential", ""},
      {FileType::direct, "direct", ""},
      {FileType::array, "array", ""},
      {FileType::dir, "dir", ""},
      {FileType::other, "other", ""},
  }};
  return rows;
}

std::string_view type_name(FileType type) {
  return file_types().at(static_cast<std::size_t>(type)).name;
}

std::vector<std::string> type_names(const std::vector<FileType>& types) {
  std::vector<std::string> names;
  names.reserve(types.size());
  for (const FileType type : types) names.emplace_back(type_name(type));
  return names;
}

std::optional<int> File::load() const {
  if (!parts.empty()) return is_memory(type) ? std::optional(parts.front().load) : std::nullopt;
  if (type == FileType::prg && data.size() >= 2 && !geos) return ByteView(data).le16(0);
  return std::nullopt;
}

std::string content_difference(const File& a, const File& b) {
  const bool by_records = a.geos && a.geos->vlir && b.geos;
  if (by_records || a.data == b.data) return a.geos == b.geos ? "" : "the GEOS records or info block differ";
  return str("{} against {}, first different at byte {}", counted(a.data.size(), "byte"), b.data.size(),
             std::mismatch(a.data.begin(), a.data.end(), b.data.begin(), b.data.end()).first - a.data.begin());
}

std::vector<std::string> attribute_differences(const File& a, const File& b) {
  std::vector<std::string> found;
  if (a.type != b.type) found.push_back(str("the type ({} against {})", type_name(a.type), type_name(b.type)));
  if (a.locked != b.locked) found.emplace_back("the lock");
  if (a.closed != b.closed) found.emplace_back("the mark of an unclosed file");
  if (a.hidden != b.hidden) found.emplace_back("the mark of an invisible file");
  if (a.record_length != b.record_length)
    found.push_back(str("the record length ({} against {})", a.record_length, b.record_length));
  if ((a.shown_blocks || b.shown_blocks) && listed_blocks(a) != listed_blocks(b)) found.emplace_back("the shown size");
  if (a.timestamp != b.timestamp) found.emplace_back("the date");
  if (a.data.size() == b.data.size() &&
      !std::equal(a.parts.begin(), a.parts.end(), b.parts.begin(), b.parts.end(), same_addresses))
    found.emplace_back("the addresses");
  return found;
}

}  // namespace shoebox
