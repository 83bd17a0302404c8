// What every kind of archive gives: its members, one after another, and only bytes that its checksums bear out.
#pragma once

#include "host/input.hpp"

namespace shoebox::host {

/// How much more may be unpacked from one host file, through all its layers.
class Budget {
 public:
  /// Real collections of near-empty disks pack a thousand to one.
  explicit Budget(const Input& input) : left_((std::uint64_t{1} << 30) + 4096 * input.size()) {}

  class Exceeded : public Error {
   public:
    using Error::Error;
  };
  void spend(std::uint64_t bytes);
  /// For a header of any kind, so that very many empty ones are not free.
  void spend_header() { spend(4096); }

 private:
  std::uint64_t left_;
};

struct Member {
  enum class Kind : std::uint8_t {
    file,
    folder,
    link,    ///< Another name for the member that `remark` has the path of.
    damage,  ///< A stretch of the archive that `remark` tells of. It has no path.
    doubt,   ///< The same, but it may touch any of the members that follow.
  };

  Kind kind = Kind::file;
  std::string path;        ///< UTF-8, as `tidy_path` gives it.
  std::uint64_t size = 0;  ///< As the archive states it; 0 if it does not.
  std::string remark;

  static Member damaged(std::string_view why) { return {Kind::damage, "", 0, std::string(why)}; }
};

class Unpacker {
 public:
  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  virtual std::optional<Member> next() = 0;
  /// The bytes of the member that `next` gave last. If this refuses, the next member can still be read.
  virtual Bytes read(const Member& member) = 0;
  /// True of a compressed file that is no tar: it has one member, which has no name of its own.
  virtual bool single() const { return false; }
  virtual bool must_unpack_to_skip() const { return false; }
};

/// An archive format's row.
struct Packing {
  std::string_view name;
  std::string_view extensions;  ///< Between spaces.
  bool (*recognise)(ByteView start);
  /// Refuses a format that is only named.
  std::unique_ptr<Unpacker> (*open)(const Input& input, Budget& budget);
};

/// Null if it is no archive.
const Packing* packing_of(const Input& input);
/// Whether a name has an archive's extension.
bool named_as_archive(std::string_view name);

/// With / between components, and none of them empty, "." or "..".
std::string tidy_path(std::string text);
/// The same from a name that may not be UTF-8. Such names come from the Amiga, Windows or old Unix.
std::string member_path(ByteView stored);
/// The member that a symbolic link leads to.
std::string link_path(const std::string& link, const std::string& text);
/// Refuses a member that is larger than any image.
void require_unpackable(std::uint64_t size, std::string_view name);

}  // namespace shoebox::host
