// Extracted files, written all or not at all.
#pragma once

#include "host/file.hpp"
#include "ops/extract.hpp"

namespace shoebox::host {

/// Whatever it has made is removed again unless `commit` is reached.
class OutputFolder {
 public:
  /// `force` allows replacing files. Those are written beside their targets, and renamed only by `commit`.
  OutputFolder(std::string path, bool force);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  /// `folder` is a relative path of safe components, or empty.
  void add(const Extraction& extraction, const std::string& folder = "");
  void commit();

 private:
  void add_file(const std::string& path, ByteView data);

  std::string path_;
  bool force_;
  std::string last_base_;  ///< Known to exist.
  std::vector<std::string> made_;
  std::vector<std::pair<std::string, std::string>> renames_;
};

/// Makes a folder and those above it.
void make_folders(const std::string& path);

}  // namespace shoebox::host
