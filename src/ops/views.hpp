// The ways to show a file, a row each. The program and the page both take them from here.
#pragma once

#include "base/value.hpp"
#include "machine/machine.hpp"

namespace shoebox {

/// What a view is made from, and where it reports.
struct Viewing {
  const File& file;
  const Settings& settings;
  Findings& findings;
  Value fields = {};  ///< Of a header around the file, such as a tune's.
};

struct View {
  std::string_view name;
  bool is_text;  ///< Else its bytes could do anything to a terminal.
  std::string (*render)(const Viewing& viewing);
  /// What a terminal with colours gets in place of those bytes. A view that has this chooses records itself.
  std::string (*draw)(const Viewing& viewing, std::size_t columns) = nullptr;
};

std::span<const View> views();
/// The one that the setting `as` names, else `usual`.
const View& chosen_view(const Settings& settings, std::string_view usual);
/// A file in a view; or the one of its records that the setting `record` names.
std::string view_file(const File& file, const View& view, const Settings& settings, Findings& findings,
                      const Value& fields = {});

struct ReadableFile {
  std::string suffix;
  Bytes data;
};

/// The pictures and texts that a file can be turned into; none if it is neither.
std::vector<ReadableFile> readable_files(const File& file);

/// The listing or text that a file shows, as far as it goes; empty if it is neither.
std::string searchable_text(const File& file);

/// Sixteen bytes a line, with the characters that the machine shows for them.
std::string hex_dump(ByteView bytes, const Machine& machine);

}  // namespace shoebox
