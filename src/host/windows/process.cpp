// The command line, the console, the environment and Ctrl-C.
#include <atomic>
#include <memory>

#include "host/windows/calls.hpp"
#include "text/unicode.hpp"

namespace shoebox::host::sys {
namespace {

std::atomic<bool (*)()> defer_interrupt = nullptr;
std::atomic<bool> deferred = false;

/// Runs on a thread of its own. A second Ctrl-C ends the program at once.
BOOL WINAPI note_interrupt(DWORD event) {
  if (deferred.exchange(true) || !defer_interrupt.load()()) return FALSE;
  // When the window closes, the program ends as soon as this returns, and after five seconds anyway.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
  return TRUE;
}

std::optional<DWORD> console_mode(Stream stream) {
  DWORD mode = 0;
  return GetConsoleMode(standard_handle(stream), &mode) != FALSE ? std::optional(mode) : std::nullopt;
}

}  // namespace

HANDLE standard_handle(Stream stream) {
  constexpr std::array names{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  return GetStdHandle(names.at(static_cast<std::size_t>(stream)));
}

/// What `main` gets is in the local code page, and may have had its wildcards expanded.
std::vector<std::string> arguments(int count, char** words) {
  int wide_count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> wide(CommandLineToArgvW(GetCommandLineW(), &wide_count),
                                                             LocalFree);
  if (!wide) return {words, words + count};

  std::vector<std::string> all;
  for (const wchar_t* const word : std::span(wide.get(), wide_count)) all.push_back(from_wide(word));
  if (!all.empty()) all[0] = with_slashes(all[0]);
  return all;
}

bool shell_expands_wildcards() {
  return false;
}

/// A console gets characters, whatever its code page. A pipe or a file gets the bytes as they are.
Failure write_stream(Stream stream, ByteView bytes) {
  if (!is_terminal(stream)) return write_all(standard_handle(stream), bytes);

  const std::wstring text = to_wide(bytes.chars());
  for (std::wstring_view rest = text; !rest.empty();) {
    auto count = static_cast<DWORD>(std::min<std::size_t>(rest.size(), 8192));
    if (count < rest.size() && IS_LOW_SURROGATE(rest[count])) --count;
    if (WriteConsoleW(standard_handle(stream), rest.data(), count, &count, nullptr) == FALSE) return last_failure();
    rest.remove_prefix(count);
  }
  return {};
}

bool is_terminal(Stream stream) {
  return console_mode(stream).has_value();
}

/// Consoles before Windows 10 refuse.
bool takes_escapes(Stream stream) {
  const std::optional<DWORD> mode = console_mode(stream);
  return mode && SetConsoleMode(standard_handle(stream), *mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != FALSE;
}

std::optional<std::size_t> terminal_columns(Stream stream) {
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (GetConsoleScreenBufferInfo(standard_handle(stream), &screen) == FALSE) return std::nullopt;
  return screen.srWindow.Right - screen.srWindow.Left + 1;
}

std::string environment(const char* name) {
  const std::wstring key = to_wide(name);
  return from_wide(
      sized_answer([&](wchar_t* text, DWORD size) { return GetEnvironmentVariableW(key.c_str(), text, size); }));
}

std::string data_folder() {
  return with_slashes(environment("LOCALAPPDATA"));
}

std::string own_program() {
  return with_slashes(
      from_wide(sized_answer([](wchar_t* text, DWORD size) { return GetModuleFileNameW(nullptr, text, size); })));
}

std::string machine_name() {
  std::array<wchar_t, MAX_COMPUTERNAME_LENGTH + 1> name{};
  DWORD size = name.size();
  return GetComputerNameW(name.data(), &size) != FALSE ? from_wide(name.data()) : "";
}

std::int64_t process_id() {
  return GetCurrentProcessId();
}

bool process_exists(std::int64_t id) {
  HANDLE process = OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(id));
  if (process == nullptr) return GetLastError() != ERROR_INVALID_PARAMETER;
  const bool runs = WaitForSingleObject(process, 0) == WAIT_TIMEOUT;
  CloseHandle(process);
  return runs;
}

std::size_t core_count() {
  return std::max(std::thread::hardware_concurrency(), 1U);
}

// Windows has no such signals, no huge pages without a privilege, and a libarchive that gives wide names.
void survive_write_signals() {}
void prepare_memory(bool /*needs_little*/) {}
Utf8Names::Utf8Names() = default;
Utf8Names::~Utf8Names() {}  // NOLINT(modernize-use-equals-default): the header is shared, so it cannot be trivial

void on_interrupt(bool (*defer)()) {
  defer_interrupt = defer;
  SetConsoleCtrlHandler(note_interrupt, TRUE);
}

void resume_interrupt() {
  if (deferred) ExitProcess(STATUS_CONTROL_C_EXIT);
}

}  // namespace shoebox::host::sys
