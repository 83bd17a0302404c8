// The one interface to a thing with files in it. What a volume cannot do, it refuses with an Error.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "base/loss.hpp"
#include "base/settings.hpp"
#include "base/source.hpp"
#include "text/petscii.hpp"
#include "text/screen.hpp"
#include "volume/file.hpp"
#include "volume/header.hpp"
#include "volume/sector_map.hpp"

namespace shoebox {

struct Machine;

struct VolumeKind {
  std::string_view name;   ///< The `filesystem` of reports.
  std::string_view title;  ///< In messages: "a T64 tape".
  const Machine* machine;
  Charset charset;
  std::string_view default_extension = {};  ///< Tried when a typed name finds nothing.
  bool unique_names = true;                 ///< A tape may repeat a name without being asked to.
  bool has_loop_files = false;
};

struct Listing {
  Name label;
  std::optional<int> blocks_free;
  std::vector<Entry> entries;
  Findings findings;  ///< Those of the directory alone.

  Entry& add(Entry entry) {
    entry.index = static_cast<int>(entries.size()) + 1;
    return entries.emplace_back(std::move(entry));
  }
};

/// A file does not fit. Unless the file was to replace another, the volume is still sound and may be saved.
class NoRoom : public Error {
 public:
  using Error::Error;
};

/// Throws NoRoom if `needed` is more than `free`. `unit` is "block" or "sector".
void require_room(const Name& name, std::size_t needed, std::size_t free, std::string_view unit,
                  std::string_view remark = {});

struct Placement {
  std::optional<Entry> replaces;
  const Settings* settings = nullptr;  ///< The options of `put`. A copy has none, and is stored exactly as it is.
  bool first = true;                   ///< An option that names a sector is for the first of several files.
  std::optional<Entry> shares = {};    ///< The file is this one's blocks under a second name.
};

/// A file that was deleted, or that no entry leads to.
struct LostFile {
  enum class State : std::uint8_t { whole, partial, gone };

  Entry entry;
  State state = State::gone;
  File file;                    ///< As much as is left.
  std::vector<Address> blocks;  ///< Those that are still its own.
  Bytes record;                 ///< Its directory entry, as its volume would restore it.
  bool in_directory = false;    ///< `entry` says where that still stands.
};

/// Whether any of them is too long and too whole to be chance in raw data.
bool proves_file_system(const std::vector<LostFile>& files);
void report_destroyed_directory(Findings& findings);

/// What restoring one file must leave for the others: their blocks, and their scratched entries.
struct Spared {
  std::set<Address> blocks;
  std::set<std::pair<Address, std::size_t>> slots;
};

enum class Restored : std::uint8_t {
  done,
  taken,   ///< Another file has taken its blocks since it was found.
  unsafe,  ///< It would have to write to blocks that may be a loader's.
};

/// What to look for besides scratched entries, and what to take a file for whose type is erased.
struct LostSearch {
  bool orphans = false;
  FileType ordinary = FileType::prg;
};

class Volume {
 public:
  Volume() = default;
  Volume(const Volume&) = delete;
  Volume& operator=(const Volume&) = delete;
  virtual ~Volume() = default;

  virtual const VolumeKind& kind() const = 0;

  // Reading. `list` touches only the directory, so that a slow container decodes little.
  virtual Listing list() const = 0;
  virtual Content read(const Entry& entry) const = 0;
  virtual Screen screen(const Listing& listing, LetterCase letters) const;
  virtual std::shared_ptr<Volume> enter(const Entry& directory) const;
  /// The directory that takes new files, if this volume cannot itself.
  virtual std::optional<Entry> home() const { return std::nullopt; }
  /// False of a sub-directory that shares the disk's allocation map.
  virtual bool has_own_system() const { return true; }
  /// The sectors that an entry leads to; of a directory, those that it has for itself.
  virtual std::vector<Address> blocks_of(const Entry& /*entry*/) const { return {}; }
  /// Why the real machine could not start it, though it is meant to.
  virtual std::vector<std::string> obstacles() const { return {}; }
  /// Adds what `info` shows about the file system.
  virtual void describe_system(Value& /*facts*/) const {}

  /// Defaults for the options of a new volume that is to take a copy of this one.
  virtual std::map<std::string, std::string> likeness() const { return {}; }
  /// Nothing for a volume without a label of its own.
  virtual std::optional<Header> header() const { return std::nullopt; }

  // Writing. After an Error the volume may be half changed, and must not be saved.
  /// Makes a name one that a file, or a directory, can have here, and says what that costs.
  virtual Losses fit_name(Name& name, bool directory) const;
  /// Stores as much of a header as fits.
  virtual void take_header(const Header& /*wanted*/) {}
  /// The files that one that has been fitted is stored as.
  virtual std::vector<File> split(File file) const;
  /// Makes the file one that `add` takes, and says what that costs.
  virtual Losses fit(File& file) const;
  /// Returns any warnings.
  virtual Findings add(const File& file, const Placement& placement);
  virtual void remove(const std::vector<Entry>& entries);
  virtual void rename(const Entry& entry, const Name& name);
  virtual void change(const Settings& /*settings*/) {}
  virtual void change_entry(const Entry& /*entry*/, const Settings& /*settings*/) {}
  /// Marks one sector in the allocation map.
  virtual void mark(Address at, bool used);
  /// Whether a copy of another volume's directory can be made here.
  virtual bool takes_directory(const Entry& /*source*/) const { return false; }
  virtual void make_directory(const Name& name, const Settings& settings);
  /// Makes an empty directory like another volume's, for which `takes_directory` is true.
  virtual void copy_directory(const Entry& model);

  // Checking and rescue. All three take in the sub-directories.
  virtual std::optional<SectorMap> map() const { return std::nullopt; }
  virtual Findings check() const;
  virtual void repair(bool /*free_orphans*/) {}
  virtual std::vector<LostFile> lost_files(LostSearch /*search*/) const { return {}; }
  /// Changes nothing unless it is done.
  virtual Restored restore(const LostFile& lost, const Spared& spared);

 protected:
  [[noreturn]] void refuse(std::string_view job) const;
};

/// A volume without sectors, which is its own container.
class Archive : public Volume, public Storage {
 public:
  void describe(Value& /*facts*/) const override {}
  /// The fields of a header that says how to use what it wraps.
  virtual Value fields() const { return {}; }
  /// What it wraps, if that is one file: a cartridge's ROM, a tune's program.
  virtual std::optional<File> payload() const { return std::nullopt; }
};

/// A file system's row in the registry.
struct FileSystem {
  std::string_view name;
  bool (*fits)(const Drive& drive);
  /// Null if the disk does not hold this file system.
  std::shared_ptr<Volume> (*mount)(const std::shared_ptr<Disk>& disk);
  // The rest are null for a system that is only read.
  /// The disk that `new` should make. `drive` is the one that the container is for.
  DiskPlan (*plan)(const Drive& drive, const Settings& settings);
  /// Writes an empty file system. `master` is the user's system disk, if they gave one.
  void (*format)(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master);
  /// Gives a disk whose directory is destroyed an empty one, with every sector that holds data marked as used.
  /// Writes nowhere but to the system's own sectors. Returns false if the disk cannot be one of this system's.
  bool (*refound)(const std::shared_ptr<Disk>& disk);
};

}  // namespace shoebox
