// Putting files into a volume: from the host, or from another volume.
#pragma once

#include "ops/extract.hpp"

namespace shoebox {

struct StorePolicy {
  bool replace = false;
  bool duplicate = false;
  bool raw = false;  ///< Store a PC64, CVT or tape file as it is.
};

/// What an edit says about itself. The caller saves nothing if there are losses that the user has not allowed.
struct Outcome {
  Findings findings;
  Losses losses;
};

/// The files that a host file holds: itself, or what it wraps. `settings` are the options of `put`.
std::vector<File> import_files(const HostFile& host, const VolumeKind& target, const Settings& settings, bool raw,
                               Findings& findings);

Outcome put_files(Volume& volume, const std::vector<HostFile>& files, const Settings& settings, StorePolicy policy);

/// Copies entries with their attributes, and directories with all that they hold.
Outcome copy_files(const std::shared_ptr<Volume>& source, const std::vector<Entry>& entries,
                   const std::shared_ptr<Volume>& target, StorePolicy policy);

/// What `cp` does: it also warns of data outside files when a whole disk is copied.
Outcome copy_between(const Medium& source, const Choice& choice, const Medium& target, StorePolicy policy);

/// Refuses losses, listing them, unless they are allowed; then they become warnings.
void settle_losses(const Losses& losses, bool allowed, Findings& findings);

}  // namespace shoebox
