#include "host/wildcards.hpp"

#include "host/file.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

bool has_wildcards(std::string_view text) {
  return text.find_first_of("*?") != std::string_view::npos;
}

std::u32string folded(std::string_view text) {
  return decode_utf8(caseless(text));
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

/// A path runs on into a file only if it says so, as *.zip\a.d64 does and *\a.d64 does not.
bool leads_into_file(const std::string& typed, std::span<const std::string> rest) {
  return (!has_wildcards(typed) || typed.find_last_of("*?") < typed.rfind('.') + 1) &&
         std::none_of(rest.begin(), rest.end(), has_wildcards);
}

/// As in a POSIX shell, so that one command line gives one disk on both: it passes over folders that cannot be read,
/// and over names that begin with a dot.
void expand(const std::string& so_far, std::span<const std::string> rest, std::vector<std::string>& found) {
  const std::string& typed = rest.front();
  rest = rest.subspan(1);
  std::vector<std::string> names;
  if (has_wildcards(typed)) {
    const std::u32string pattern = folded(typed == "*.*" ? "*" : typed);
    static_cast<void>(sys::list_folder(so_far.empty() ? "." : so_far, names));
    std::erase_if(names, [&](const std::string& name) {
      return (name.starts_with('.') && !typed.starts_with('.')) || !matches(pattern, folded(name));
    });
    std::sort(names.begin(), names.end());
  } else {
    names.push_back(typed);
  }

  for (const std::string& name : names) {
    const std::string path = joined(so_far, name);
    FileInfo info;
    const bool exists = !sys::info_of(path, info);
    if (rest.empty()) {
      if (exists || has_wildcards(typed)) found.push_back(path);
    } else if (exists && info.kind == FileInfo::Kind::folder) {
      expand(path, rest, found);
    } else if (exists && leads_into_file(typed, rest)) {
      found.push_back(joined(path, join({rest.begin(), rest.end()}, "/")));
    }
  }
}

}  // namespace

std::vector<std::string> typed_paths(const std::string& typed) {
  const std::string path = sys::with_slashes(typed);
  std::vector<std::string> found;
  if (!sys::shell_expands_wildcards() && has_wildcards(path)) {
    const PathParts parts = parts_of(path);
    if (!parts.names.empty()) expand(parts.root, parts.names, found);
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
