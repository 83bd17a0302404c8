// What the volumes of one make of computer share: their names, their files' attributes, and how those are shown.
#pragma once

#include "base/loss.hpp"
#include "base/settings.hpp"
#include "image/disk.hpp"
#include "machine/basic/dialect.hpp"
#include "machine/code.hpp"
#include "machine/picture.hpp"
#include "text/host_name.hpp"
#include "text/host_text.hpp"
#include "volume/file.hpp"

namespace shoebox {

/// Something about a file that is not as on a plain new one.
struct Trait {
  std::string_view what;  ///< "the date".
  std::string value;

  bool operator==(const Trait&) const = default;
};

/// All that a file holds, wherever its blocks lie.
struct Substance {
  std::vector<ByteView> streams;  ///< Its bytes, or those of each of its records. They point into the file.
  Bytes more;                     ///< What describes them, such as an info block.

  std::size_t size() const;
  /// Whether the file's own bytes are only an index of the streams.
  bool is_indexed() const { return streams.size() > 1; }
};

struct Machine {
  std::string_view name;
  Family family;

  // Names
  Charset label_charset;
  /// Whether disks often hold several files of one name. If not, a copy numbers them.
  bool keeps_twins;
  /// The name, as text, that a raw host file gets.
  std::string (*name_for)(const HostName& host);
  /// The part of a name that the DOS compares when it looks for a file.
  Name (*loaded_name)(const Name& name);

  // Files
  /// A nameless file made from a raw host file.
  File (*adopt)(const HostName& host, Bytes data, const Settings& settings);
  /// The same from a text, and from the source of a BASIC program.
  File (*adopt_text)(const HostName& host, const HostText& text, const Settings& settings);
  File (*adopt_basic)(const Lines& source, const Settings& settings, Findings& findings);
  /// The rows of a drawing as names. Refuses if its directories have no art.
  std::vector<Name> (*art)(ByteView drawing);
  /// The extension that its programs have on the host, and the format that holds one.
  std::string_view program_extension;
  std::string_view program_format;
  /// Applies the options of `put`, such as --type and --load.
  void (*customise)(File& file, const Settings& settings);
  /// Makes one of its files plain bytes, for another machine.
  void (*make_plain)(File& file, Losses& losses);
  /// Makes plain bytes one of its files, and checks one that is already.
  void (*make_own)(File& file, Losses& losses);
  std::optional<int> (*load)(const File& file);
  std::vector<Trait> (*traits)(const File& file);
  Substance (*substance)(const File& file);
  /// The format that keeps what a plain host file would lose; empty if none is needed.
  std::string_view (*wrapper_for)(const File& file);

  // Views
  /// The file as readable UTF-8.
  std::string (*text)(const File& file);
  basic::Dialect (*dialect)(const File& file);
  FileKind (*kind)(const File& file);
  /// Refuses a file that is none.
  Picture (*picture)(const File& file, const Settings& settings);
  /// Its bytes point into the file.
  MachineCode (*code)(const File& file);
  /// One record, as a file of its own. Refuses a file without records.
  File (*record)(const File& file, int number);
  /// The name of the view that suits a file best.
  std::string_view (*likely_view)(const File& file);
  /// The ASCII character that a byte is shown as beside its digits; 0 for none.
  char (*character)(Byte code);

  /// The name of a system that one of its disks holds and Shoebox does not read; empty if there is none.
  std::string_view (*foreign_system)(const Disk& disk);
};

extern const Machine commodore_machine;
extern const Machine oric_machine;
const Machine& machine_for(Family family);
/// Plain bytes are shown as a Commodore's.
const Machine& machine_of(const File& file);

/// Makes any file one of this machine's.
void translate(File& file, const Machine& machine, Losses& losses);
/// The address that it loads at, if it has one.
std::optional<int> load_of(const File& file);
/// A line of directory art, with no file behind it.
bool is_decoration(const File& file);
/// Its type and lock, and those that its machine knows.
std::vector<Trait> traits_of(const File& file);

/// How two files differ in content, in words; empty if they do not.
std::string content_difference(const File& a, const File& b);
/// Each attribute but the name in which they differ.
std::vector<std::string> attribute_differences(const File& a, const File& b);

/// Records a loss that concerns one file.
void lose(Losses& losses, const File& file, std::string_view what, Loss::Kind kind = Loss::Kind::detail);
/// Changes a name and records that, unless it stays as it is. `rule` says what names the target takes.
void lose_name(Losses& losses, Name& name, const Name& fitted, std::string_view rule);
/// Clears and records the lock, for a target that has none.
void lose_lock(Losses& losses, File& file);
bool loses_file(const Losses& losses);

/// Cuts a file of fixed records down to one. `first` is the number of the first.
Bytes fixed_record(const File& file, std::size_t length, int first, int number);

}  // namespace shoebox
