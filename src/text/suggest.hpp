#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shoebox {

/// `; did you mean "X"?` for the candidate nearest to a mistyped word, or nothing if none is near.
std::string did_you_mean(std::string_view typed, const std::vector<std::string>& candidates);

}  // namespace shoebox
