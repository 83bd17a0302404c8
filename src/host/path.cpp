#include "host/path.hpp"

#include "base/format.hpp"
#include "host/system.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {

bool is_absolute(std::string_view path) {
  return sys::root_size(path) > 0;
}

std::string parent_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  const std::size_t size = std::max(slash == std::string::npos ? 0 : slash, sys::root_size(path));
  return size == 0 ? "." : path.substr(0, size);
}

std::string joined(const std::string& folder, std::string_view name) {
  const bool is_bare_drive = folder.ends_with(':') && folder.size() == sys::root_size(folder);
  return folder + (folder.empty() || folder.ends_with('/') || is_bare_drive ? "" : "/") + std::string(name);
}

std::string trimmed(const std::string& path) {
  return path.substr(0, std::max(as_bytes(path).without_trailing('/').size(), sys::root_size(path)));
}

bool is_within(const std::string& path, const std::string& folder) {
  return path == folder || path.starts_with(joined(folder, ""));
}

PathParts parts_of(const std::string& path) {
  const std::size_t root = sys::root_size(path);
  return {path.substr(0, root), split(std::string_view(path).substr(root), '/')};
}

std::string readable_path(const std::string& path) {
  if (is_utf8(path)) return path;
  PathParts parts = parts_of(path);
  for (std::string& name : parts.names) name = is_utf8(name) ? name : from_windows_1252(as_bytes(name));
  return parts.root + join(parts.names, "/");
}

}  // namespace shoebox::host
