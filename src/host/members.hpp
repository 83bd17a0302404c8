// What walking through archives and following a path into one must agree on.
#pragma once

#include <unordered_set>

#include "host/packed/unpacker.hpp"

namespace shoebox::host {

inline constexpr int deepest_nesting = 8;

/// An archive's members, but for its folders, under names that are unique and within the limits.
class Members {
 public:
  /// `depth` is how many archives are around this one.
  Members(const Input& input, const Packing& packing, int depth, Budget& budget);

  bool single() const { return unpacker_->single(); }
  /// How many archives are around the members.
  int depth() const { return depth_; }

  /// A single compressed file's member is named as that file without its last extension.
  std::optional<Member> next();
  Input read(const Member& member) { return {member.path, unpacker_->read(member)}; }

 private:
  void make_unique(std::string& path);

  std::string name_;
  int depth_;
  Budget& budget_;
  std::unique_ptr<Unpacker> unpacker_;
  std::unordered_set<std::size_t> seen_;  // hashes, since a zip may have a hundred thousand names
};

}  // namespace shoebox::host
