#pragma once

#include "ops/create.hpp"

namespace shoebox {

/// Converts by the closest route: tracks, else sectors, else files. The result lists whatever it could not carry.
Creation convert(const Medium& source, const Source& target, const Settings& settings);

/// The formats that a medium can be converted to without further options.
std::vector<const Format*> conversion_targets(const Medium& source);

}  // namespace shoebox
