// Host paths as text. Only the system knows what a root looks like.
#pragma once

#include <string>
#include <vector>

namespace shoebox::host {

bool is_absolute(std::string_view path);
/// "." for a name without a folder.
std::string parent_of(const std::string& path);
std::string joined(const std::string& folder, std::string_view name);
/// Without separators at its end, unless it is a root.
std::string trimmed(const std::string& path);
/// Whether the path is the folder, or lies under it.
bool is_within(const std::string& path, const std::string& folder);

struct PathParts {
  std::string root;
  std::vector<std::string> names;
};
PathParts parts_of(const std::string& path);

/// A host name as UTF-8, taking one that is not for Windows-1252. A `Location` may be given in this form.
std::string readable_path(const std::string& path);

}  // namespace shoebox::host
