// One disk from several reads of it.
#pragma once

#include "ops/guard.hpp"

namespace shoebox {

struct Merged {
  /// Where a sector came from.
  struct Origin {
    enum class Kind : std::uint8_t { read, vote, lost };

    Address address;
    Kind kind = Kind::read;
    std::size_t read = 0;  ///< Its place among the reads.
  };

  Creation image;
  std::vector<Origin> origins;
};

/// Refuses reads of different disks.
Merged merge(const std::vector<Medium>& reads, const Source& target, const Settings& settings);

}  // namespace shoebox
