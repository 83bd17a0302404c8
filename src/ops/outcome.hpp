// What an edit says about itself, for the guard to hold it to.
#pragma once

#include <set>

#include "machine/machine.hpp"
#include "volume/volume.hpp"

namespace shoebox {

/// A file by checksums. Entries that share their blocks could otherwise fill the memory.
struct Fingerprint {
  Bytes name;
  Bytes content;
  int blocks = 0;
  std::vector<Trait> traits;

  static Fingerprint of(const Volume& volume, const Entry& entry);
  bool operator==(const Fingerprint&) const = default;
};

/// What an edit is about. All else must come through it untouched.
struct Scope {
  enum class Kind : std::uint8_t {
    files,    ///< It changes the files and sectors below, the directory and the allocation map.
    repair,   ///< It may move and relink any file, but not change what one holds.
    sectors,  ///< It writes the sectors below and no others, whatever becomes of the file system.
  };

  Kind kind = Kind::files;
  bool frees_orphans = false;
  std::vector<Fingerprint> files;  ///< As they were.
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

  /// Takes in a later step of the same edit.
  void add(Outcome step);
};

/// Refuses losses, listing them, unless they are allowed; then they become warnings.
void settle_losses(const Losses& losses, bool allowed, Findings& findings);

}  // namespace shoebox
