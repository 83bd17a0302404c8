#include "host/wildcards.hpp"

#include "host/file.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

bool has_wildcards(std::string_view text) {
  return text.find_first_of("*?") != std::string_view::npos;
}

/// The capitals of Latin-1, Greek and Cyrillic lie 32 before their small letters.
std::u32string folded(std::string_view text) {
  std::u32string characters = decode_utf8(text);
  for (char32_t& c : characters) {
    if ((c >= 'A' && c <= 'Z') || (c >= U'À' && c <= U'Þ' && c != U'×') || (c >= U'Α' && c <= U'Ω') ||
        (c >= U'А' && c <= U'Я'))
      c += 32;
  }
  return characters;
}

/// The system's own search would also match short names, so that *.d64 took a.d64old.
bool matches(std::u32string_view pattern, std::u32string_view name) {
  std::u32string_view after_star;
  std::optional<std::u32string_view> star_end;
  while (!name.empty()) {
    if (pattern.starts_with('*')) {
      after_star = pattern = pattern.substr(1);
      star_end = name;
    } else if (pattern.starts_with('?') || pattern.starts_with(name.front())) {
      pattern.remove_prefix(1);
      name.remove_prefix(1);
    } else if (star_end) {
      pattern = after_star;
      star_end = name = star_end->substr(1);
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*') == std::u32string_view::npos;
}

void expand(const std::string& so_far, std::span<const std::string> rest, std::vector<std::string>& found) {
  const std::string place = so_far.empty() ? "." : so_far;
  const std::optional<FileInfo> info = file_info(place);
  if (!info) return;
  if (rest.empty() || info->kind != FileInfo::Kind::folder) {
    found.push_back(rest.empty() ? so_far : joined(so_far, join({rest.begin(), rest.end()}, "/")));
    return;
  }

  const std::u32string pattern = folded(rest[0] == "*.*" ? "*" : rest[0]);
  if (!has_wildcards(rest[0])) expand(joined(so_far, rest[0]), rest.subspan(1), found);
  for (const std::string& name : has_wildcards(rest[0]) ? folder_names(place) : std::vector<std::string>()) {
    // As in a POSIX shell, so that one command line gives one disk on both.
    if (name.starts_with('.') && !rest[0].starts_with('.')) continue;
    if (matches(pattern, folded(name))) expand(joined(so_far, name), rest.subspan(1), found);
  }
}

}  // namespace

std::vector<std::string> typed_paths(const std::string& typed) {
  const std::string path = sys::with_slashes(typed);
  std::vector<std::string> found;
  if (!sys::shell_expands_wildcards() && has_wildcards(path)) {
    const PathParts parts = parts_of(path);
    expand(parts.root, parts.names, found);
  }
  return found.empty() ? std::vector{path} : found;
}

std::string typed_path(const std::string& typed) {
  const std::vector<std::string> paths = typed_paths(typed);
  if (paths.size() > 1)
    fail("{} matches {} files, but only one can stand here, such as {}", typed, paths.size(), paths[0]);
  return paths[0];
}

}  // namespace shoebox::host
