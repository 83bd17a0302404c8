// Loss is found by reading a result, so that a new format is safe without remembering to be.
#pragma once

#include "ops/medium.hpp"
#include "ops/outcome.hpp"
#include "ops/select.hpp"

namespace shoebox {

/// Every entry of a medium, from its root.
std::vector<Node> all_nodes(const Medium& medium);
/// A volume's map, with those of its sub-directories in place of the blocks that they fill.
std::optional<SectorMap> whole_map(const Volume& volume);

/// Adds a loss for whatever of the outcome's arrivals is not among `fresh`, the entries that are new.
void read_back(const std::vector<Node>& fresh, Outcome& outcome);
/// The same for a new image, which also gets a warning for whatever would keep it from starting.
void read_back(const Medium& made, Outcome& outcome);

/// The sectors with data that belongs to no listed file, but for what is marked as free.
std::vector<Address> sectors_outside_files(const Medium& medium, const SectorMap& map);
/// Adds what a copy of all the files leaves behind on a disk.
void lose_data_outside_files(const Medium& source, Outcome& outcome);

}  // namespace shoebox
