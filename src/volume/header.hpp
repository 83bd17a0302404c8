// What a volume says about itself, as far as a copy of its files should carry that along.
#pragma once

#include <map>
#include <set>

#include "text/name.hpp"

namespace shoebox {

/// Whatever is as on a new disk is left out.
struct Header {
  enum class Flag : std::uint8_t { autoboot, desktop, azerty, no_accents, write_protected };

  Name label;
  std::optional<Name> id;
  std::optional<Name> message;   ///< Text in room that the DOS does not use.
  std::optional<Name> start_up;  ///< The command that runs at boot.
  std::set<Flag> flags;
  Bytes id_field;  ///< The ID and the DOS type as a listing shows them, usual or not.

  bool has(Flag flag) const { return flags.contains(flag); }
  /// All but the label, by the keys and values of `set`.
  std::map<std::string_view, std::string> settings() const;
};

}  // namespace shoebox
