// Open files.
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include "base/format.hpp"
#include "host/posix/calls.hpp"

namespace shoebox::host::sys {
namespace {

constexpr int first_own_descriptor = 3;

FileInfo info_from(const struct stat& status) {
  const auto nanoseconds = [](const timespec& time) { return std::int64_t{time.tv_sec} * 1000000000 + time.tv_nsec; };
#ifdef __APPLE__
  const std::pair times(status.st_mtimespec, status.st_ctimespec);
#else
  const std::pair times(status.st_mtim, status.st_ctim);
#endif
  using Kind = FileInfo::Kind;
  const Kind kind = S_ISREG(status.st_mode)   ? Kind::file
                    : S_ISDIR(status.st_mode) ? Kind::folder
                    : S_ISBLK(status.st_mode) ? Kind::block_device
                                              : Kind::stream;
  return {kind,
          status.st_size,
          nanoseconds(times.first),
          nanoseconds(times.second),
          {status.st_dev, status.st_ino},
          status.st_nlink};
}

/// Whether a call that failed should be made again. A stream that the caller made non-blocking is waited for.
bool try_again(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted{descriptor, event, 0};
  return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

template <typename Read>
Failure fill(int descriptor, std::span<Byte> buffer, std::size_t& count, Read read_some) {
  for (count = 0; count < buffer.size();) {
    const ssize_t got = read_some(buffer.data() + count, buffer.size() - count);
    if (got == 0) break;
    if (got < 0 && !try_again(descriptor, POLLIN)) return last_failure();
    if (got > 0) count += got;
  }
  return {};
}

#ifdef __linux__
constexpr const char* acl_name = "system.posix_acl_access";

/// Asks for the size first, as the attribute calls want.
template <typename Get>
std::optional<std::string> sized_answer(Get get) {
  const ssize_t size = get(nullptr, 0);
  std::string answer(std::max<ssize_t>(size, 0), '\0');
  if (size < 0 || (size > 0 && get(answer.data(), answer.size()) != size)) return std::nullopt;
  return answer;
}

void copy_attributes(int from, int to, std::vector<std::string>& lost) {
  fremovexattr(to, acl_name);  // the one that the folder hands down
  const auto names = sized_answer([&](char* out, std::size_t size) { return flistxattr(from, out, size); });
  for (const std::string& name : split(names.value_or(""), '\0')) {
    const auto value =
        sized_answer([&](char* out, std::size_t size) { return fgetxattr(from, name.c_str(), out, size); });
    const bool kept = value && fsetxattr(to, name.c_str(), value->data(), value->size(), 0) == 0;
    // The system labels a new file by itself, and lets few users do so.
    if (!kept && !name.starts_with("security.")) lost.push_back(name == acl_name ? "ACL" : "attribute " + name);
  }
}
#else
void copy_attributes(int /*from*/, int /*to*/, std::vector<std::string>& /*lost*/) {}
#endif

}  // namespace

Failure write_all(int descriptor, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && !try_again(descriptor, POLLOUT)) return last_failure();
    if (count == 0) return std::make_error_code(std::errc::no_space_on_device);
    if (count > 0) bytes = bytes.clip(count);
  }
  return {};
}

Failure File::open(const std::string& path, Access access) {
  constexpr int exclusive = O_RDWR | O_CREAT | O_EXCL;
  constexpr std::array flags{O_RDONLY, O_RDWR, O_WRONLY, exclusive, exclusive, O_RDWR | O_CREAT, exclusive};
  const bool is_stream = access == Access::read || access == Access::write;
  const int inherited = is_stream ? descriptor_named(path, access == Access::read) : -1;
  int number = inherited;
  while (number < 0) {
    number = ::open(path.c_str(), flags.at(static_cast<std::size_t>(access)) | O_CLOEXEC | O_NOCTTY,
                    access == Access::create_private ? 0600 : 0666);
    if (number < 0 && errno != EINTR) return last_failure();
  }

  // With a standard stream closed, messages for it would otherwise land in this file.
  const int own =
      inherited < 0 && number >= first_own_descriptor ? number : fcntl(number, F_DUPFD_CLOEXEC, first_own_descriptor);
  const Failure failure = own < 0 ? last_failure() : Failure();
  if (own != number && inherited < 0) ::close(number);
  *this = File();
  handle_ = own;
  return failure;
}

Failure File::close() {
  if (handle_ == none) return {};
  return ::close(static_cast<int>(std::exchange(handle_, none))) == 0 || errno == EINTR ? Failure() : last_failure();
}

Failure File::info(FileInfo& info) const {
  struct stat status{};
  if (fstat(static_cast<int>(handle_), &status) != 0) return last_failure();
  info = info_from(status);
  return {};
}

Failure info_of(const std::string& path, FileInfo& info) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return last_failure();
  info = info_from(status);
  return {};
}

Failure File::read(std::span<Byte> buffer, std::size_t& count) const {
  const int descriptor = static_cast<int>(handle_);
  return fill(descriptor, buffer, count, [&](Byte* to, std::size_t size) { return ::read(descriptor, to, size); });
}

Failure File::read_at(std::uint64_t offset, std::span<Byte> buffer, std::size_t& count) const {
  const int descriptor = static_cast<int>(handle_);
  return fill(descriptor, buffer, count, [&](Byte* to, std::size_t size) {
    return pread(descriptor, to, size, static_cast<off_t>(offset + count));
  });
}

Failure File::write(ByteView bytes) const {
  return write_all(static_cast<int>(handle_), bytes);
}

Failure File::flush() const {
#ifdef F_FULLFSYNC
  if (fcntl(static_cast<int>(handle_), F_FULLFSYNC) == 0) return {};  // macOS's fsync stops at the drive's cache
#endif
  while (fsync(static_cast<int>(handle_)) != 0) {
    if (errno == EINVAL || errno == ENOTSUP) break;  // nothing there can be flushed
    if (errno != EINTR) return last_failure();
  }
  return {};
}

File::Locked File::lock(bool wait) const {
  while (flock(static_cast<int>(handle_), LOCK_EX | (wait ? 0 : LOCK_NB)) != 0) {
    if (errno != EINTR) return errno == EWOULDBLOCK ? Locked::busy : Locked::unsupported;
  }
  return Locked::yes;
}

std::vector<std::string> File::take_after(const File& model) const {
  const int own = static_cast<int>(handle_);
  struct stat wanted{};
  if (fstat(static_cast<int>(model.handle_), &wanted) != 0) return {"mode"};

  std::vector<std::string> lost;
  if (fchown(own, wanted.st_uid, wanted.st_gid) != 0) [[maybe_unused]]
    const int group_alone = fchown(own, -1, wanted.st_gid);
  copy_attributes(static_cast<int>(model.handle_), own, lost);
  fchmod(own, wanted.st_mode & 07777);

  // A FAT card refuses these calls, but gives every file the same values anyway.
  struct stat got{};
  if (fstat(own, &got) != 0 || got.st_mode != wanted.st_mode) lost.emplace_back("mode");
  if (got.st_uid != wanted.st_uid || got.st_gid != wanted.st_gid) lost.emplace_back("owner");
  return lost;
}

}  // namespace shoebox::host::sys
