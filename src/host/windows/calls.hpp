// What the Windows files share.
#pragma once

#include <windows.h>

#include <chrono>
#include <thread>

#include "host/system.hpp"

namespace shoebox::host::sys {

Failure failure_of(DWORD code);
/// What a name gets that Windows keeps for a device.
Failure reserved_name();

inline Failure last_failure() {
  return failure_of(GetLastError());
}

/// For a call that returns false and sets the last error.
inline Failure checked(BOOL succeeded) {
  return succeeded != FALSE ? Failure() : last_failure();
}

/// The reverse of `from_wide`.
std::wstring to_wide(std::string_view text);
/// Absolute and behind \\?\, which lifts the limit of 260 characters and lets no name mean a device but "nul".
std::wstring wide_path(const std::string& path);
/// Refuses a name for a new file that other programs could not open, or that would make a stream of another file.
Failure check_new_name(const std::string& path);

/// For the calls that return the size that they need if the buffer is too small. Empty if it fails.
template <typename Get>
std::wstring sized_answer(Get get) {
  std::wstring text(MAX_PATH, L'\0');
  for (;;) {
    const DWORD size = get(text.data(), static_cast<DWORD>(text.size()));
    const bool fits = size < text.size();
    text.resize(size + (fits ? 0 : text.size()));
    if (fits) return text;
  }
}

/// Virus scanners, indexers and other readers hold a file for moments, and a name whose file is being replaced is
/// denied. So a call that fails in such a way is made again for a while.
template <typename Call>
DWORD patiently(Call call, std::chrono::milliseconds if_denied = std::chrono::milliseconds(100)) {
  constexpr std::chrono::milliseconds if_in_use{2000};
  const auto began = std::chrono::steady_clock::now();
  auto last_in_use = began;
  while (!call()) {
    const DWORD code = GetLastError();
    const auto now = std::chrono::steady_clock::now();
    const bool is_in_use = code == ERROR_SHARING_VIOLATION || code == ERROR_DELETE_PENDING;
    if (is_in_use) last_in_use = now;
    if (is_in_use ? now - began > if_in_use : code != ERROR_ACCESS_DENIED || now - last_in_use > if_denied) return code;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return ERROR_SUCCESS;
}

/// A file or folder opened only to be asked about.
class Probe {
 public:
  explicit Probe(const std::string& path, DWORD access = 0,
                 DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE);
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;
  ~Probe();

  HANDLE handle() const { return handle_; }
  DWORD code() const { return code_; }

 private:
  HANDLE handle_ = INVALID_HANDLE_VALUE;
  DWORD code_ = ERROR_SUCCESS;
};

HANDLE standard_handle(Stream stream);
Failure write_all(HANDLE handle, ByteView bytes);
/// Empty if the file system cannot say.
std::wstring final_path(HANDLE handle);

}  // namespace shoebox::host::sys
