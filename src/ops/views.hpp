// The ways to show a file, a row each. The program and the page both take them from here.
#pragma once

#include "machine/machine.hpp"

namespace shoebox {

struct View {
  std::string_view name;
  bool is_text;  ///< Else its bytes could do anything to a terminal.
  std::string (*render)(const File& file, const Settings& settings, Findings& findings);
};

std::span<const View> views();
/// The one that the setting `as` names, else `usual`.
const View& chosen_view(const Settings& settings, std::string_view usual);
/// A file in a view; or the one of its records that the setting `record` names.
std::string view_file(const File& file, const View& view, const Settings& settings, Findings& findings);

/// Sixteen bytes a line, with the characters that the machine shows for them.
std::string hex_dump(ByteView bytes, const Machine& machine);

}  // namespace shoebox
