// What the hard disks and CMD's native partitions do otherwise than the floppies.
#pragma once

#include "fs/cbmdos/directory.hpp"

namespace shoebox::cbmdos {

inline constexpr int head_sectors = 32;
/// A native partition keeps this many sectors of its first track for directories.
inline constexpr int native_kept_sectors = 64;

/// Gives `dos` the BAM that a format lays out.
void lay_out_scheme(Dos& dos);
/// Follows the addresses that the disk itself gives.
void follow_scheme(Dos& dos);
/// Writes what a format puts around the BAM's entries.
void write_scheme_heads(const Dos& dos);
/// The sectors besides the header that repeat the disk's ID, and where.
std::vector<std::pair<Address, std::size_t>> id_copies(const Dos& dos);

/// Whether an entry has the type of a native directory.
bool is_folder_entry(const Dos& dos, const Slot& slot);
/// The directory that it leads to, unless that has no header or lies around this one.
std::optional<Dos> folder_of(const Dos& dos, const Slot& slot);
/// The type byte that it had, if a scratched entry still leads to a directory's header.
std::optional<Byte> scratched_folder_type(const Dos& dos, const Slot& slot);
void make_folder(const Dos& dos, const Name& name);
/// A directory's header says where its entry is, which gives its size. Brings both up to date.
void link_folders(const Dos& dos);

}  // namespace shoebox::cbmdos
