// VICE's c1541: its units, and its commands as rows.
#pragma once

#include "cli/tools/tool.hpp"

namespace shoebox::cli::c1541 {

inline constexpr int first_unit = 8;

/// A file on a unit, as in @9:name,s.
struct FileSpec {
  int unit = first_unit;
  Name name;
  std::optional<FileType> type;
  std::optional<std::string> record_length;
};

/// Holds paths alone. Each command opens its image anew, under the lock if it writes.
class Session {
 public:
  explicit Session(Console& output) : console(output) {}

  std::string path(const std::string& typed) const;
  /// The unit that a word names, if there is one at that place; else the current one.
  int unit_at(const Words& words, std::size_t at) const;
  FileSpec file(std::string_view text) const;

  const std::string& image(int unit) const;
  Medium open(int unit) const;
  void edit(int unit, const Change& change) const;
  void write(const std::string& typed, ByteView bytes) const;
  void log(std::string_view line) const;

  Console& console;
  std::map<int, std::string> images;
  std::string folder;
  int current = first_unit;
  bool silent = false;
  bool saves_p00 = false;
  bool ended = false;
};

struct Verb {
  std::string_view names;  ///< Between spaces.
  std::string_view operands;
  std::size_t fewest;
  std::size_t most;
  void (*run)(Session&, const Words&);
};

inline constexpr std::size_t any = SIZE_MAX;

std::span<const Verb> file_verbs();
std::span<const Verb> block_verbs();

/// Reads 20, $14, 0x14 or %10100.
int number(const std::string& text, int highest);

/// The entries that the DOS finds by a pattern, with one *, any ?, and =S or the like for a type.
std::vector<Entry> entries_matching(const Volume& volume, const Name& pattern);

void format_attached(Session& session, int unit, const std::string& label_and_id);
void scratch(Session& session, const Words& words);
void rename(Session& session, const Words& words);
void copy(Session& session, const Words& words);
void validate(Session& session, const Words& words);

}  // namespace shoebox::cli::c1541
