// Reading host files and folders.
#pragma once

#include "base/format.hpp"
#include "host/path.hpp"
#include "host/system.hpp"

namespace shoebox::host {

using sys::FileInfo;

/// The host failed, not the file: another try may succeed.
class SystemError : public Error {
 public:
  using Error::Error;
};

/// Throws "cannot DOING: " and the system's reason, if there is a failure.
void require(sys::Failure failure, std::string_view doing);

/// Follows links. Nothing if there is no such file; refuses if the host cannot say.
std::optional<FileInfo> file_info(const std::string& path);
FileInfo file_info(const sys::File& file);
bool is_folder(const std::string& path);

/// "-" is standard input. A missing file's error suggests a similar name.
sys::File open_for_reading(const std::string& path);
/// Refuses more than `limit` without reading it all, and a file that changes its size meanwhile.
Bytes read_all(const sys::File& file, std::size_t limit = max_image_size);
Bytes read_file(const std::string& path);

/// The absolute path without links; the file must exist.
std::string real_path(const std::string& path);
/// The names in a folder, sorted.
std::vector<std::string> folder_names(const std::string& path);

}  // namespace shoebox::host
