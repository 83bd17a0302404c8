// What an edit says about itself, for the guard to hold it to.
#pragma once

#include <set>

#include "volume/volume.hpp"

namespace shoebox {

/// What an edit is about. All else must come through it untouched.
struct Scope {
  enum class Kind : std::uint8_t {
    files,    ///< It changes the files and sectors below, the directory and the allocation map.
    repair,   ///< It may move and relink any file, but not change what one holds.
    sectors,  ///< It writes the sectors below and no others, whatever becomes of the file system.
  };

  Kind kind = Kind::files;
  bool frees_orphans = false;
  std::vector<File> files;  ///< As they were, and as `summary` gives them.
  std::set<Address> sectors;

  /// Takes in an entry, with all that it holds. Call this before it is changed.
  void add(const Volume& volume, const Entry& entry);
};

/// The caller saves nothing if there are losses that the user has not allowed.
struct Outcome {
  Findings findings;
  Losses losses;
  Scope scope;
  std::vector<File> arrivals;  ///< The files that it stored, as they should read back.
};

/// The file with a checksum in place of its bytes. Entries that share their blocks could otherwise fill the memory.
File summary(File file, const Entry& entry);

/// Refuses losses, listing them, unless they are allowed; then they become warnings.
void settle_losses(const Losses& losses, bool allowed, Findings& findings);

}  // namespace shoebox
