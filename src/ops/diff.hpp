#pragma once

#include "ops/medium.hpp"

namespace shoebox {

struct Difference {
  std::string kind;  ///< label, header, order, only-in-a, only-in-b, content, attributes, sector, tracks or outside.
  std::string name;  ///< The file that it concerns, if any.
  std::string message;
  std::optional<Address> address;
};

/// Compares the files, and the sectors too where both are disks for the same drive, whatever their containers.
std::vector<Difference> compare(const Medium& a, const Medium& b, bool with_sectors);

}  // namespace shoebox
