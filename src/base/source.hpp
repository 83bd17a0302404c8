#pragma once

#include <map>
#include <optional>

#include "base/bytes.hpp"
#include "base/services.hpp"

namespace shoebox {

using Siblings = std::map<std::string, Bytes>;
using NameFilter = std::function<bool(std::string_view name)>;

/// Where some bytes came from, for the formats that need more than the bytes.
struct Source {
  std::string name;
  Services services;
  /// The wanted ones of the files in its folder, on the host or in an archive, for an image that is several files.
  std::function<Siblings(const NameFilter& wanted)> siblings = [](const NameFilter&) { return Siblings(); };
};

}  // namespace shoebox
