#include "host/collection.hpp"

#include "host/members.hpp"

namespace shoebox::host {
namespace {

bool named_as_image(std::string_view name) {
  const Format* format = format_for_name(name);
  // Other machines have .dsk and .tap files too, and PC64's extensions are those of split archives.
  return format != nullptr && format->is_image() && format->mechanism != Mechanism::oric &&
         format->wrapper_for == nullptr;
}

/// The resource forks that macOS adds to archives and folders have the names of the files beside them.
bool is_resource_fork(std::string_view name) {
  return base_name(name).starts_with("._");
}

bool should_be_readable(std::string_view name) {
  return (named_as_image(name) || named_as_archive(name)) && !is_resource_fork(name);
}

void visit(Input& input, const std::string& path, const Visitor& visitor, int depth, std::int64_t& budget);

void visit_members(Members& members, const std::string& path, const Visitor& visitor, std::int64_t& budget) {
  while (const auto member = members.next()) {
    if (visitor.stopped && visitor.stopped()) return;
    const std::string inner = members.single() ? path : path + "/" + member->path;
    const bool too_large = static_cast<std::uint64_t>(member->size) > max_image_size;
    if ((too_large && !should_be_readable(member->path)) || (visitor.wants && !visitor.wants(inner))) continue;
    try {
      Input input = members.read(*member);
      visit(input, inner, visitor, members.depth(), budget);
    } catch (const Error& error) {
      if (budget < 0 || members.single()) throw;
      visitor.failure(inner, error.what());
    }
  }
}

void visit(Input& input, const std::string& path, const Visitor& visitor, int depth, std::int64_t& budget) {
  const Packing packing = packing_of(input.start());
  if (packing != Packing::none) {
    Members members(input, packing, depth, budget);
    visit_members(members, path, visitor, budget);
  } else if (!input.file || static_cast<std::uint64_t>(file_info(input.file).size) <= max_image_size ||
             should_be_readable(input.name)) {
    visitor.file(path, input.name, input.take_bytes());
  }
}

void walk(const std::string& path, const FoundFile& found, const UnreadFolder& unread,
          std::set<std::pair<std::uint64_t, std::uint64_t>>& walked) {
  const auto info = file_info(path);
  if (info && info->kind == FileInfo::Kind::file) found(path, *info);
  if (!info || info->kind != FileInfo::Kind::folder || !walked.insert(info->identity).second) return;
  std::vector<std::string> names;
  try {
    names = folder_names(path);
  } catch (const Error& error) {
    unread(path, error.what());
  }
  for (const std::string& name : names) walk(joined(path, name), found, unread, walked);
}

}  // namespace

void visit_input(Input input, const std::string& path, const Visitor& visitor) {
  try {
    std::int64_t budget = unpacking_budget(input);
    visit(input, path, visitor, 0, budget);
  } catch (const Error& error) {
    visitor.failure(path, error.what());
  }
}

bool visit_file(const std::string& path, const Visitor& visitor) {
  std::optional<Input> input;
  try {
    input = Input::open(path);
  } catch (const Error& error) {
    if (format_for_name(path) != nullptr || named_as_archive(path)) visitor.failure(readable_path(path), error.what());
  }
  if (!input) return false;
  visit_input(std::move(*input), readable_path(path), visitor);
  return true;
}

void walk_folder(const std::string& path, const FoundFile& found, const UnreadFolder& unread) {
  std::set<std::pair<std::uint64_t, std::uint64_t>> walked;
  walk(path, found, unread, walked);
}

std::optional<Medium> open_if_image(const std::string& name, Bytes bytes, const Services& services) {
  const Format& format = detect_format(bytes, name);
  if (!format.is_image() && !should_be_readable(name)) return std::nullopt;
  Medium medium = Medium::open(std::move(bytes), {name, services}, &format);
  if (!format.is_image()) medium.volume()->list();  // says what it is instead
  return medium;
}

}  // namespace shoebox::host
