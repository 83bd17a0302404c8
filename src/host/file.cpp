#include "host/file.hpp"

#include "text/host_name.hpp"
#include "text/suggest.hpp"

namespace shoebox::host {
namespace {

bool means_absent(sys::Failure failure) {
  return failure == std::errc::no_such_file_or_directory || failure == std::errc::not_a_directory ||
         failure == std::errc::too_many_symbolic_link_levels || failure == std::errc::filename_too_long;
}

[[noreturn]] void refuse_missing(const std::string& path) {
  std::vector<std::string> names;
  static_cast<void>(sys::list_folder(parent_of(path), names));  // it is only for a hint
  std::sort(names.begin(), names.end());
  throw SystemError("there is no such file" + did_you_mean(base_name(path), names));
}

}  // namespace

void require(sys::Failure failure, std::string_view doing) {
  if (failure) throw SystemError(str("cannot {}: {}", doing, lower_case(failure.message())));
}

std::optional<FileInfo> file_info(const std::string& path) {
  FileInfo info;
  const sys::Failure failure = sys::info_of(path, info);
  if (means_absent(failure)) return std::nullopt;
  require(failure, "examine it");
  return info;
}

FileInfo file_info(const sys::File& file) {
  FileInfo info;
  require(file.info(info), "examine it");
  return info;
}

bool is_folder(const std::string& path) {
  const auto info = file_info(path);
  return info && info->kind == FileInfo::Kind::folder;
}

sys::File open_for_reading(const std::string& path) {
  sys::File file;
  const sys::Failure failure = file.open(path, sys::Access::read);
  if (failure == std::errc::no_such_file_or_directory) refuse_missing(path);
  require(failure, "open it");
  return file;
}

Bytes read_all(const sys::File& file, std::size_t limit) {
  const auto refuse_size = [&] { fail("the file is larger than the limit of {} MiB", limit >> 20); };
  const FileInfo info = file_info(file);
  if (info.kind == FileInfo::Kind::folder) fail("this is a folder, not a file");
  if (static_cast<std::uint64_t>(info.size) > limit) refuse_size();

  Bytes bytes(info.size + 1);  // the spare byte shows the end without growing
  std::size_t used = 0;
  for (std::size_t count = 0; used == 0 || used == bytes.size();) {
    if (used > limit) refuse_size();
    if (used > 0) bytes.resize(std::min(2 * used + 65536, limit + 1));
    require(file.read(std::span(bytes).subspan(used), count), "read it");
    if (count == 0) break;
    used += count;
  }

  if (static_cast<std::int64_t>(used) != info.size && info.kind == FileInfo::Kind::file &&
      file_info(file).size != info.size)
    throw SystemError("the file changed while it was read; try again");
  bytes.resize(used);
  return bytes;
}

Bytes read_file(const std::string& path) {
  return read_all(open_for_reading(path));
}

std::string real_path(const std::string& path) {
  std::string real;
  const sys::Failure failure = sys::real_path(path, real);
  if (failure == std::errc::no_such_file_or_directory) refuse_missing(path);
  require(failure, "follow the path");
  return real;
}

std::vector<std::string> folder_names(const std::string& path) {
  std::vector<std::string> names;
  require(sys::list_folder(path, names), "list the folder");
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace shoebox::host
