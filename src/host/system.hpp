// All that Shoebox asks of the operating system. Each system's folder implements it, and nothing else makes a call.
// Paths are UTF-8 or the system's own bytes, with / between components.
#pragma once

#include <functional>
#include <optional>
#include <system_error>
#include <utility>

#include "base/bytes.hpp"

namespace shoebox::host::sys {

/// False for success. The calls return it, since a program's first exception costs more than most commands.
using Failure = std::error_code;

struct FileInfo {
  enum class Kind : std::uint8_t { file, folder, block_device, stream };
  using Identity = std::pair<std::uint64_t, std::uint64_t>;

  Kind kind = Kind::stream;
  std::int64_t size = 0;
  std::int64_t modified_ns = 0;
  std::int64_t changed_ns = 0;
  Identity identity;  ///< Equal for two paths to one file.
  std::uint64_t links = 1;
};

enum class Stream : std::uint8_t { in, out, error };

enum class Access : std::uint8_t {
  read,
  update,          ///< Reading and writing, which a lock on a network drive needs.
  write,           ///< Of a pipe or a device.
  create,          ///< Fails if the name is taken.
  create_private,  ///< The same, but nobody else may open it before `take_after`.
  create_or_update,
  hold,  ///< Where `replaces_open_files` is false: a file that is one process's alone, and gone once that closes it.
};

/// An open file, closed when it goes out of scope. It never takes the place of a closed standard stream.
class File {
 public:
  File() = default;
  File(File&& other) noexcept : handle_(std::exchange(other.handle_, none)) {}
  File& operator=(File&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() { static_cast<void>(close()); }

  explicit operator bool() const { return handle_ != none; }

  [[nodiscard]] Failure open(const std::string& path, Access access);
  /// A network drive or a quota may report a failed write only here.
  [[nodiscard]] Failure close();
  [[nodiscard]] Failure info(FileInfo& info) const;

  // Both fill the buffer unless the file ends. These and `write` wait for a stream that is not ready.
  [[nodiscard]] Failure read(std::span<Byte> buffer, std::size_t& count) const;
  [[nodiscard]] Failure read_at(std::uint64_t offset, std::span<Byte> buffer, std::size_t& count) const;
  [[nodiscard]] Failure write(ByteView bytes) const;
  [[nodiscard]] Failure flush() const;

  enum class Locked : std::uint8_t { yes, busy, unsupported };
  /// Against other locks, until the file is closed.
  Locked lock(bool wait) const;
  /// Takes the model's owner, mode, ACL and attributes. Returns the names of those that could not be kept.
  std::vector<std::string> take_after(const File& model) const;

 private:
  static constexpr std::intptr_t none = -1;
  std::intptr_t handle_ = none;
};

// Files and folders

/// If not, an edit closes its image before it replaces it, and so must lock something else.
bool replaces_open_files();

/// Follows links.
[[nodiscard]] Failure info_of(const std::string& path, FileInfo& info);
/// Of a file that exists. The superuser heeds the mode too.
bool is_read_only(const std::string& path);
/// Whether the path is a name for a stream that the program was started with, such as "-" or /dev/stdout.
bool names_open_stream(const std::string& path);
[[nodiscard]] Failure list_folder(const std::string& path, std::vector<std::string>& names);
[[nodiscard]] Failure make_folder(const std::string& path);
/// A file, or an empty folder.
[[nodiscard]] Failure remove(const std::string& path);
/// Where it may have to wait for another program, it asks `is_still_wanted` after that, and is cancelled if not.
[[nodiscard]] Failure rename(const std::string& from, const std::string& to,
                             const std::function<bool()>& is_still_wanted = nullptr);
/// Never replaces anything, even where there are no hard links.
[[nodiscard]] Failure rename_to_new(const std::string& from, const std::string& to);
[[nodiscard]] Failure link(const std::string& existing, const std::string& name);
/// Gives a program a second name, under which it runs. Replaces what has that name.
[[nodiscard]] Failure link_program(const std::string& program, const std::string& name);
/// Makes a rename in it last through a power cut.
[[nodiscard]] Failure flush_folder(const std::string& path);
/// Absolute and without links. The file must exist.
[[nodiscard]] Failure real_path(const std::string& path, std::string& real);
/// What a symbolic link says; nothing for any other file.
std::optional<std::string> link_text(const std::string& path);
/// How many characters of the path are its root, such as "/"; 0 for a relative one.
std::size_t root_size(std::string_view path);
/// A path as the user typed it, with / for the system's other separator if it has one.
std::string with_slashes(std::string path);
/// The path for a library that calls the system itself. It is never a special name, such as ":memory:".
std::string native_path(const std::string& path);
/// What the name of a program's file ends in.
std::string_view program_suffix();

// The process

/// The command line in UTF-8, given what `main` got.
std::vector<std::string> arguments(int count, char** words);
/// If not, that is each program's job.
bool shell_expands_wildcards();

[[nodiscard]] Failure write_stream(Stream stream, ByteView bytes);
bool is_terminal(Stream stream);
/// Whether a terminal takes ANSI's escape sequences. It may have to be told to.
bool takes_escapes(Stream stream);
/// Nothing unless it is a terminal that says.
std::optional<std::size_t> terminal_columns(Stream stream);
/// Empty if it is not set.
std::string environment(const char* name);
/// Where programs keep this user's data; empty if that is not known.
std::string data_folder();
/// The running program's file, if the system can say; else empty.
std::string own_program();
std::string machine_name();
std::int64_t process_id();
bool process_exists(std::int64_t id);
/// The number of cores that this process may use.
std::size_t core_count();

/// Turns a closed pipe and a file size limit into errors that can be handled, where they would kill.
void survive_write_signals();
/// Keeps freed memory for reuse, and asks for it in large pieces. Most commands end within a few milliseconds, and
/// taking memory one page fault at a time would be a third of that. `needs_little` is a guess, and changes only the
/// time.
void prepare_memory(bool needs_little);
/// From now on, Ctrl-C and requests to end first ask `defer`, which must be safe in a signal handler.
void on_interrupt(bool (*defer)());
/// Ends the program as the deferred interrupt would have, so that a shell's loop stops too.
void resume_interrupt();

/// While it lives, libarchive gives names in UTF-8 on this thread. It drops those that the locale cannot hold.
class Utf8Names {
 public:
  Utf8Names();
  Utf8Names(const Utf8Names&) = delete;
  Utf8Names& operator=(const Utf8Names&) = delete;
  ~Utf8Names();

 private:
  void* previous_ = nullptr;
};

}  // namespace shoebox::host::sys
