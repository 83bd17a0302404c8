// What walking through archives and following a path into one must agree on.
#pragma once

#include <unordered_set>

#include "host/packed.hpp"

namespace shoebox::host {

/// An archive's members under names that are unique, and within the limits on nesting and on unpacking.
class Members {
 public:
  /// `depth` is how many archives are around this one. `budget` is how many more bytes may be unpacked.
  Members(const Input& input, Packing packing, int depth, std::int64_t& budget);

  bool single() const { return unpacker_.single(); }
  /// How many archives are around the members.
  int depth() const { return depth_; }

  /// A single compressed file's member is named as that file without its last extension.
  std::optional<Unpacker::Member> next();
  Input read(const Unpacker::Member& member);

 private:
  void spend(std::int64_t bytes);

  const Input& input_;
  Unpacker unpacker_;
  int depth_;
  std::int64_t& budget_;
  std::unordered_set<std::size_t> seen_;  // hashes, since a zip may have a hundred thousand names
};

/// What an archive of this size may unpack to in all. Real collections of near-empty disks pack a thousand to one.
std::int64_t unpacking_budget(const Input& input);

}  // namespace shoebox::host
