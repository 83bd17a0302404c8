// Names in the file system.
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include "host/posix/calls.hpp"

namespace shoebox::host::sys {

int descriptor_named(const std::string& path, bool for_reading) {
  if (path == "-") return for_reading ? STDIN_FILENO : STDOUT_FILENO;
  if (path == "/dev/stdin") return STDIN_FILENO;
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    int number = -1;
    const char* const end = path.data() + path.size();
    if (path.starts_with(folder) && std::from_chars(path.data() + folder.size(), end, number).ptr == end) return number;
  }
  return -1;
}

bool names_open_stream(const std::string& path) {
  return descriptor_named(path, false) >= 0;
}

bool replaces_open_files() {
  return true;
}

bool is_read_only(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && ((status.st_mode & 0222) == 0 || access(path.c_str(), W_OK) != 0);
}

Failure list_folder(const std::string& path, std::vector<std::string>& names) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  if (!folder) return last_failure();
  for (;;) {
    errno = 0;  // only this tells an error from the end
    const dirent* const item = readdir(folder.get());
    if (item == nullptr) return errno == 0 ? Failure() : last_failure();
    const std::string_view name = item->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
}

Failure make_folder(const std::string& path) {
  return checked(mkdir(path.c_str(), 0777));
}

Failure remove(const std::string& path) {
  return checked(std::remove(path.c_str()));
}

Failure rename(const std::string& from, const std::string& to, const std::function<bool()>& /*is_still_wanted*/) {
  return checked(std::rename(from.c_str(), to.c_str()));
}

Failure link(const std::string& existing, const std::string& name) {
  return checked(linkat(AT_FDCWD, existing.c_str(), AT_FDCWD, name.c_str(), 0));
}

Failure link_program(const std::string& program, const std::string& name) {
  unlink(name.c_str());
  return checked(symlink(program.c_str(), name.c_str()));
}

std::string own_program() {
  for (const char* link : {"/proc/self/exe", "/proc/curproc/file"}) {
    if (const auto path = link_text(link)) return *path;
  }
  // Shells say here what they have started.
  std::string path;
  return real_path(environment("_"), path) ? "" : path;
}

Failure rename_to_new(const std::string& from, const std::string& to) {
#ifdef RENAME_NOREPLACE
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return {};
  if (errno == EEXIST) return last_failure();
#endif
  const Failure linked = link(from, to);
  if (!linked) unlink(from.c_str());
  if (!linked || linked == std::errc::file_exists) return linked;

  // Without either call, an empty file reserves the name.
  if (const Failure taken = File().open(to, Access::create)) return taken;
  const Failure renamed = rename(from, to);
  if (renamed) unlink(to.c_str());
  return renamed;
}

Failure flush_folder(const std::string& path) {
  File folder;
  const Failure closed = folder.open(path, Access::read);
  if (closed) return closed == std::errc::permission_denied ? Failure() : closed;  // a drop box cannot be opened
  return folder.flush();
}

Failure real_path(const std::string& path, std::string& real) {
  const std::unique_ptr<char, decltype(&std::free)> resolved(realpath(path.c_str(), nullptr), std::free);
  if (!resolved) return last_failure();
  real = resolved.get();
  return {};
}

std::optional<std::string> link_text(const std::string& path) {
  std::array<char, 4096> buffer{};
  const ssize_t size = readlink(path.c_str(), buffer.data(), buffer.size());
  return size > 0 ? std::optional(std::string(buffer.data(), size)) : std::nullopt;
}

std::size_t root_size(std::string_view path) {
  return path.starts_with('/') ? 1 : 0;
}

std::string with_slashes(std::string path) {
  return path;
}

std::string native_path(const std::string& path) {
  return root_size(path) > 0 ? path : "./" + path;
}

std::string_view program_suffix() {
  return "";
}

}  // namespace shoebox::host::sys
