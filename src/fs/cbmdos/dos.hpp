// A drive's row fitted to one disk.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "machine/commodore/files.hpp"
#include "volume/chain.hpp"

namespace shoebox::cbmdos {

inline constexpr std::size_t block_data = sector_size - 2;
inline constexpr std::size_t version_at = 2;  ///< In the header sector.

/// A speeder DOS's BAM for tracks 36 to 40.
struct ExtraBam {
  std::string_view name;
  std::size_t at;
  std::size_t label_at;
  Byte version;
  std::string_view dos_type;
};

const std::array<ExtraBam, 3>& extra_bams();
bool takes_extra_bam(const Drive& drive);

inline constexpr std::size_t id_after_label = 18;
inline constexpr std::size_t id_field_size = 5;  ///< The ID, a shifted space and the DOS type.
inline constexpr std::size_t border_at = 0xAB;
inline constexpr std::size_t geos_signature_at = 0xAD;
inline constexpr std::size_t double_sided_at = 3;
inline constexpr Byte double_sided_flag = 0x80;

/// A disk, or a 1581 sub-directory on it, with the places of its system sectors.
struct Dos {
  std::shared_ptr<Disk> disk;
  const Drive* drive = nullptr;
  const ExtraBam* extra = nullptr;
  Address header;
  Address directory;
  std::vector<BamRun> bam;
  int first_track = 1;  ///< The tracks that files are put on.
  int last_track = 0;
  bool is_partition = false;
  std::set<Address> foreign = {};     ///< In a sub-directory, the blocks that a file outside it has strayed into.
  std::vector<Address> fixed = {};    ///< System sectors that are neither the header nor in `bam`.
  std::vector<Address> parents = {};  ///< The headers of the native directories around it, from the root.

  /// The layout that a disk's own sectors show.
  static Dos of(std::shared_ptr<Disk> disk);
  /// The layout that a format gives.
  static Dos fresh(std::shared_ptr<Disk> disk, const Drive& drive, const ExtraBam* extra);
  Dos partition(int first, int last, bool formatted) const;

  /// A native directory in this one, and the outermost.
  Dos folder(Address its_header) const;
  Dos root() const;

  Scheme scheme() const { return drive->dos.scheme; }
  /// Whether the DOS gives no file a block of this track.
  bool keeps_track(int track) const { return scheme() == Scheme::floppy && track == directory_track(); }
  int directory_track() const { return header.track; }
  std::size_t label_at() const { return extra != nullptr ? extra->label_at : drive->dos.label_at; }
  std::size_t id_at() const { return label_at() + id_after_label; }
  Byte version() const { return extra != nullptr ? extra->version : drive->dos.version; }
  /// The header and the BAM.
  std::vector<Address> system_sectors() const;
  /// A version byte that is not the drive's own makes it refuse to write.
  bool soft_protected() const;

  /// Whether a link may lead there. On a whole disk that includes tracks that the BAM does not cover.
  bool reaches(Address at) const {
    return disk->geometry().has(at) && (!is_partition || (at.track >= first_track && at.track <= last_track));
  }
  Chain walk(Address start, const Accept& accept = nullptr) const;
};

}  // namespace shoebox::cbmdos
