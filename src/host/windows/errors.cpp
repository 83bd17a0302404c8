// The errors of Windows, as the portable ones wherever the layers above ask for those.
#include "base/format.hpp"
#include "host/windows/calls.hpp"
#include "text/unicode.hpp"

namespace shoebox::host::sys {
namespace {

constexpr int reserved_code = 1 << 29;  // the bit for an application's own

struct Meaning {
  DWORD code;
  std::errc portable;
};

constexpr std::array<Meaning, 15> meanings{{
    {ERROR_FILE_NOT_FOUND, std::errc::no_such_file_or_directory},
    {ERROR_PATH_NOT_FOUND, std::errc::no_such_file_or_directory},
    {ERROR_INVALID_NAME, std::errc::no_such_file_or_directory},
    {ERROR_DIRECTORY, std::errc::not_a_directory},
    {ERROR_CANT_RESOLVE_FILENAME, std::errc::too_many_symbolic_link_levels},
    {ERROR_FILENAME_EXCED_RANGE, std::errc::filename_too_long},
    {ERROR_FILE_EXISTS, std::errc::file_exists},
    {ERROR_ALREADY_EXISTS, std::errc::file_exists},
    {ERROR_ACCESS_DENIED, std::errc::permission_denied},
    {ERROR_BROKEN_PIPE, std::errc::broken_pipe},
    {ERROR_NO_DATA, std::errc::broken_pipe},
    {ERROR_PIPE_NOT_CONNECTED, std::errc::broken_pipe},
    {ERROR_CANCELLED, std::errc::operation_canceled},
    {ERROR_DISK_FULL, std::errc::no_space_on_device},
    {ERROR_HANDLE_DISK_FULL, std::errc::no_space_on_device},
}};

bool is_in_use(int code) {
  return code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION || code == ERROR_USER_MAPPED_FILE;
}

/// The standard library's category would give its messages in the local code page.
class Category final : public std::error_category {
 public:
  const char* name() const noexcept override { return "windows"; }

  std::error_condition default_error_condition(int code) const noexcept override {
    return is_in_use(code) ? std::errc::device_or_resource_busy : std::error_condition(code, *this);
  }

  std::string message(int code) const override {
    if (is_in_use(code))
      return "another program, such as an emulator, has it open; detach or close it there, and try again";
    if (code == reserved_code)
      return "a name here cannot be a device's (con, prn, aux, nul, com1, lpt1), end in a dot or a space, or hold any "
             "of < > : \" | ? *";

    std::array<wchar_t, 512> text{};
    const DWORD size =
        FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
                       nullptr, code, 0, text.data(), text.size(), nullptr);
    const std::string words = from_wide({text.data(), size});
    return words.empty() ? str("error {}", code) : words.substr(0, words.find_last_not_of(" .") + 1);
  }
};

Failure own_failure(int code) {
  static const Category category;
  return {code, category};
}

}  // namespace

Failure failure_of(DWORD code) {
  for (const Meaning& meaning : meanings) {
    if (meaning.code == code) return std::make_error_code(meaning.portable);
  }
  return own_failure(static_cast<int>(code));
}

Failure reserved_name() {
  return own_failure(reserved_code);
}

}  // namespace shoebox::host::sys
