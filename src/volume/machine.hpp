// What the volumes of one make of computer share: how host files and foreign files become theirs.
#pragma once

#include "base/loss.hpp"
#include "base/settings.hpp"
#include "text/host_name.hpp"
#include "volume/file.hpp"

namespace shoebox {

struct Machine {
  /// The name, as text, that a raw host file gets.
  std::string (*name_for)(const HostName& host);
  /// A nameless file made from a raw host file.
  File (*adopt)(const HostName& host, Bytes data, const Settings& settings);
  /// Applies the options of `put`, such as --type and --load.
  void (*customise)(File& file, const Settings& settings);
  /// Turns another machine's file into one of this machine's. Its own are left alone.
  void (*translate)(File& file, Losses& losses);
  /// The part of a name that the DOS compares when it looks for a file.
  Name (*loaded_name)(const Name& name);
  /// The file as readable UTF-8.
  std::string (*text)(const File& file);
};

extern const Machine commodore_machine;
extern const Machine oric_machine;

inline constexpr std::size_t commodore_name_size = 16;

/// Translates a file for any Commodore volume, and shortens its name to fit.
Losses fit_commodore(File& file);

/// Records a loss that concerns one file.
void lose(Losses& losses, const File& file, std::string_view what, Loss::Kind kind = Loss::Kind::detail);

/// Renames the file and records that, unless it has this name already. `rule` says what names the target takes.
void lose_name(Losses& losses, File& file, const Name& name, std::string_view rule);

/// Clears and records the marks that only a disk's directory holds.
void lose_flags(Losses& losses, File& file);

/// For a target that holds a Commodore file's plain chain and nothing more.
void lose_disk_attributes(Losses& losses, File& file);

bool loses_file(const Losses& losses);

}  // namespace shoebox
