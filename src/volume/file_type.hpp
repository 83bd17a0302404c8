// The types of files, as reports name them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace shoebox {

/// The first six are in the order of their numbers in a directory entry.
enum class FileType : std::uint8_t {
  del,
  seq,
  prg,
  usr,
  rel,
  cbm,
  snapshot,
  basic,
  data,
  window,
  sequential,
  direct,
  array,
  dir,
  other
};

struct FileTypeRow {
  FileType type;
  std::string_view name;
  std::string_view extension;  ///< On the host; empty where names bring their own.
  bool stores_length = true;   ///< Else it reads back filled up to whole sectors.
};
const std::array<FileTypeRow, 15>& file_types();
inline const FileTypeRow& row_of(FileType type) {
  return file_types().at(static_cast<std::size_t>(type));
}
inline std::string_view type_name(FileType type) {
  return row_of(type).name;
}
std::vector<std::string> type_names(const std::vector<FileType>& types);

}  // namespace shoebox
