// Each drive as one row: the shape of its disks, how it records them, and where its DOS keeps things.
#pragma once

#include "base/address.hpp"

namespace shoebox {

/// The make of computer that a drive belongs to.
enum class Family : std::uint8_t { commodore, oric };

enum class Encoding : std::uint8_t { none, gcr, mfm };

struct Zone {
  int last_track = 0;  ///< Counted within one side.
  int sectors = 0;
};

/// The BAM entries of consecutive tracks. Each has a count of free sectors, then a bitmap.
struct BamRun {
  int first_track = 0;
  int last_track = 0;
  Address sector;
  std::size_t at = 0;
  std::size_t stride = 0;
  /// The 1571 keeps its second side's counts apart, one byte a track, at this offset in the header sector.
  std::size_t counts_at = 0;
  int heads = 1;  ///< A hard disk has an entry for each.
};

/// How a DOS finds its BAM, and where it lets files and the directory lie.
enum class Scheme : std::uint8_t {
  floppy,       ///< The directory has a track to itself.
  hard_disk,    ///< Sector 0/0 has the addresses, and the BAM is a chain.
  native,       ///< CMD's: nested directories, and a BAM without counts.
  partitioned,  ///< A CMD floppy, whose partitions are other drives' disks.
};

/// What a Commodore drive's own DOS does.
struct DosLayout {
  Address header;
  int first_directory_sector = 0;
  int file_step = 0;
  int directory_step = 0;
  Byte version = 0;
  std::string_view dos_type;
  std::size_t label_at = 0;
  std::size_t label_field = 0;  ///< From the label to the end of the padding after the DOS type.
  bool super_side_sector = false;
  bool partitions = false;
  std::array<BamRun, 4> bam;
  bool fills_with_ones = false;  ///< A format leaves 4B 01 01… in each sector, not zeros.
  Scheme scheme = Scheme::floppy;
  bool is_first_dos = false;  ///< DOS 1, which has no relative files and no DOS type.
};

/// Disks convert sector by sector only within one drive.
struct Drive {
  std::string_view name;
  Family family;
  Encoding encoding;
  int sides = 0;  ///< 0 if each disk has a shape of its own, and no field below applies.
  int first_track = 0;
  int usual_tracks = 0;  ///< Over both sides.
  int most_tracks = 0;
  std::array<Zone, 4> zones;
  std::string_view x64_types;  ///< The device bytes of an X64; the first is the one that is written.
  std::string_view one_sided;  ///< The drive whose disks may lie on this one's first side.
  DosLayout dos;

  bool has_fixed_shape() const { return sides > 0; }
  bool operator==(const Drive& other) const { return this == &other; }
};

std::span<const Drive> drives();
const Drive& drive_named(std::string_view name);

inline bool is_oric_drive(const Drive& drive) {
  return drive.family == Family::oric;
}

}  // namespace shoebox
