// A directory entry, and a file with everything that a copy must carry.
#pragma once

#include "base/findings.hpp"
#include "base/value.hpp"
#include "machine/attributes.hpp"
#include "text/name.hpp"
#include "volume/file_type.hpp"

namespace shoebox {

struct Entry {
  int index = 0;  ///< From 1, in listing order.
  Name name;
  FileType type = FileType::other;
  int blocks = 0;
  bool locked = false;
  bool hidden = false;
  bool decoration = false;       ///< Directory art: there is no file behind it.
  bool directory = false;        ///< It can be entered.
  bool reads_directory = false;  ///< Its content is the directory itself, and changes with that.
  std::optional<bool> closed;
  std::optional<int> record_length;
  std::optional<int> load;
  std::optional<int> end;
  std::optional<int> exec;
  std::string author;
  Value details;  ///< Further keys for reports, which only its machine knows.

  /// Where its volume keeps it. Good until the volume is next changed.
  Address page;
  std::size_t slot = 0;

  Where where() const { return {index, name.text()}; }
};

struct File {
  Name name;
  FileType type = FileType::prg;
  Bytes data;
  bool locked = false;
  Attributes attributes;
};

/// A file as far as it could be read.
struct Content {
  File file;
  Findings findings;
};

}  // namespace shoebox
