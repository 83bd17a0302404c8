// Walks folders and archives into the catalogue, on all cores.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "host/collection.hpp"

namespace shoebox::catalog {

struct ScanCounts {
  std::int64_t images = 0;  ///< All that are under the scanned paths, the unchanged ones too.
  std::int64_t unchanged = 0;
  std::int64_t failed = 0;
  std::int64_t forgotten = 0;
  std::int64_t files_done = 0;  ///< Host files, of the `files_to_do` that are new or changed.
  std::int64_t files_to_do = 0;
};

/// All optional. They are never called by two threads at once.
struct ScanObserver {
  std::function<void(const ScanCounts&)> progress;
  host::TroubleSink trouble;
  /// Another scan, or another program, has the catalogue.
  std::function<void()> waiting;
  /// Once this is true, the scan saves what it has and ends. The next goes on from there.
  std::function<bool()> stopped;
};

/// The roots must be absolute paths without links. A file that was once read `with_text` always is.
ScanCounts scan(const std::string& catalogue, const std::vector<std::string>& roots, bool with_text,
                const ScanObserver& observer);

}  // namespace shoebox::catalog
