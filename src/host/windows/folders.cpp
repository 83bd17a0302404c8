// Names in the file system.
#include <memory>

#include "host/windows/calls.hpp"
#include "text/unicode.hpp"

namespace shoebox::host::sys {
namespace {

bool has_attribute(const std::string& path, DWORD attribute) {
  const DWORD all = GetFileAttributesW(wide_path(path).c_str());
  return all != INVALID_FILE_ATTRIBUTES && (all & attribute) != 0;
}

/// The question is asked while no writer has the file, since one could still save and close it before the move.
DWORD objection(const std::string& target, const std::function<bool()>& is_still_wanted) {
  const Probe without_writers(target, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE);
  if (without_writers.code() == ERROR_SHARING_VIOLATION) return ERROR_SHARING_VIOLATION;
  return is_still_wanted() ? ERROR_SUCCESS : ERROR_CANCELLED;
}

Failure move_file(const std::string& from, const std::string& to, DWORD flags,
                  const std::function<bool()>& is_still_wanted) {
  if (const Failure failure = check_new_name(to)) return failure;
  const std::wstring source = wide_path(from);
  const std::wstring target = wide_path(to);
  const auto move = [&] {
    if (const DWORD code = is_still_wanted ? objection(to, is_still_wanted) : ERROR_SUCCESS) {
      SetLastError(code);
      return false;
    }
    return MoveFileExW(source.c_str(), target.c_str(), flags | MOVEFILE_WRITE_THROUGH) != FALSE;
  };
  const DWORD code = patiently(move, std::chrono::seconds(3));

  // A target that is open is reported as if it were protected.
  const bool is_open = code == ERROR_ACCESS_DENIED && Probe(to, DELETE, 0).code() == ERROR_SHARING_VIOLATION;
  return failure_of(is_open ? ERROR_SHARING_VIOLATION : code);
}

}  // namespace

bool replaces_open_files() {
  return false;
}

bool is_read_only(const std::string& path) {
  if (has_attribute(path, FILE_ATTRIBUTE_READONLY)) return true;
  DWORD code = ERROR_SUCCESS;
  patiently([&] {
    code = Probe(path, FILE_WRITE_DATA).code();
    SetLastError(code);
    return code != ERROR_ACCESS_DENIED;
  });
  return code == ERROR_ACCESS_DENIED || code == ERROR_WRITE_PROTECT;
}

Failure list_folder(const std::string& path, std::vector<std::string>& names) {
  std::wstring pattern = wide_path(path);
  pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
  WIN32_FIND_DATAW item{};
  HANDLE first = FindFirstFileExW(pattern.c_str(), FindExInfoBasic, &item, FindExSearchNameMatch, nullptr,
                                  FIND_FIRST_EX_LARGE_FETCH);
  if (first == INVALID_HANDLE_VALUE)
    return GetLastError() == ERROR_FILE_NOT_FOUND ? Failure() : last_failure();  // an empty root

  const std::unique_ptr<void, decltype(&FindClose)> search(first, FindClose);
  do {
    const std::wstring_view name = item.cFileName;
    if (name != L"." && name != L"..") names.push_back(from_wide(name));
  } while (FindNextFileW(first, &item) != FALSE);
  return GetLastError() == ERROR_NO_MORE_FILES ? Failure() : last_failure();
}

Failure make_folder(const std::string& path) {
  const Failure refused = check_new_name(path);
  return refused ? refused : checked(CreateDirectoryW(wide_path(path).c_str(), nullptr));
}

Failure remove(const std::string& path) {
  const auto call = has_attribute(path, FILE_ATTRIBUTE_DIRECTORY) ? RemoveDirectoryW : DeleteFileW;
  return failure_of(patiently([&] { return call(wide_path(path).c_str()) != FALSE; }));
}

Failure rename(const std::string& from, const std::string& to, const std::function<bool()>& is_still_wanted) {
  return move_file(from, to, MOVEFILE_REPLACE_EXISTING, is_still_wanted);
}

Failure rename_to_new(const std::string& from, const std::string& to) {
  return move_file(from, to, 0, nullptr);
}

/// A second name of a file that another program has open could not be removed again.
Failure link(const std::string& existing, const std::string& name) {
  if (const DWORD code = Probe(existing, DELETE).code()) return failure_of(code);
  return checked(CreateHardLinkW(wide_path(name).c_str(), wide_path(existing).c_str(), nullptr));
}

/// A symbolic link needs a privilege, and a hard one the same drive.
Failure link_program(const std::string& program, const std::string& name) {
  const std::wstring source = wide_path(program);
  const std::wstring target = wide_path(name);
  DeleteFileW(target.c_str());
  if (CreateHardLinkW(target.c_str(), source.c_str(), nullptr) != FALSE) return {};
  return checked(CopyFileW(source.c_str(), target.c_str(), TRUE));
}

/// A rename is written through already.
Failure flush_folder(const std::string& /*path*/) {
  return {};
}

Failure real_path(const std::string& path, std::string& real) {
  FileInfo info;
  if (const Failure failure = info_of(path, info)) return failure;
  // Some RAM disks and network drives have no final paths, and no links either.
  const std::wstring found = final_path(Probe(path).handle());
  real = with_slashes(from_wide(found.empty() ? wide_path(path) : found));
  return {};
}

std::optional<std::string> link_text(const std::string& path) {
  WIN32_FIND_DATAW item{};
  HANDLE search = has_attribute(path, FILE_ATTRIBUTE_REPARSE_POINT) ? FindFirstFileW(wide_path(path).c_str(), &item)
                                                                    : INVALID_HANDLE_VALUE;
  if (search == INVALID_HANDLE_VALUE) return std::nullopt;
  FindClose(search);

  std::string real;
  return item.dwReserved0 == IO_REPARSE_TAG_SYMLINK && !real_path(path, real) ? std::optional(real) : std::nullopt;
}

}  // namespace shoebox::host::sys
