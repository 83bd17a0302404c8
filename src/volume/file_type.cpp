#include "volume/file_type.hpp"

namespace shoebox {

const std::array<FileTypeRow, 15>& file_types() {
  static constexpr std::array<FileTypeRow, 15> rows{{
      {FileType::del, "del", ".del"},
      {FileType::seq, "seq", ".seq"},
      {FileType::prg, "prg", ".prg"},
      {FileType::usr, "usr", ".usr"},
      {FileType::rel, "rel", ".rel"},
      {FileType::cbm, "cbm", ".cbm", false},
      {FileType::snapshot, "snapshot", ".frz"},
      {FileType::basic, "basic", ""},
      {FileType::data, "data", ""},
      {FileType::window, "window", ""},
      {FileType::sequential, "sequential", "", false},
      {FileType::direct, "direct", "", false},
      {FileType::array, "array", "", false},
      {FileType::dir, "dir", ""},
      {FileType::other, "other", "", false},
  }};
  return rows;
}

std::vector<std::string> type_names(const std::vector<FileType>& types) {
  std::vector<std::string> names;
  names.reserve(types.size());
  for (const FileType type : types) names.emplace_back(type_name(type));
  return names;
}

}  // namespace shoebox
