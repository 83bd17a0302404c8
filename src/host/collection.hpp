// Every image under a folder or inside an archive, however deeply nested, and paths that lead to one.
#pragma once

#include "host/input.hpp"
#include "host/packed/unpacker.hpp"
#include "ops/medium.hpp"

namespace shoebox::host {

/// Something in a collection that is not read.
struct Trouble {
  enum class Kind : std::uint8_t {
    remark,   ///< Nothing is wrong, but it must not go unsaid.
    lasting,  ///< It should have been an archive or an image, but cannot be read.
    passing,  ///< The host failed or ran out of memory, so another try may succeed.
  };
  Kind kind;
  std::string path;
  std::string reason;
};
using TroubleSink = std::function<void(const Trouble&)>;

/// Runs `work`, and turns what one file's fault makes it throw into a Trouble. Returns whether there was none.
bool attempt(const std::string& path, const TroubleSink& sink, const std::function<void()>& work);

struct Visitor {
  /// A file that is no archive. `path` leads back to it; `name` is what it is called once unpacked.
  std::function<void(const std::string& path, const std::string& name, Bytes bytes)> file;
  TroubleSink trouble;
  /// Optional: whether a member is worth unpacking.
  std::function<bool(const std::string& path)> wants;
  /// Whether every file of an image that is several is wanted, and not just the first.
  bool every_part = false;
  /// Optional: whether to give up.
  std::function<bool()> stopped;
};

/// Visits a file, or whatever is inside it, reading each archive once.
void visit_input(Input input, const std::string& path, const Visitor& visitor);
/// Whether a host file is one of several that make an image. One that cannot be read goes by its name.
bool is_part_file(const std::string& path);
/// Of an image that is several host files, the first by name, which stands for all. Else the same path.
std::string first_part(const std::string& path);

/// Opens a host file and visits it, unless another part stands for it. Returns false if it cannot be opened, which is a
/// trouble only if it is named as an image or archive.
bool visit_file(const std::string& path, const Visitor& visitor);

using FoundFile = std::function<void(const std::string& path, const FileInfo& info)>;
/// Calls `found` for each plain file at or under `path`, in order. A folder that links lead to twice is walked once.
/// `unread` gets the host's own path of whatever cannot be examined or listed.
void walk_folder(const std::string& path, const FoundFile& found, const TroubleSink& unread);

/// The source of the file that `path` leads to, which is called `name` once unpacked.
Source source_at(const std::string& path, const std::string& name, const Services& services);

/// Opens a visited file as the format that was detected. Nothing if it is some other file; refuses one that is named as
/// an image but is none.
std::optional<Medium> open_if_image(const Source& source, Bytes bytes, const Format& format);

/// A path cut where it leaves the host's file system.
struct Location {
  std::string file;
  std::vector<std::string> rest;

  static Location of(const std::string& path);
};

/// What a path leads to: one image, or a folder or archive with any number of them.
class Target {
 public:
  /// `options` say what to read of an image. A collection of one image's several files is that image.
  explicit Target(const std::string& path, Settings options = {});

  bool is_collection() const { return !medium_; }
  /// A collection with exactly one image stands for that image.
  Medium medium();
  /// Calls `each` for every image of a collection.
  void for_each(const std::function<void(const std::string& path, const Medium&)>& each, const TroubleSink& trouble,
                const std::function<bool()>& stopped = nullptr);

  /// The wanted files that lie directly in a folder or an archive.
  static Siblings files(const std::string& path, const NameFilter& wanted);

 private:
  Target() = default;
  void open(const std::string& path);
  /// The path of a part of the only image in a collection, if that is several files.
  std::optional<std::string> only_set() const;
  /// The path up to the names that are left of it.
  std::string without(const std::vector<std::string>& rest) const;
  void descend(Input input, const std::vector<std::string>& rest, int depth, Budget& budget);

  std::string path_;
  Settings options_;
  std::optional<Medium> medium_;
  std::optional<Input> archive_;
  std::string archive_path_;
};

inline Medium open_medium(const std::string& path, Settings options = {}) {
  return Target(path, std::move(options)).medium();
}

}  // namespace shoebox::host
