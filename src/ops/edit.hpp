// The small edits: rm, mv, set, mkdir, and writing a sector.
#pragma once

#include "ops/medium.hpp"
#include "ops/outcome.hpp"
#include "ops/select.hpp"

namespace shoebox {

/// `force` also removes locked files, and directories that are not empty.
Outcome remove_entries(Volume& volume, const Choice& choice, bool force);

Outcome rename_entry(Volume& volume, const Choice& choice, const std::string& new_name, bool allow_duplicate);

/// Changes the chosen entries; with none chosen, the label or header.
Outcome change_settings(const Medium& medium, const Choice& choice, const Settings& settings);

Outcome make_directory(Volume& volume, const std::string& name, const Settings& settings);

/// `data` must be exactly as long as the sector.
Outcome write_sector(Disk& disk, Address at, ByteView data);

/// Marks a sector as used, so that no file gets it, or one that no file has as free.
Outcome mark_sector(const Medium& medium, Address at, bool used);

}  // namespace shoebox
