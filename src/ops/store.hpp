// Putting files into a volume: from the host, or from another volume.
#pragma once

#include "ops/extract.hpp"
#include "ops/outcome.hpp"

namespace shoebox {

struct StorePolicy {
  bool replace = false;
  bool duplicate = false;
  bool raw = false;  ///< Store a PC64, CVT or tape file as it is.
};

/// The files that a host file holds: itself, or what it wraps. `settings` are the options of `put`.
std::vector<File> import_files(const HostFile& host, const VolumeKind& target, const Settings& settings, bool raw,
                               Outcome& outcome);

Outcome put_files(Volume& volume, const std::vector<HostFile>& files, const Settings& settings, StorePolicy policy);

/// Stores files that are read already, with the options of `put`.
Outcome store_files(Volume& volume, std::vector<File> files, const Settings& settings, StorePolicy policy);

/// Adds a second entry, with the name that the settings give, for the blocks of the file that `pattern` names.
Outcome put_loop(Volume& volume, const std::string& pattern, const Settings& settings, StorePolicy policy);

/// Adds an entry without a file for each row of a drawing, or for each entry of another disk.
Outcome put_art(Volume& volume, const HostFile& drawing);

/// Copies entries with their attributes, and directories with all that they hold.
Outcome copy_files(const std::shared_ptr<Volume>& source, const std::vector<Entry>& entries,
                   const std::shared_ptr<Volume>& target, StorePolicy policy);

/// What `cp` does. Of a whole disk or tape, the data outside files is a loss.
Outcome copy_between(const Medium& source, const Choice& choice, const Medium& target, StorePolicy policy);

/// Gives the target as much of the source's header as it takes, but for a label or ID that `chosen` gives.
void carry_header(const Volume& source, Volume& target, const Settings& chosen, Losses& losses);

}  // namespace shoebox
