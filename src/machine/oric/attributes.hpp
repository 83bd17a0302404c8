#pragma once

#include <optional>

#include "volume/file_type.hpp"

namespace shoebox {

/// Whether a file of this type is a piece of memory, with addresses.
inline bool is_memory(FileType type) {
  return type == FileType::basic || type == FileType::data || type == FileType::window;
}

/// One stretch of a file. A merged file has several.
struct Part {
  struct Records {
    int count = 0;
    int length = 0;
    bool operator==(const Records&) const = default;
  };

  FileType type = FileType::data;
  int load = 0;
  int end = 0;  ///< Inclusive.
  int exec = 0;
  bool auto_run = false;
  std::size_t size = 0;
  Records records;      ///< Of a direct-access file, which has no addresses.
  int array_flags = 0;  ///< A tape array's two flag bytes.

  bool operator==(const Part&) const = default;
};

/// Whose rules the items of a data file follow.
enum class ItemCoding : std::uint8_t { unstated, sedoric, oricdos, tape, ftdos };

struct OricAttributes {
  bool hidden = false;
  bool name_is_complete = false;  ///< It comes from a disk, so a missing extension is meant.
  ItemCoding coding = ItemCoding::unstated;
  std::vector<Part> parts;
};

}  // namespace shoebox
