// The base of the archives that hold whole Commodore files, one after another: Lynx, ARK and LBR.
#pragma once

#include "machine/commodore/screen.hpp"
#include "volume/volume.hpp"

namespace shoebox {

struct Member {
  File file;
  std::size_t missing = 0;  ///< Bytes that the archive ends before.
};

struct Members {
  std::vector<Member> members;
  Bytes trailing;  ///< What follows the last file's last block.

  /// Takes a file's bytes from the front of `rest`, and passes over `room` of them.
  void take(File file, std::size_t size, std::size_t room, ByteView& rest);
};

class FileList : public Archive {
 public:
  FileList(const VolumeKind& kind, Bytes file, Members members)
      : bytes_(std::move(file)), held_(std::move(members)), kind_(kind) {}

  const VolumeKind& kind() const override { return kind_; }
  Bytes save() const override { return bytes_; }
  Findings findings() const override;
  Losses extras() const override;
  Listing list() const override;
  Content read(const Entry& entry) const override;
  Screen screen(const Listing& listing, LetterCase letters) const override {
    return commodore_screen(listing, letters);
  }

 protected:
  Bytes bytes_;
  Members held_;

 private:
  const VolumeKind& kind_;
};

/// The lines of a directory that BASIC printed.
class TextDirectory {
 public:
  explicit TextDirectory(ByteView text) : rest_(text) {}

  /// Each gives nothing, and does not move on, if the next line is no such thing.
  std::optional<ByteView> line(std::size_t longest);
  std::optional<std::size_t> number();
  std::optional<FileType> type();
  ByteView rest() const { return rest_; }

 private:
  ByteView rest_;
};

/// The bytes in a chain of `blocks`, whose last has this second link byte.
inline std::size_t chain_size(std::size_t blocks, std::size_t last_byte) {
  return blocks == 0 ? 0 : (blocks - 1) * 254 + std::max<std::size_t>(last_byte, 1) - 1;
}

}  // namespace shoebox
