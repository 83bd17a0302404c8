// Paths as text: Shoebox's, in UTF-8 with slashes, and those of Windows.
#include "base/format.hpp"
#include "host/windows/calls.hpp"
#include "text/host_name.hpp"
#include "text/unicode.hpp"

namespace shoebox::host::sys {
namespace {

bool has_drive(std::string_view path) {
  return path.size() >= 2 && path[1] == ':' && (path[0] | 0x20) >= 'a' && (path[0] | 0x20) <= 'z';
}

std::wstring full_path(const std::string& path) {
  const std::wstring typed = to_wide(path);
  return sized_answer([&](wchar_t* text, DWORD size) { return GetFullPathNameW(typed.c_str(), size, text, nullptr); });
}

bool ends_badly(std::string_view name) {
  return name != "." && name != ".." && (name.ends_with('.') || name.ends_with(' '));
}

/// As `full_path`, but each name stays whole. Windows would cut a last dot or space, which other systems allow, unless
/// some character follows that no name can hold.
std::wstring exact_full_path(const std::string& path) {
  std::string guarded;
  for (std::size_t at = 0; at <= path.size();) {
    const std::string name = path.substr(at, path.find('/', at) - at);
    guarded += str("{}{}{}", at > 0 ? "/" : "", name, ends_badly(name) ? "\1" : "");
    at += name.size() + 1;
  }
  std::wstring full = full_path(guarded);
  std::erase(full, L'\1');
  return full;
}

bool is_null_device(const std::string& path) {
  return lower_case(path) == "nul";
}

}  // namespace

std::wstring to_wide(std::string_view text) {
  std::wstring wide;
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<Byte>(text[at++]);
    const int more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC0 ? 1 : 0;
    char32_t character = more == 0 ? first : first & (0x3F >> more);
    for (int i = 0; i < more && at < text.size(); ++i) character = character << 6 | (text[at++] & 0x3F);

    if (character >= 0x10000) wide += static_cast<wchar_t>(0xD800 + ((character - 0x10000) >> 10));
    wide += static_cast<wchar_t>(character >= 0x10000 ? 0xDC00 + (character & 0x3FF) : character);
  }
  return wide;
}

std::wstring wide_path(const std::string& path) {
  if (is_null_device(path)) return LR"(\\.\NUL)";
  // Only as the last name of a path does "aux.d64" mean a device.
  const bool is_hidden = is_device_name(base_name(path)) && !path.starts_with("//./");
  std::wstring full = exact_full_path(is_hidden ? path + "/x" : path);
  if (is_hidden && full.ends_with(L"\\x")) full.resize(full.size() - 2);

  if (full.empty() || full.starts_with(LR"(\\.\)") || full.starts_with(LR"(\\?\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

Failure check_new_name(const std::string& path) {
  const std::string_view name = base_name(std::string_view(path).substr(root_size(path)));
  return is_device_name(name) || ends_badly(name) || name.find_first_of("<>:\"|?*") != std::string_view::npos
             ? reserved_name()
             : Failure();
}

bool names_open_stream(const std::string& path) {
  return path == "-";
}

std::size_t root_size(std::string_view path) {
  if (has_drive(path)) return path.substr(2).starts_with('/') ? 3 : 2;
  if (!path.starts_with("//")) return path.starts_with('/') ? 1 : 0;

  const std::size_t share = path.find('/', 2);  // after the server
  const std::size_t end = share == std::string_view::npos ? share : path.find('/', share + 1);
  return end == std::string_view::npos ? path.size() : end + 1;
}

std::string with_slashes(std::string path) {
  if (path.ends_with('"')) path.back() = '/';  // what is left of "a folder\", whose backslash was taken for an escape
  if (has_drive(path) && path.find_first_of("/\\", 2) != 2) path = from_wide(full_path(path));  // C:game.d64

  std::replace(path.begin(), path.end(), '\\', '/');
  if (path.starts_with("//?/UNC/")) return "/" + path.substr(7);
  return path.starts_with("//?/") && has_drive(path.substr(4)) ? path.substr(4) : path;
}

std::string native_path(const std::string& path) {
  return from_wide(wide_path(path));
}

std::string_view program_suffix() {
  return ".exe";
}

}  // namespace shoebox::host::sys
