// A directory entry, and a file with everything that a copy must carry.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/findings.hpp"
#include "text/name.hpp"

namespace shoebox {

/// The first six have the numbers that Commodore DOS gives them.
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
  std::string_view extension;  ///< On the host. Oric names bring their own.
};

const std::array<FileTypeRow, 15>& file_types();
std::string_view type_name(FileType type);
std::vector<std::string> type_names(const std::vector<FileType>& types);

/// Whether an Oric file of this type is a piece of memory, with addresses.
inline bool is_memory(FileType type) {
  return type == FileType::basic || type == FileType::data || type == FileType::window;
}

struct GeosSummary {
  std::string type;
  std::string class_name;
  std::string author;
  std::string date;
  bool vlir = false;
};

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
  std::optional<GeosSummary> geos;

  /// Where its volume keeps it. Good until the volume is next changed.
  Address page;
  std::size_t slot = 0;

  Where where() const { return {index, name.text()}; }
};

/// One stretch of an Oric file. A merged file has several.
struct Part {
  FileType type = FileType::data;
  int load = 0;  ///< A direct-access file keeps its highest record number here.
  int end = 0;   ///< Inclusive; a direct-access file's record length.
  int exec = 0;
  bool auto_run = false;
  std::size_t size = 0;
  int array_flags = 0;  ///< A tape array's two flag bytes.

  bool operator==(const Part&) const = default;
};

/// Whose rules the items of an Oric data file follow.
enum class ItemCoding : std::uint8_t { unstated, sedoric, oricdos, tape };

struct GeosRecord {
  std::optional<Bytes> data;
  Byte marker = 0;  ///< Without data: FF for an empty record, 00 for an unused one.

  bool operator==(const GeosRecord&) const = default;
};

struct GeosFile {
  static constexpr std::size_t record_count = 127;

  Byte type = 0;
  bool vlir = false;
  Bytes info;  ///< The info block without its link.
  std::vector<GeosRecord> records;

  bool operator==(const GeosFile&) const = default;
};

/// Year, month, day, hour and minute, which GEOS and later drives keep in a Commodore entry.
using Timestamp = std::array<Byte, 5>;

/// Whether a Commodore entry has blocks, or else what it points at.
enum class Body : std::uint8_t { blocks, nothing, directory };

struct File {
  Name name;
  FileType type = FileType::prg;
  Bytes data;
  bool locked = false;

  // Commodore
  bool closed = true;
  int record_length = 0;
  Body body = Body::blocks;
  std::optional<int> shown_blocks;  ///< A listed size that is not the true one.
  Timestamp timestamp{};
  std::optional<Address> partition_start;
  std::optional<GeosFile> geos;

  // Oric
  bool hidden = false;
  bool name_is_complete = false;  ///< It comes from a disk, so a missing extension is meant.
  ItemCoding coding = ItemCoding::unstated;
  std::vector<Part> parts;

  bool is_decoration() const { return type == FileType::del && body != Body::blocks; }
  /// The address that it loads at, if it has one.
  std::optional<int> load() const;
};

/// How two files differ in content, in words; empty if they do not. A VLIR file is its records, wherever they lie.
std::string content_difference(const File& a, const File& b);
/// Each attribute but the name in which they differ.
std::vector<std::string> attribute_differences(const File& a, const File& b);

/// The length of the Commodore chain that holds this many bytes.
inline int commodore_blocks(std::size_t size) {
  return static_cast<int>(std::max<std::size_t>(pieces(size, 254), 1));
}

/// A file as far as it could be read.
struct Content {
  File file;
  Findings findings;
};

}  // namespace shoebox
