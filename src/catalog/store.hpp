// The catalogue as a scan changes it. Not for several threads at once.
#pragma once

#include <chrono>
#include <unordered_set>

#include "catalog/image_writer.hpp"
#include "catalog/schema.hpp"
#include "host/file.hpp"
#include "host/lock.hpp"

namespace shoebox::catalog {

/// A host file as the catalogue knows it.
struct KnownSource {
  std::int64_t id = 0;
  bool same_file = false;  ///< Its size and times are as they were, and no older Shoebox read it.
  bool complete = false;   ///< No scan of it was cut short.
  std::int64_t images = 0;
  std::int64_t failures = 0;
  bool has_text = false;  ///< It was read for its texts too.
};

class Store {
 public:
  /// Waits for any other scan of this catalogue to end.
  Store(const std::string& path, const std::function<void()>& waiting);

  std::optional<KnownSource> find_source(const std::string& path, const host::FileInfo& info);
  std::vector<std::pair<std::string, std::string>> failures_of(std::int64_t source);
  /// Hashes of the paths of the images that a scan recorded before it was cut short.
  std::unordered_set<std::size_t> recorded_paths(std::int64_t source);
  /// The sources at or under a path.
  std::vector<std::int64_t> sources_under(const std::string& path);

  /// Drops a source with all that it held, and returns how many images that was.
  std::int64_t forget(std::int64_t source);
  std::int64_t add_source(const std::string& path, const host::FileInfo& info, bool has_text);
  void resume_source(std::int64_t source);
  void add_image(std::int64_t source, const std::string& source_path, const ImageRecord& image);
  void add_failure(std::int64_t source, const std::string& path, const std::string& reason);
  void complete_source(std::int64_t source, std::int64_t images, std::int64_t failures);

  /// Commits what has been added since the last time, if that was long enough ago.
  void commit_now_and_then();
  /// `whole` says that the scan has come to its end.
  void finish(bool whole);

 private:
  void begin();
  void commit();

  /// On a file of its own: on a network drive, a lock on the catalogue itself would shut SQLite out.
  class ScanLock {
   public:
    ScanLock(const std::string& catalogue, const std::function<void()>& waiting);
    ScanLock(const ScanLock&) = delete;
    ScanLock& operator=(const ScanLock&) = delete;
    ~ScanLock();

   private:
    std::string path_;
    host::Lock lock_;
  };

  ScanLock lock_;
  Database database_;
  ImageWriter images_{database_};
  bool was_empty_ = false;
  bool changed_ = false;
  bool forgot_ = false;
  std::optional<std::chrono::steady_clock::time_point> began_;
};

}  // namespace shoebox::catalog
