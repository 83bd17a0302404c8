// Shoebox's public API: open, list, read, write, check and convert. docs/library.md is its manual.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shoebox/types.hpp"

namespace shoebox {

/// Options by their names on the command line, without the dashes: {{"label", "games"}, {"replace", "true"}}.
using Options = std::map<std::string, std::string>;

struct DirectoryEntry {
  int index = 0;     ///< From 1, in listing order.
  std::string name;  ///< As text that reads back to `name_bytes`.
  Bytes name_bytes;
  std::string type;  ///< "prg", "seq", "basic" and so on.
  int blocks = 0;
  bool locked = false;
  bool is_directory = false;
};

struct DirectoryListing {
  std::string label;
  std::optional<int> blocks_free;
  std::vector<DirectoryEntry> entries;
  std::vector<Finding> findings;
};

/// Bytes, and whatever damage or loss was met on the way to them.
struct Data {
  Bytes bytes;
  std::vector<Finding> findings;
};

/// An image in memory. Every call either succeeds whole, or throws Error and changes nothing.
/// Copies are independent; one Image must not be used by two threads at once.
class Image {
 public:
  /// The path may run on into archives and sub-directories: "set.zip/work.d81/tools".
  static Image open(const std::string& path);
  /// Content decides the format; `name` only breaks ties.
  static Image from_bytes(Bytes bytes, const std::string& name = "");
  /// An empty image, with the options of `shoebox new`.
  static Image create(const std::string& format, const Options& options = {});
  /// Opens a file, lets `change` edit it and saves it, all under the lock that the program takes too.
  static void edit(const std::string& path, const std::function<void(Image&)>& change);

  Image(const Image& other);
  Image& operator=(const Image& other);
  ~Image();

  std::string format() const;
  std::string filesystem() const;

  DirectoryListing list() const;
  /// The file with this name, or the first that matches it as a pattern.
  Data read(const std::string& name) const;
  Data read(int index) const;

  /// Adds a file as `shoebox put` adds a host file of that name. Returns any warnings.
  std::vector<Finding> put(const std::string& host_name, Bytes bytes, const Options& options = {});
  /// Takes the option "force".
  void remove(const std::string& pattern, const Options& options = {});
  void rename(const std::string& old_name, const std::string& new_name);
  /// The keys of `shoebox set`: for the image itself, or for the named file.
  void set(const Options& fields);
  void set(const std::string& name, const Options& fields);

  std::vector<Finding> check() const;
  /// Takes the option "free-orphans". Returns the findings that remain.
  std::vector<Finding> repair(const Options& options = {});

  /// With the options of `shoebox convert`. Refuses any loss unless "allow-loss" is "true".
  Data convert(const std::string& format, const Options& options = {}) const;

  /// Without an edit, exactly the bytes that were opened.
  Bytes bytes() const;
  /// Writes a file whole or not at all. One that exists is refused unless "force" is "true".
  void save(const std::string& path, const Options& options = {}) const;

 private:
  struct State;
  explicit Image(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace shoebox
