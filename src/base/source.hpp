#pragma once

#include <map>
#include <memory>
#include <optional>

#include "base/bytes.hpp"
#include "base/services.hpp"
#include "base/settings.hpp"

namespace shoebox {

/// Reads a file when it is needed. Safe to call from any thread.
using Loader = std::function<Bytes()>;
using Siblings = std::map<std::string, Loader>;
using NameFilter = std::function<bool(std::string_view name)>;

/// A file that is too large to hold whole.
struct LargeFile {
  std::uint64_t size = 0;
  /// As many of the bytes as there are. Safe to call from any thread.
  std::function<Bytes(std::uint64_t offset, std::size_t count)> read;

  static LargeFile of(Bytes bytes) {
    const auto kept = std::make_shared<const Bytes>(std::move(bytes));
    return {kept->size(), [kept](std::uint64_t offset, std::size_t count) {
              return ByteView(*kept).clip(std::min<std::uint64_t>(offset, kept->size()), count).bytes();
            }};
  }
};

/// Where some bytes came from, for the formats that need more than the bytes.
struct Source {
  std::string name;
  Services services;
  /// The wanted ones of the files in its folder, on the host or in an archive, for an image that is several files.
  std::function<Siblings(const NameFilter& wanted)> siblings = [](const NameFilter&) { return Siblings(); };
  /// The whole file, for a format that is streamed and has been given only its start.
  std::optional<LargeFile> whole = {};
  /// What to read of an image that holds more than one thing, such as `side`.
  Settings options = {};
};

}  // namespace shoebox
