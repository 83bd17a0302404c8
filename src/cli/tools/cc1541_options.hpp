// cc1541's command line, as values.
#pragma once

#include "cli/tools/tool.hpp"
#include "ops/batch.hpp"

namespace shoebox::cli {

struct Cc1541Options {
  std::string image;
  std::string format = "d64";
  Words inputs;
  std::vector<BatchFile> files;

  std::optional<Name> label;
  std::optional<std::string> id;
  std::optional<Name> message;
  std::optional<std::string> bam;
  std::optional<std::string> shadow_track;
  std::optional<std::string> g64;
  std::optional<int> restore_level;
  std::optional<LetterCase> unicode;
  std::size_t hash_length = 16;
  bool uses_directory_track = false;
  bool ignores_collisions = false;
  bool never_replaces = false;
  bool only_if_sound = false;
  bool prints_art = false;
  bool quiet = false;
  bool help = false;

  /// Reads the files that it names too.
  static Cc1541Options parse(const Words& words, Console& console);
  bool sets_header() const { return label || id || message; }
};

/// As `tool_name`, but _ is the low line, and #xx any byte if `escapes` is set. Cut to `most` bytes.
Name cc1541_name(std::string_view text, std::size_t most, bool escapes = true);

}  // namespace shoebox::cli
