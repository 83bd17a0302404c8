#include "host/safe_write.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "base/format.hpp"
#include "text/host_name.hpp"

namespace shoebox::host {
namespace {

/// A whole, flushed file that is removed again unless it has been renamed.
class Temporary {
 public:
  Temporary(const std::string& target, std::string_view tag)
      : path_(joined(parent_of(target), str(".{}.shoebox-{}", base_name(target).substr(0, 200), tag))) {}
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary() {
    if (file_) unlink(path_.c_str());
  }

  /// `model` is the file whose mode and owner it takes.
  void fill(ByteView bytes, const Descriptor* model, const WriteObserver& observer) {
    if (observer) observer(WriteStep::create);
    unlink(path_.c_str());  // what a killed command left
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, model != nullptr ? 0600 : 0666));
    if (!file_) fail_system(str("write in the folder {}", parent_of(path_)));
    if (observer) observer(WriteStep::write);
    if (!write_all(file_.get(), bytes))
      fail_system(str("write its {}, so nothing was changed", counted(bytes.size(), "byte")));
    if (model != nullptr) take_after(*model);
    if (observer) observer(WriteStep::flush);
    if (fsync(file_.get()) != 0 && errno != EINVAL) fail_system("flush it to the disk, so nothing was changed");
    if (observer) observer(WriteStep::rename);
  }

  void rename_to(const std::string& target) {
    if (std::rename(path_.c_str(), target.c_str()) != 0)
      fail_system("put the new file in place, so nothing was changed");
    file_ = Descriptor();
  }

  /// Returns false if the name is taken. A link, unlike a rename, never replaces anything.
  bool publish_as(const std::string& target) {
    if (link(path_.c_str(), target.c_str()) == 0) return true;
    struct stat status{};
    if (errno == EEXIST || lstat(target.c_str(), &status) == 0) return false;
    rename_to(target);  // a file system without links
    return true;
  }

 private:
  /// Both may fail where the file system or the user cannot have them, and the data matters more.
  void take_after(const Descriptor& model) const {
    struct stat status{};
    if (fstat(model.get(), &status) != 0) return;
    [[maybe_unused]] const bool owned =
        fchown(file_.get(), status.st_uid, status.st_gid) == 0 || fchown(file_.get(), -1, status.st_gid) == 0;
    fchmod(file_.get(), status.st_mode & 07777);
  }

  std::string path_;
  Descriptor file_;
};

void wait_for_lock(const Descriptor& file) {
  while (flock(file.get(), LOCK_EX) != 0) {
    if (errno == ENOLCK || errno == EOPNOTSUPP || errno == EBADF) return;  // a network drive without locks
    if (errno != EINTR) fail_system("lock it");
  }
}

[[noreturn]] void refuse_existing() {
  fail("the file exists already; --force replaces it");
}

/// Where a link that leads nowhere yet would make its file.
std::string link_target(std::string path) {
  std::array<char, 4096> buffer{};
  for (int depth = 0; depth < 40; ++depth) {
    const ssize_t size = readlink(path.c_str(), buffer.data(), buffer.size());
    if (size <= 0) break;
    const std::string target(buffer.data(), size);
    path = target.starts_with('/') ? target : joined(parent_of(path), target);
  }
  return path;
}

}  // namespace

LockedFile::LockedFile(const std::string& path) : path_(real_path(path)) {
  // The edit that held the lock has renamed another file into place, so the lock must then be taken on that one.
  for (;;) {
    const auto before = file_info(path_);
    if (before && before->kind != FileInfo::Kind::file) fail("this is not a plain file, so it cannot be edited");
    file_ = open_for_reading(path_);
    wait_for_lock(file_);
    const auto now = file_info(path_);
    if (now && now->identity == file_info(file_).identity) return;
  }
}

void LockedFile::require_writable() const {
  if (is_read_only(path_)) fail("the file is read-only; work on a copy, or allow writing with chmod u+w");
}

void LockedFile::replace(ByteView bytes, const WriteObserver& observer) const {
  require_writable();
  Temporary temporary(path_, "tmp");  // under the lock one name serves, so leftovers never pile up
  temporary.fill(bytes, &file_, observer);
  temporary.rename_to(path_);
}

std::string LockedFile::back_up(ByteView bytes) const {
  Temporary temporary(path_, "tmp");
  temporary.fill(bytes, &file_, nullptr);
  for (int number = 1;; ++number) {
    std::string backup = number == 1 ? path_ + ".bak" : str("{}.{}.bak", path_, number);
    if (temporary.publish_as(backup)) return backup;
  }
}

Descriptor lock_or_create(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!file) fail_system("open it for writing");
  wait_for_lock(file);
  return file;
}

void require_absent(const std::string& path, bool force) {
  const auto info = path == "-" ? std::nullopt : file_info(path);
  if (info && info->kind == FileInfo::Kind::folder) fail("this is a folder; name a file");
  if (info && info->kind == FileInfo::Kind::file && !force) refuse_existing();
}

void write_new_file(const std::string& path, ByteView bytes, bool force) {
  require_absent(path, force);
  const auto info = file_info(path);
  if (path == "-" || (info && info->kind == FileInfo::Kind::other)) {  // a pipe or a device has nothing to keep
    const Descriptor stream(path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!stream || (!write_all(stream.get(), bytes) && errno != EPIPE)) fail_system("write it");
    return;
  }
  if (!info) {
    const std::string target = link_target(path);
    Temporary temporary(target, std::to_string(getpid()));
    temporary.fill(bytes, nullptr, nullptr);
    if (temporary.publish_as(target)) return;
    if (!force) refuse_existing();
  }
  LockedFile(path).replace(bytes);
}

}  // namespace shoebox::host
