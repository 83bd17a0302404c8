// The files that a raw tape's blocks make up.
#pragma once

#include "media/tape.hpp"
#include "volume/file.hpp"

namespace shoebox::cbm_tape {

struct Recorded {
  File file;
  Bytes header;                              ///< A KERNAL file's, whole.
  std::optional<std::size_t> turbo_name_at;  ///< The pulse at which a Turbo Tape file's name begins.
  std::vector<tape::Span> header_spans;
  std::vector<tape::Span> spans;  ///< Of all its blocks.
  tape::Timing timing;
  std::size_t missing = 0;  ///< Bytes that its header promises beyond those that it has.
  bool sound = true;
  bool mended = false;

  /// Loaders hide code after the name.
  bool has_more_in_header() const;
};

struct Recordings {
  std::vector<Recorded> files;
  std::vector<tape::Span> end_marks;

  static Recordings find(const tape::Pulses& pulses, std::size_t step);
};

/// `basic_starts` are where a program is taken for BASIC, which a plain LOAD may move.
tape::Pulses file_pulses(const File& file, const tape::Timing& timing, const std::vector<int>& basic_starts);
tape::Pulses renamed_header(const Recorded& recorded, const Name& name);

}  // namespace shoebox::cbm_tape
