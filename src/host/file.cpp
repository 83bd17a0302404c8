#include "host/file.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <system_error>

#include "base/format.hpp"
#include "text/host_name.hpp"
#include "text/suggest.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

FileInfo info_of(const struct stat& status) {
  const auto nanoseconds = [](const timespec& time) { return std::int64_t{time.tv_sec} * 1000000000 + time.tv_nsec; };
  const auto kind = S_ISREG(status.st_mode)   ? FileInfo::Kind::file
                    : S_ISDIR(status.st_mode) ? FileInfo::Kind::folder
                                              : FileInfo::Kind::other;
  return {
      kind, status.st_size, nanoseconds(status.st_mtim), nanoseconds(status.st_ctim), {status.st_dev, status.st_ino}};
}

[[noreturn]] void refuse_size() {
  fail("the file is larger than the limit of {} MiB", max_image_size >> 20);
}

}  // namespace

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

void fail_system(std::string_view doing) {
  const int number = errno;
  fail("cannot {}: {}", doing, lower_case(std::generic_category().message(number)));
}

std::optional<FileInfo> file_info(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(info_of(status)) : std::nullopt;
}

FileInfo file_info(const Descriptor& file) {
  struct stat status{};
  if (fstat(file.get(), &status) != 0) fail_system("examine the file");
  return info_of(status);
}

bool same_file(const std::string& first, const std::string& second) {
  const auto one = file_info(first);
  const auto other = file_info(second);
  return one && other && one->identity == other->identity;
}

bool is_read_only(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && ((status.st_mode & 0222) == 0 || access(path.c_str(), W_OK) != 0);
}

Descriptor open_for_reading(const std::string& path) {
  Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file) return file;
  if (errno != ENOENT) fail_system("open it");
  const bool listable = access(parent_of(path).c_str(), R_OK) == 0;
  fail("there is no such file{}", listable ? did_you_mean(base_name(path), folder_names(parent_of(path))) : "");
}

Bytes read_all(const Descriptor& file) {
  const FileInfo info = file_info(file);
  if (info.kind == FileInfo::Kind::folder) fail("this is a folder, not a file");
  if (static_cast<std::uint64_t>(info.size) > max_image_size) refuse_size();
  Bytes bytes(info.size + 1);  // the spare byte shows the end without growing
  for (std::size_t used = 0;;) {
    if (used == bytes.size()) bytes.resize(std::min(2 * used + 65536, max_image_size + 1));
    const ssize_t count = read(file.get(), bytes.data() + used, bytes.size() - used);
    if (count < 0 && errno != EINTR) fail_system("read it");
    if (count > 0) used += count;
    if (used > max_image_size) refuse_size();
    if (count != 0) continue;
    bytes.resize(used);
    return bytes;
  }
}

Blob borrow_all(const Descriptor& file) {
#ifdef MADV_POPULATE_READ
  const auto size = static_cast<std::size_t>(file_info(file).size);
  void* const start = size <= max_image_size ? mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0) : MAP_FAILED;
  if (start != MAP_FAILED) {
    std::shared_ptr<void> mapping(start, [size](void* pages) { munmap(pages, size); });
    // Reading it in now turns a failing medium into an error, where a later page fault would kill the program.
    if (madvise(start, size, MADV_POPULATE_READ) == 0) return {{static_cast<const Byte*>(start), size}, mapping};
  }
#endif
  return read_all(file);
}

Bytes read_file(const std::string& path) {
  return read_all(open_for_reading(path));
}

Bytes read_start(const Descriptor& file, std::size_t count) {
  Bytes bytes(count);
  bytes.resize(std::max<ssize_t>(pread(file.get(), bytes.data(), count, 0), 0));
  return bytes;
}

bool write_all(int descriptor, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.clip(count);
  }
  return true;
}

std::string real_path(const std::string& path) {
  const std::unique_ptr<char, decltype(&std::free)> resolved(realpath(path.c_str(), nullptr), std::free);
  if (resolved) return resolved.get();
  open_for_reading(path);
  fail_system("follow the path");
}

std::string parent_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, std::max<std::size_t>(slash, 1));
}

std::string joined(const std::string& folder, std::string_view name) {
  return folder + (folder.empty() || folder.ends_with('/') ? "" : "/") + std::string(name);
}

std::vector<std::string> folder_names(const std::string& path) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  if (!folder) fail_system("list the folder");
  std::vector<std::string> names;
  while (const dirent* item = readdir(folder.get())) {
    const std::string_view name = item->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string readable_path(const std::string& path) {
  if (is_utf8(path)) return path;
  std::vector<std::string> parts = split(path, '/');
  for (std::string& part : parts) part = is_utf8(part) ? part : from_windows_1252(as_bytes(part));
  return (path.starts_with('/') ? "/" : "") + join(parts, "/");
}

}  // namespace shoebox::host
