// Who owns each sector, kept apart from what the allocation map says. Writing, checking, repair and recovery all
// decide from this.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/loss.hpp"
#include "image/disk.hpp"
#include "volume/chain.hpp"

namespace shoebox {

struct Owner {
  enum class Role : std::uint8_t {
    system,    ///< Headers, allocation maps, DOS code.
    reserved,  ///< Kept clear for the DOS, but holding nothing of its own.
    directory,
    file,
    boot,     ///< Data outside any file that the machine itself looks for.
    remnant,  ///< The chain of a DEL entry: kept safe, but its faults are no damage.
  };

  Role role = Role::file;
  std::string name;
  int entry = 0;  ///< The index in the listing of the file, or of the directory that holds it.

  Where where() const { return role == Role::file || role == Role::remnant ? Where{entry, name} : Where{}; }
};

class SectorMap {
 public:
  static constexpr int nobody = -1;
  enum class Mark : std::uint8_t { unmapped, free, used };

  struct Cell {
    int owner = nobody;  ///< The first to claim it.
    int rival = nobody;  ///< The last of any others.
    Mark mark = Mark::unmapped;
    bool doubtful = false;  ///< Its owner leads there, but not believably, so it may be a loader's: no edit touches it.

    bool owned() const { return owner != nobody; }
    bool shared() const { return rival != nobody; }
    bool orphan() const { return !owned() && mark == Mark::used; }
  };

  /// The sectors that one owner claimed after another had.
  struct Clash {
    int owner;
    int rival;
    Address first;
    int count;
  };

  explicit SectorMap(const Geometry& geometry) : geometry_(geometry), cells_(geometry.sector_count()) {}

  /// Adds an owner with its sectors, and returns its number. Sectors off the disk are passed over.
  int claim(Owner owner, const std::vector<Address>& sectors);
  /// The same, but only for sectors that nobody has and that are marked as used.
  void claim_leftovers(Owner owner, std::vector<Address> sectors);
  /// Takes what a sub-directory's own map says about its sectors, where nothing here has strayed into them.
  void graft(const SectorMap& inner, const std::vector<Address>& sectors);
  /// The same map for a larger disk, in which this one's sectors lie from an index on.
  SectorMap within(const Geometry& outer, std::size_t first) const;
  void doubt(Address at) { cells_[geometry_.index(at)].doubtful = true; }
  void mark(Address at, bool free) { cells_[geometry_.index(at)].mark = free ? Mark::free : Mark::used; }

  const Geometry& geometry() const { return geometry_; }
  const Cell& operator[](Address at) const { return cells_[geometry_.index(at)]; }
  /// Whether something is stored there now, so that a deleted file's data cannot be.
  bool in_use(Address at) const {
    return (*this)[at].owned() && owners_[(*this)[at].owner].role != Owner::Role::reserved;
  }
  const std::vector<Owner>& owners() const { return owners_; }
  const std::vector<Clash>& clashes() const { return clashes_; }

  template <typename Test>
  std::vector<Address> where(Test test) const {
    std::vector<Address> found;
    for (const TrackShape& track : geometry_.tracks()) {
      for (int i = 0; i < track.sectors; ++i) {
        if (test(cells_[track.first_index + i])) found.push_back(track.address(i));
      }
    }
    return found;
  }

  /// Takes from a list of free sectors those that deleted files explain. Only asked if any holds data.
  std::function<void(std::vector<Address>&)> drop_leftovers;

 private:
  Geometry geometry_;
  std::vector<Cell> cells_;
  std::vector<Owner> owners_;
  std::vector<Clash> clashes_;
};

/// A file's claim to its blocks. Of those that share one, the lowest `doubt` gets to keep it.
struct Claim {
  int doubt;
  Owner owner;
  std::vector<Address> blocks;
  int* number;  ///< Gets its owner's number.
};
void claim_in_order(SectorMap& map, std::vector<Claim> claims);

// The checks that are the same for every file system.
/// Adds the finding for an entry that shows another size than its file has. `unit` is "block" or "sector".
void check_block_count(const Where& entry, int shown, std::size_t actual, std::string_view unit, Findings& findings);
/// Shared blocks, used ones marked as free, and orphans.
Findings audit_allocation(const SectorMap& map, const Disk& disk);
/// Bad sectors and wrong CRCs, by whose they are.
Findings audit_medium(const SectorMap& map, const Disk& disk);

/// Marked as used, owned by nobody, and not bad: a bad sector may have been locked out on purpose.
std::vector<Address> orphans(const SectorMap& map, const Disk& disk);

/// Marked as free, yet holding data that no deleted file explains.
std::vector<Address> unmarked_data(const SectorMap& map, const Disk& disk);
/// "3 blocks, the first at 1/0".
std::string blocks_text(const std::vector<Address>& blocks);

/// Whether a directory's link is known to be wrong. One that only leads to something unlikely may well be right.
bool may_cut(const Chain& directory, const SectorMap& map, const Disk& disk);
/// Adds the finding for a directory that does not end cleanly, with the repair that `may_cut` allows.
void report_directory(const Chain& directory, const SectorMap& map, const Disk& disk, const Where& where,
                      Findings& findings);
/// Refuses to add a page to a directory that does not end cleanly, with advice that fits.
void require_growable(const Chain& directory, const SectorMap& map, const Disk& disk);

}  // namespace shoebox
