// Bringing deleted files back, in place or to the host.
#pragma once

#include "ops/extract.hpp"
#include "ops/inspect.hpp"
#include "ops/outcome.hpp"

namespace shoebox {

/// The scratched files that the choice names; with `orphans`, also those that have no entry left.
/// They are numbered from 1 before the choice is applied. `settings` may give their `type`.
std::vector<LostFile> find_lost(const Medium& medium, const Choice& choice, bool orphans, const Settings& settings);

/// The same for patterns that may match nothing.
std::vector<LostFile> match_lost(const Medium& medium, const std::vector<std::string>& patterns, bool orphans);
/// Lost files as a directory, for `ls --deleted`.
Directory list_lost(const Medium& medium, const std::vector<LostFile>& files, const Hasher& hash);

/// Restores all that is not gone, whole files first. Updates their states, and refuses if nothing is left of any.
/// A disk whose directory is destroyed gets a new one.
Outcome restore_in_place(const Medium& medium, std::vector<LostFile>& files);

Extraction recover_to_host(const std::vector<LostFile>& files);

std::string_view state_name(LostFile::State state);

}  // namespace shoebox
