// Checking any medium, and planning its repair.
#pragma once

#include "ops/medium.hpp"

namespace shoebox {

/// The findings of the container and of everything in it.
Findings check(const Medium& medium);

struct ChangedSector {
  Address address;
  std::string owner;  ///< Whose it is after the repair.
};

/// A repair that has been made on a copy.
struct RepairPlan {
  Findings before;
  Findings after;
  Findings cautions;  ///< What the guard has to say.
  std::vector<ChangedSector> sectors;
  std::size_t changed_bytes = 0;  ///< Of the host file.
  Bytes bytes;

  bool changes_anything() const { return changed_bytes > 0; }
};

/// The guard refuses a repair after which any file would read differently.
RepairPlan plan_repair(const Medium& medium, bool free_orphans);

}  // namespace shoebox
