// The keywords and character names of each BASIC dialect.
#pragma once

#include <map>

#include "machine/basic/listing.hpp"

namespace shoebox::basic {

struct Vocabulary {
  /// By token; a two-byte token has its prefix in the upper byte.
  std::map<int, std::string> keywords;
  std::map<int, std::string> character_names;

  static Vocabulary of(Dialect dialect);
};

}  // namespace shoebox::basic
