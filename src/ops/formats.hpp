// The registry: every container and file system, a row each. Nothing else in the project lists them.
#pragma once

#include "base/blob.hpp"
#include "machine/machine.hpp"
#include "volume/volume.hpp"

namespace shoebox {

struct Format {
  enum class Kind : std::uint8_t {
    sectors,  ///< A disk, of which only the sectors convert.
    tracks,   ///< A disk as a drive's head meets it.
    archive,  ///< Any number of files, without sectors.
    wrapper,  ///< One file, with its name and attributes.
    content,  ///< One ROM or program, with a header that says how to use it.
    bare,     ///< What is left when nothing recognises a file.
    dump,     ///< A disk's sectors without anything to know them by: a target only.
  };
  enum Ability : std::uint8_t {
    edited = 1,
    made = 2,
    unwrapped = 4,           ///< `put` stores the files in it, and `get` can make one around a file.
    own_extension = 8,       ///< No other machine's files have it, so one that cannot be read is a failure.
    type_in_extension = 16,  ///< As PC64 has it: a letter and two digits.
    streamed = 32,           ///< It may be as large as `max_dump_size`, and is read a piece at a time.
  };

  struct DiskCodec {
    std::string_view drives;  ///< Between spaces; the first is the usual one.
    std::unique_ptr<Disk> (*open)(Blob, const Source&);
    Bytes (*build)(const DiskPlan&, const Source&);
  };
  struct ArchiveCodec {
    std::shared_ptr<Archive> (*open)(Bytes, const Source&);
    Bytes (*blank)(const Settings&);                ///< An empty archive.
    Bytes (*wrap)(File, const Settings&, Losses&);  ///< One around a single file.
  };

  std::string_view name;
  std::string_view extensions;  ///< Between spaces, the usual one first.
  std::string_view title;
  Kind kind;
  unsigned abilities;
  const Machine* machine;
  Match (*probe)(ByteView);
  DiskCodec disk = {};
  ArchiveCodec archive = {};
  /// For an image of several files: what their names share, or nothing for a name that is no such file's.
  std::optional<std::string> (*set_of)(std::string_view name) = nullptr;
  /// Cuts such an image, as it is in memory, into its files. An empty one must not exist.
  std::map<std::string, Bytes> (*parts)(ByteView whole, std::string_view name) = nullptr;

  constexpr bool is(Ability ability) const { return (abilities & ability) != 0; }
  constexpr bool is_disk() const { return kind == Kind::sectors || kind == Kind::tracks; }
  constexpr bool holds_many() const { return is_disk() || kind == Kind::archive; }
  constexpr bool holds_one() const { return kind == Kind::wrapper || kind == Kind::content || kind == Kind::bare; }
  /// Whether its content tells what it is.
  constexpr bool is_image() const { return kind != Kind::bare && kind != Kind::dump; }
  /// True of `bin`, which has no listing.
  bool is_plain_bytes() const { return name == "bin"; }

  bool takes(const Drive& drive) const;
  bool named_by(std::string_view extension) const;
};

std::span<const Format> formats();
/// Refuses an unknown name.
const Format& format_named(std::string_view name);
/// Null if the name is nobody's. Of formats that share an extension, it takes the one for `machine`, or the first.
const Format* format_for_name(std::string_view path, const Machine* machine = nullptr);

/// By content; the extension only breaks ties.
const Format& detect_format(ByteView bytes, std::string_view path);
/// The same for all the names that the files of one image may have, if it is several; empty for any other name.
std::string set_key(std::string_view path);
/// Whether both name and content say that it is such a file. A whole disk may be called "2!game.d64" too.
bool is_part(ByteView bytes, std::string_view path);

/// How large a file of this name may be.
std::size_t size_limit(std::string_view path);

/// Whether the bytes have both the size and the header of a disk, which outweighs any signature at their start.
bool is_surely_disk(ByteView bytes);
/// The format that `put` would unwrap these bytes from for this machine; null if there is none.
const Format* detect_wrapper(ByteView bytes, const Machine& machine);

/// Those for a drive's disks, in the order in which they are tried.
std::vector<const FileSystem*> file_systems(const Drive& drive);

/// The cartridge types that `convert` builds, a row each.
Value cartridge_types();

}  // namespace shoebox
