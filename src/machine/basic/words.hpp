// The keywords and character names of each BASIC dialect.
#pragma once

#include <map>

#include "machine/basic/listing.hpp"

namespace shoebox::basic {

struct Vocabulary {
  /// By token; a two-byte token has its prefix in the upper byte.
  std::map<int, std::string> keywords;
  std::map<int, std::string> character_names;
  /// Those names, and the others that sources use. The keys are in lower case.
  std::map<std::string, Byte> named_codes;

  static const Vocabulary& of(Dialect dialect);
};

}  // namespace shoebox::basic
