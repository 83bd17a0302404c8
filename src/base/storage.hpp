#pragma once

#include "base/bytes.hpp"
#include "base/findings.hpp"
#include "base/loss.hpp"
#include "base/value.hpp"

namespace shoebox {

/// A stretch of a container that no edit of its files or sectors is about.
struct Piece {
  std::string what;
  ByteView bytes;            ///< Good until the container is changed.
  std::optional<int> track;  ///< If it is a whole stored track, which changes when one of its sectors does.
};

/// A host file, parsed: a disk container or an archive. It lives in memory, and gives its bytes back after edits.
class Storage {
 public:
  Storage() = default;
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;
  virtual ~Storage() = default;

  /// Without an edit, exactly the bytes that were opened.
  virtual Bytes save() const = 0;
  /// Adds what `info` shows.
  virtual void describe(Value& facts) const = 0;
  /// What is wrong with the container itself. Cheap: every command asks.
  virtual Findings findings() const { return {}; }
  /// What the container holds besides its sectors or files, which any other format leaves behind.
  virtual Losses extras() const { return {}; }
  /// What an edit must leave as it is, which the guard holds it to.
  virtual std::vector<Piece> pieces_to_keep() const { return {}; }
};

/// The finding for bytes after the end of a file's content, and the loss if they are more than padding.
void note_trailing_bytes(ByteView trailing, Findings& findings);
void lose_trailing_bytes(ByteView trailing, Losses& losses);

/// How well some bytes fit a format. Among equals, the file's extension decides.
enum class Match : std::uint8_t { none, size_only, structure, signature, size_and_structure, size_and_signature };

}  // namespace shoebox
