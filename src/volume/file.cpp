#include "volume/file.hpp"

namespace shoebox {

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

}  // namespace shoebox
