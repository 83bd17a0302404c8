// New, empty images.
#pragma once

#include "ops/guard.hpp"
#include "ops/store.hpp"

namespace shoebox {

/// The format that `--format` or else the path's extension names. `machine` is that of the files, if it is known.
const Format& target_format(const Settings& settings, std::string_view path, const Machine* machine = nullptr);

/// The machine that the options are for, such as --dialect; null if they do not say.
const Machine* machine_named_by(const Settings& settings);

/// An empty disk or archive. `master` is the user's system disk, for a bootable one.
Medium create_empty(const Format& format, const Source& source, const Settings& settings,
                    const Medium* master = nullptr);

/// What `new` does: an image with the files in it.
Creation create_image(const Source& source, const Settings& settings, const std::vector<HostFile>& files,
                      StorePolicy policy, const Medium* master = nullptr, const HostFile* art = nullptr);

/// Wraps one file, and records what does not come back when the result is opened under its name.
Bytes wrap_file(const Format& format, const Source& source, const File& file, const Settings& settings,
                Outcome& outcome);

/// Gives a disk an empty file system, and keeps its container, its size and its error bytes.
Outcome reformat(const Medium& medium, const Settings& settings);

}  // namespace shoebox
