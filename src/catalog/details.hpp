// A header's JSON is mostly the same phrases from tune to tune. The catalogue keeps each as one control character,
// which JSON never holds, and its view `images` spells them out again.
#pragma once

#include <string>

namespace shoebox::catalog {

std::string shorten_details(std::string json, std::string_view label, std::string_view author);

/// SQL for the JSON, from the columns `details`, `label` and `author`.
std::string spelled_out_details();

}  // namespace shoebox::catalog
