// Adds and removes the rows of images, for a scan and for a migration alike. The caller keeps the transaction.
#pragma once

#include "catalog/name_blocks.hpp"
#include "catalog/record.hpp"

namespace shoebox::catalog {

class ImageWriter {
 public:
  explicit ImageWriter(Database& database) : database_(database), names_(database) {}

  void add(std::int64_t source, const std::string& source_path, const ImageRecord& image);
  /// Returns how many images the source had.
  std::int64_t remove(std::int64_t source);
  /// Must come before each commit.
  void flush() { names_.flush(); }
  /// Drops the names and texts that no file has any more. Nothing may be added afterwards.
  void sweep();

 private:
  void add_file(std::int64_t image, std::int64_t number, const FileRecord& file);
  std::optional<int> text_id(const FileRecord& file);

  Database& database_;
  NameBlockWriter names_;
};

}  // namespace shoebox::catalog
