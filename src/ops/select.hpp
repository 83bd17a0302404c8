// Finding entries by what the user typed.
#pragma once

#include <set>

#include "volume/volume.hpp"

namespace shoebox {

/// In listing order. The entries with exactly this name; else those that LOAD finds by it; else those that match it.
std::vector<Entry> matches(const Volume& volume, const Listing& listing, const std::string& pattern);

std::set<int> matching_indexes(const Volume& volume, const Listing& listing, const std::vector<std::string>& patterns);

// These refuse what matches nothing, and suggest a name.
/// The entry with exactly this name, else the first that matches.
Entry first_match(const Volume& volume, const Listing& listing, const std::string& pattern);
/// Every entry that any pattern matches; all of them if there is no pattern.
std::vector<Entry> select(const Volume& volume, const Listing& listing, const std::vector<std::string>& patterns);
Entry entry_at(const Listing& listing, std::int64_t index);

/// Entries as the user names them: by patterns, or by their place in the listing.
struct Choice {
  std::vector<std::string> patterns;
  std::optional<std::int64_t> index;

  bool empty() const { return patterns.empty() && !index; }
  std::vector<Entry> all(const Volume& volume) const;
  Entry first(const Volume& volume) const;
};

/// An entry, and the directories above it.
struct Node {
  std::shared_ptr<Volume> volume;
  Entry entry;
  std::vector<Name> folders;

  /// Its name after its directories.
  std::string path() const;
  /// Its file, with findings that name it by its path.
  Content read() const;
};

/// The entries, each directory followed by all that it holds. Adds what is wrong with those directories.
std::vector<Node> walk_tree(const std::shared_ptr<Volume>& volume, const std::vector<Entry>& entries,
                            Findings& findings);

}  // namespace shoebox
