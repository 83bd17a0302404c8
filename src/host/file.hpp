// Reading host files, and what the other parts of `host` need of the operating system.
#pragma once

#include <optional>
#include <string>

#include "base/blob.hpp"

namespace shoebox::host {

/// An open file, closed when it goes out of scope.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// Throws "cannot DOING: " and the system's reason for the call that just failed.
[[noreturn]] void fail_system(std::string_view doing);

struct FileInfo {
  enum class Kind : std::uint8_t { file, folder, other };

  Kind kind = Kind::other;
  std::int64_t size = 0;
  std::int64_t modified_ns = 0;
  std::int64_t changed_ns = 0;
  std::pair<std::uint64_t, std::uint64_t> identity;  ///< Equal for two paths to one file.
};

/// Follows links. Nothing if there is no such file.
std::optional<FileInfo> file_info(const std::string& path);
FileInfo file_info(const Descriptor& file);
bool same_file(const std::string& first, const std::string& second);
/// Of a file that exists. The superuser heeds the mode too.
bool is_read_only(const std::string& path);

/// "-" is standard input. A missing file's error suggests a similar name.
Descriptor open_for_reading(const std::string& path);
/// Refuses more than the largest image, without reading it all.
Bytes read_all(const Descriptor& file);
/// The same without a copy where the system allows. Only for a moment's use: the bytes change if the file does.
Blob borrow_all(const Descriptor& file);
Bytes read_file(const std::string& path);
/// Up to `count` bytes from the start, without moving the file's position; none from a pipe.
Bytes read_start(const Descriptor& file, std::size_t count);

/// Returns false, with errno set, if not everything was written.
bool write_all(int descriptor, ByteView bytes);

/// The absolute path without links; the file must exist.
std::string real_path(const std::string& path);
std::string parent_of(const std::string& path);
std::string joined(const std::string& folder, std::string_view name);

/// The names in a folder, sorted.
std::vector<std::string> folder_names(const std::string& path);

/// A host name as UTF-8, taking one that is not for Windows-1252. Paths that `locate` gets may be in this form.
std::string readable_path(const std::string& path);

}  // namespace shoebox::host
