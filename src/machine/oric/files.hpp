// What Sedoric and OricDOS have in common: NAME.EXT in fixed fields, and which files they can hold.
#pragma once

#include "machine/machine.hpp"
#include "text/screen.hpp"

namespace shoebox {

/// Those of a file without parts, if it is not an Oric one.
const OricAttributes& oric_of(const File& file);
/// To change them. The file must be an Oric one.
inline OricAttributes& oric_in(File& file) {
  return std::get<OricAttributes>(file.attributes);
}
/// Clears and records the mark of an invisible file, for a target that has none.
void lose_hidden(Losses& losses, File& file);

struct OricRules {
  std::string_view system;
  std::size_t stem_size;
  Charset charset;
  std::string_view default_extension;
  ItemCoding coding;
  FileType data_file;  ///< The kind of data file that it has besides sequential ones.

  static constexpr std::size_t extension_size = 3;
  std::size_t field_size() const { return stem_size + extension_size; }

  Name unpack(ByteView field) const;
  Bytes pack(const Name& name) const;

  /// `complete` says that a missing extension is meant.
  Losses fit_name(Name& name, bool directory, bool complete = false) const;
  /// Makes a file one that this DOS takes, and says what that costs.
  Losses fit(File& file) const;
};

/// A file's line in a listing. `field` starts with its name as the directory stores it.
ScreenLine oric_line(const OricRules& rules, ByteView field, const Entry& entry);

/// Applies `load`, `exec` and `auto` to a piece of memory. Returns whether that changed it.
bool readdress(File& file, const Settings& settings);

/// Loading starts the variables at a program's last byte, so one more must follow its end mark, as the ROM saves it.
void add_spare_byte(File& file);

/// A BASIC program that runs when loaded has no address, so a file's `exec` is only that of a memory block.
inline bool runs_at_an_address(const Part& part) {
  return part.auto_run && part.type != FileType::basic;
}

}  // namespace shoebox
