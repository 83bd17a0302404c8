// Open files.
#include "host/windows/calls.hpp"

namespace shoebox::host::sys {
namespace {

constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
constexpr DWORD read_and_write = GENERIC_READ | GENERIC_WRITE;
constexpr std::size_t largest_transfer = 1 << 24;  // some network drives refuse much more

struct Opening {
  DWORD access;
  DWORD sharing;
  DWORD disposition;
  DWORD flags;
};

/// In the order of `Access`. Backup semantics let a folder be opened, and so be named as one.
constexpr std::array<Opening, 7> openings{{
    {GENERIC_READ, share_all, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS},
    {read_and_write, share_all, OPEN_EXISTING, 0},
    {GENERIC_WRITE, share_all, OPEN_EXISTING, 0},
    {read_and_write, share_all, CREATE_NEW, 0},
    {read_and_write, 0, CREATE_NEW, 0},
    {read_and_write, share_all, OPEN_ALWAYS, 0},
    {read_and_write | DELETE, 0, OPEN_ALWAYS, FILE_FLAG_DELETE_ON_CLOSE | FILE_ATTRIBUTE_HIDDEN},
}};

HANDLE handle_of(std::intptr_t number) {
  return reinterpret_cast<HANDLE>(number);  // NOLINT(performance-no-int-to-ptr): a handle is no address
}

std::int64_t nanoseconds(std::int64_t ticks) {
  constexpr std::int64_t ticks_in_1970 = 116444736000000000;
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(ticks - ticks_in_1970) * 100);  // 1601 wraps round
}

Failure info_from(HANDLE handle, FileInfo& info) {
  info = {};
  if (GetFileType(handle) != FILE_TYPE_DISK) return {};
  BY_HANDLE_FILE_INFORMATION file{};
  if (GetFileInformationByHandle(handle, &file) == FALSE) {
    info.kind = FileInfo::Kind::block_device;
    return GetLastError() == ERROR_INVALID_FUNCTION || GetLastError() == ERROR_INVALID_PARAMETER ? Failure()
                                                                                                 : last_failure();
  }

  const auto joined = [](DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; };
  info.kind = (file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileInfo::Kind::folder : FileInfo::Kind::file;
  info.size = static_cast<std::int64_t>(joined(file.nFileSizeHigh, file.nFileSizeLow));
  info.modified_ns = nanoseconds(
      static_cast<std::int64_t>(joined(file.ftLastWriteTime.dwHighDateTime, file.ftLastWriteTime.dwLowDateTime)));
  info.links = file.nNumberOfLinks;
  if (FILE_BASIC_INFO times{}; GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times) != FALSE)
    info.changed_ns = nanoseconds(times.ChangeTime.QuadPart);

  // Some network drives give every file the same number.
  const std::uint64_t number = joined(file.nFileIndexHigh, file.nFileIndexLow);
  info.identity = {file.dwVolumeSerialNumber,
                   number != 0 && number != UINT64_MAX ? number : std::hash<std::wstring>()(final_path(handle))};
  return {};
}

/// Without an offset, it reads on from where it is.
Failure fill(HANDLE handle, std::optional<std::uint64_t> offset, std::span<Byte> buffer, std::size_t& count) {
  for (count = 0; count < buffer.size();) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset.value_or(0) + count);
    place.OffsetHigh = static_cast<DWORD>((offset.value_or(0) + count) >> 32);
    DWORD got = 0;
    const auto wanted = static_cast<DWORD>(std::min(buffer.size() - count, largest_transfer));
    if (ReadFile(handle, buffer.data() + count, wanted, &got, offset ? &place : nullptr) == FALSE)
      return GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE ? Failure() : last_failure();
    // In a pipe, nothing may be just an empty write. Its end is the error above, unless it is none of Windows's own.
    if (got == 0 && (GetFileType(handle) != FILE_TYPE_PIPE ||
                     PeekNamedPipe(handle, nullptr, 0, nullptr, nullptr, nullptr) == FALSE))
      break;
    count += got;
  }
  return {};
}

/// Empty where there are none, as on FAT.
Bytes permissions_of(HANDLE handle) {
  DWORD size = 0;
  GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  Bytes descriptor(size);
  return GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, descriptor.data(), size, &size) != FALSE
             ? descriptor
             : Bytes();
}

bool copy_permissions(HANDLE from, HANDLE to) {
  Bytes wanted = permissions_of(from);
  if (wanted.empty() || wanted == permissions_of(to)) return true;

  // Asked for only now, since a share may grant writing but not this.
  HANDLE privileged = ReOpenFile(to, WRITE_DAC, share_all, 0);
  if (privileged == INVALID_HANDLE_VALUE) return false;
  const bool done = SetKernelObjectSecurity(privileged, DACL_SECURITY_INFORMATION, wanted.data()) != FALSE;
  CloseHandle(privileged);
  return done;
}

bool copy_attributes(HANDLE from, HANDLE to) {
  constexpr DWORD kept = FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
  FILE_BASIC_INFO model{};
  if (GetFileInformationByHandleEx(from, FileBasicInfo, &model, sizeof model) == FALSE) return false;

  FILE_BASIC_INFO wanted{};  // a time of 0 stays as it is
  wanted.CreationTime = model.CreationTime;
  wanted.FileAttributes = (model.FileAttributes & kept) | FILE_ATTRIBUTE_ARCHIVE;
  return SetFileInformationByHandle(to, FileBasicInfo, &wanted, sizeof wanted) != FALSE;
}

bool is_encrypted(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION file{};
  return GetFileInformationByHandle(handle, &file) != FALSE && (file.dwFileAttributes & FILE_ATTRIBUTE_ENCRYPTED) != 0;
}

bool has_other_streams(HANDLE handle) {
  std::array<FILE_STREAM_INFO, 64> streams{};
  if (GetFileInformationByHandleEx(handle, FileStreamInfo, streams.data(), sizeof streams) == FALSE)
    return GetLastError() == ERROR_MORE_DATA;
  return streams[0].NextEntryOffset != 0;
}

}  // namespace

Probe::Probe(const std::string& path, DWORD access, DWORD sharing)
    : handle_(CreateFileW(wide_path(path).c_str(), access, sharing, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS,
                          nullptr)),
      code_(handle_ == INVALID_HANDLE_VALUE ? GetLastError() : ERROR_SUCCESS) {}

Probe::~Probe() {
  if (handle_ != INVALID_HANDLE_VALUE) CloseHandle(handle_);
}

std::wstring final_path(HANDLE handle) {
  return sized_answer([&](wchar_t* text, DWORD size) { return GetFinalPathNameByHandleW(handle, text, size, 0); });
}

Failure write_all(HANDLE handle, ByteView bytes) {
  while (!bytes.empty()) {
    DWORD count = 0;
    if (WriteFile(handle, bytes.data(), static_cast<DWORD>(std::min(bytes.size(), largest_transfer)), &count,
                  nullptr) == FALSE)
      return last_failure();
    if (count == 0) return std::make_error_code(std::errc::no_space_on_device);
    bytes = bytes.clip(count);
  }
  return {};
}

Failure File::open(const std::string& path, Access access) {
  const Opening& how = openings.at(static_cast<std::size_t>(access));
  HANDLE handle = INVALID_HANDLE_VALUE;
  Failure failure = how.disposition != OPEN_EXISTING ? check_new_name(path) : Failure();

  if (names_open_stream(path) && (access == Access::read || access == Access::write)) {
    failure =
        checked(DuplicateHandle(GetCurrentProcess(), standard_handle(access == Access::read ? Stream::in : Stream::out),
                                GetCurrentProcess(), &handle, 0, FALSE, DUPLICATE_SAME_ACCESS));
  } else if (!failure) {
    const std::wstring name = wide_path(path);
    failure = failure_of(patiently([&] {
      handle = CreateFileW(name.c_str(), how.access, how.sharing, nullptr, how.disposition, how.flags, nullptr);
      return handle != INVALID_HANDLE_VALUE;
    }));
  }
  if (failure == std::errc::permission_denied && how.disposition == CREATE_NEW && Probe(path).code() == ERROR_SUCCESS)
    return std::make_error_code(std::errc::file_exists);  // a folder
  if (failure) return failure;

  *this = File();
  handle_ = reinterpret_cast<std::intptr_t>(handle);
  return {};
}

Failure File::close() {
  return handle_ == none ? Failure() : checked(CloseHandle(handle_of(std::exchange(handle_, none))));
}

Failure File::info(FileInfo& info) const {
  return info_from(handle_of(handle_), info);
}

Failure info_of(const std::string& path, FileInfo& info) {
  std::optional<Probe> probe;
  const DWORD code = patiently([&] {
    SetLastError(probe.emplace(path).code());
    return probe->code() == ERROR_SUCCESS;
  });
  return code != ERROR_SUCCESS ? failure_of(code) : info_from(probe->handle(), info);
}

Failure File::read(std::span<Byte> buffer, std::size_t& count) const {
  return fill(handle_of(handle_), std::nullopt, buffer, count);
}

Failure File::read_at(std::uint64_t offset, std::span<Byte> buffer, std::size_t& count) const {
  return fill(handle_of(handle_), offset, buffer, count);
}

Failure File::write(ByteView bytes) const {
  return write_all(handle_of(handle_), bytes);
}

Failure File::flush() const {
  if (FlushFileBuffers(handle_of(handle_)) != FALSE) return {};
  return GetLastError() == ERROR_INVALID_FUNCTION || GetLastError() == ERROR_NOT_SUPPORTED ? Failure() : last_failure();
}

/// A lock on the image would have to end before it is replaced; `Access::hold` serves instead.
File::Locked File::lock(bool /*wait*/) const {
  return Locked::unsupported;
}

std::vector<std::string> File::take_after(const File& model) const {
  std::vector<std::string> lost;
  if (!copy_attributes(handle_of(model.handle_), handle_of(handle_))) lost.emplace_back("attributes");
  if (!copy_permissions(handle_of(model.handle_), handle_of(handle_))) lost.emplace_back("ACL");
  if (is_encrypted(handle_of(model.handle_)) && !is_encrypted(handle_of(handle_))) lost.emplace_back("encryption");
  if (has_other_streams(handle_of(model.handle_)))
    lost.emplace_back("alternate data streams, such as the mark of a download,");
  return lost;
}

}  // namespace shoebox::host::sys
