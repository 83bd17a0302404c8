// MFM with its clock cells, as a flux image has it.
#pragma once

#include "media/recorded.hpp"

namespace shoebox::mfm {

struct PlannedSector {
  SectorId id;
  Bytes data;
  Status status = Status::good;  ///< Is written as the fault that gives it.
};

/// One turn at 250 kbit/s, or a little more if the sectors need that.
BitRing track_cells(const std::vector<PlannedSector>& sectors);

}  // namespace shoebox::mfm
