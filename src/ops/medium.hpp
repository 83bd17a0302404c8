// An opened image: its format, its container, and the volume that commands work on.
#pragma once

#include "image/track_disk.hpp"
#include "ops/formats.hpp"

namespace shoebox {

class Medium {
 public:
  /// `format` skips detection.
  static Medium open(Blob bytes, Source source, const Format* format = nullptr);

  /// Goes into a sub-directory, by its typed name.
  void enter(const std::string& directory);
  /// What a name leads to: a sub-directory, or the image that a file holds, which can only be read.
  Medium inside(const std::string& name) const;
  /// The same image, in the directory that takes new files.
  Medium at_home() const;
  /// The same image and sub-directory, opened again from its bytes: to try an edit without risking this one.
  Medium reopened() const { return reopened(save()); }
  Medium reopened(Bytes bytes) const;

  const Format& format() const { return *format_; }
  const Source& source() const { return source_; }
  const std::vector<std::string>& folders() const { return folders_; }
  Storage& storage() const;
  /// Null unless it is a disk, or an archive.
  const std::shared_ptr<Disk>& disk() const { return disk_; }
  const std::shared_ptr<Archive>& archive() const { return archive_; }
  /// Refuses a medium that has no sectors.
  Disk& sectors() const;

  bool has_tracks() const { return disk_ && disk_->tracks() != nullptr; }
  const TrackDisk& tracks() const { return *sectors().tracks(); }
  /// The machine whose files it holds.
  const Machine& machine() const { return disk_ ? machine_for(disk_->geometry().drive().family) : *format_->machine; }

  bool has_volume() const { return volume_ != nullptr; }
  /// These refuse a disk without a known file system, and say what it seems to be.
  const std::shared_ptr<Volume>& volume() const;
  const std::shared_ptr<Volume>& root() const { return root_ ? root_ : volume(); }
  std::string_view filesystem() const { return volume_ ? volume_->kind().name : "none"; }
  /// The name of a system that the disk holds and Shoebox does not read; empty if there is none.
  std::string_view foreign_system() const;
  /// What a disk without a known file system seems to hold.
  std::string foreign_content() const;

  Bytes save() const { return storage().save(); }

 private:
  const Format* format_ = nullptr;
  Source source_;
  std::shared_ptr<Disk> disk_;
  std::shared_ptr<Archive> archive_;
  std::shared_ptr<Volume> root_;
  std::shared_ptr<Volume> volume_;
  std::vector<std::string> folders_;
};

struct Description {
  Value facts;
  Findings findings;
};

/// What `info` shows.
Description describe(const Medium& medium, bool with_tracks);

}  // namespace shoebox
