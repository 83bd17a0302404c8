// The registry: every container and file system, a row each. Nothing else in the project lists them.
#pragma once

#include <span>

#include "volume/volume.hpp"

namespace shoebox {

struct Format {
  std::string_view name;
  std::string_view extensions;  ///< Between spaces, the usual one first.
  std::string_view title;
  Match (*probe)(ByteView) = nullptr;

  // A disk container
  std::unique_ptr<Disk> (*open_disk)(Blob, const Services&) = nullptr;
  Bytes (*build_disk)(const DiskPlan&, const Services&) = nullptr;
  Mechanism mechanism = Mechanism::cbm1541;
  bool any_commodore_drive = false;
  bool keeps_tracks = false;

  // An archive
  std::shared_ptr<Archive> (*open_archive)(Bytes, const Source&) = nullptr;
  Bytes (*blank)(const Settings&) = nullptr;                ///< An empty one, if it holds many files.
  Bytes (*wrap)(File, const Settings&, Losses&) = nullptr;  ///< One around a single file.
  const Machine* wrapper_for = nullptr;                     ///< `put` unwraps it for this machine's volumes.
  bool (*has_extension)(std::string_view) = nullptr;        ///< For extensions too many to list.

  bool is_disk() const { return open_disk != nullptr; }
  bool holds_many() const { return is_disk() || blank != nullptr; }
  bool takes(Mechanism other) const {
    return is_disk() && (other == mechanism || (any_commodore_drive && other != Mechanism::oric));
  }
  bool named_by(std::string_view extension) const;
  /// False of `prg` and `bin`, which are what is left when nothing recognises a file.
  bool is_image() const { return probe != nullptr; }
  /// True of `bin`, which has no listing.
  bool is_plain_bytes() const { return name == "bin"; }
};

std::span<const Format> formats();
/// Refuses an unknown name.
const Format& format_named(std::string_view name);
/// Null if the extension is nobody's.
const Format* format_for_name(std::string_view path);
/// By content; the extension only breaks ties.
const Format& detect_format(ByteView bytes, std::string_view path);

/// Whether the bytes have both the size and the header of a disk, which outweighs any signature at their start.
bool is_surely_disk(ByteView bytes);
/// The format that `put` would unwrap these bytes from for this machine; null if there is none.
const Format* detect_wrapper(ByteView bytes, const Machine& machine);

/// In the order in which they are tried.
std::span<const FileSystem* const> file_systems();

/// The cartridge types that `convert` builds, a row each.
Value cartridge_types();

}  // namespace shoebox
