// Extracted files, written all or not at all.
#pragma once

#include <list>
#include <set>

#include "host/safe_write.hpp"
#include "ops/extract.hpp"
#include "ops/guard.hpp"

namespace shoebox::host {

/// Whatever it has made is removed again unless `commit` is reached.
class OutputFolder {
 public:
  /// Files that replace others are written beside them, and renamed only by `commit`.
  OutputFolder(std::string path, bool force) : path_(std::move(path)), overwriting_(force) {}
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  /// Names an image that the files come from, and which none of them may replace.
  void spare(const std::string& image) { overwriting_.spare(image); }
  /// `folder` is a relative path of safe components, or empty.
  void add(const Extraction& extraction, const std::string& folder = "");
  /// Returns any warnings.
  Findings commit();

 private:
  struct Replacement {
    Replacement(const std::string& path, ByteView data, const sys::File* model)
        : target(path), fresh(path, data, model) {}

    std::string target;
    Temporary fresh;
    std::string old;  ///< Where the replaced file is kept until all are in place.
  };

  bool is_short_name(const std::string& folder, const std::string& name);
  std::string path_for(std::string folder, const std::string& relative);
  void add_file(const std::string& path, ByteView data);
  void put_in_place(Replacement& replacement);
  void roll_back();

  std::string path_;
  Overwriting overwriting_;
  std::optional<Uninterrupted> shield_;
  std::string last_base_;             ///< Known to exist.
  std::set<std::string> true_paths_;  ///< Caseless, of what the folders that were asked about list.
  std::vector<std::string> made_;
  std::list<Replacement> replacements_;
};

/// Makes a folder and those above it.
void make_folders(const std::string& path);

/// Writes a new image: one file, or all the files of one that is several.
Findings write_image(const std::string& path, const Creation& image, const Overwriting& overwriting);

/// Those that are as they should be are left alone. The first is replaced last, since it is the one that is locked.
Findings write_parts(const std::string& path, const std::map<std::string, Bytes>& parts,
                     const Overwriting& overwriting);

}  // namespace shoebox::host
