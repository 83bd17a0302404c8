#include "host/collection.hpp"

#include "host/lock.hpp"
#include "host/members.hpp"

namespace shoebox::host {
namespace {

bool named_as_image(std::string_view name) {
  const Format* format = format_for_name(name);
  return format != nullptr && format->is(Format::own_extension);
}

/// The resource forks that macOS adds to archives and folders have the names of the files beside them.
bool is_resource_fork(std::string_view name) {
  return base_name(name).starts_with("._");
}

bool should_be_readable(std::string_view name) {
  return (named_as_image(name) || named_as_archive(name)) && !is_resource_fork(name);
}

bool holds_part(const Input& input, const std::string& path) {
  return !set_key(path).empty() && input.size() <= max_image_size && is_part(input.read(0, input.size()), path);
}

void visit(Input& input, const std::string& path, const Visitor& visitor, int depth, Budget& budget);

/// `sets` has the keys of those for which a part has stood already.
void visit_member(Members& members, const Member& member, const std::string& path, const Visitor& visitor,
                  std::set<std::string>& sets, Budget& budget) {
  if (member.kind == Member::Kind::link) {
    visitor.trouble(
        {Trouble::Kind::remark, path, str("this is a link to {}, and is not read a second time", member.remark)});
  } else if (member.size > max_image_size && member.size > size_limit(member.path) &&
             !should_be_readable(member.path)) {
    visitor.trouble({Trouble::Kind::remark, path, "this is larger than any image, and is not unpacked"});
  } else {
    Input input = members.read(member);
    const bool is_stood_for = !visitor.every_part && holds_part(input, path) && !sets.insert(set_key(path)).second;
    if (!is_stood_for) visit(input, path, visitor, members.depth(), budget);
  }
}

void visit_members(Members& members, const std::string& path, const Visitor& visitor, Budget& budget) {
  std::set<std::string> sets;
  while (const auto member = members.next()) {
    if (visitor.stopped && visitor.stopped()) return;
    const std::string inner = members.single() ? path : path + "/" + member->path;
    if (member->kind == Member::Kind::damage || member->kind == Member::Kind::doubt) {
      visitor.trouble({Trouble::Kind::lasting, path, member->remark});
    } else if (members.single() || !visitor.wants || visitor.wants(inner)) {
      attempt(inner, visitor.trouble, [&] { visit_member(members, *member, inner, visitor, sets, budget); });
    } else {
      sets.insert(set_key(inner));  // an image that is not wanted is not wanted through its next part either
    }
  }
}

void visit(Input& input, const std::string& path, const Visitor& visitor, int depth, Budget& budget) {
  if (const Packing* const packing = packing_of(input)) {
    Members members(input, *packing, depth, budget);
    visit_members(members, path, visitor, budget);
  } else if (input.size() <= max_image_size || input.size() <= size_limit(input.name()) ||
             should_be_readable(input.name())) {
    visitor.file(path, input.name(), input.take_bytes());
  }
}

void walk(const std::string& path, const FoundFile& found, const TroubleSink& unread,
          std::set<FileInfo::Identity>& walked) {
  std::optional<FileInfo> info;
  std::vector<std::string> names;
  attempt(path, unread, [&] {
    info = file_info(path);
    if (info && info->kind == FileInfo::Kind::folder && walked.insert(info->identity).second)
      names = folder_names(path);
  });

  if (info && info->kind == FileInfo::Kind::file) found(path, *info);
  for (const std::string& name : names) {
    if (!is_companion(name)) walk(joined(path, name), found, unread, walked);
  }
}

}  // namespace

bool attempt(const std::string& path, const TroubleSink& sink, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Budget::Exceeded&) {
    throw;  // the fault of the whole host file
  } catch (const SystemError& error) {
    sink({Trouble::Kind::passing, path, error.what()});
  } catch (const Error& error) {
    sink({Trouble::Kind::lasting, path, error.what()});
  } catch (const std::bad_alloc&) {
    sink({Trouble::Kind::passing, path, "there is not enough memory for it"});
  }
  return false;
}

void visit_input(Input input, const std::string& path, const Visitor& visitor) {
  Budget budget(input);
  try {
    attempt(path, visitor.trouble, [&] { visit(input, path, visitor, 0, budget); });
  } catch (const Budget::Exceeded& error) {
    visitor.trouble({Trouble::Kind::lasting, path, error.what()});
  }
}

bool is_part_file(const std::string& path) {
  bool found = !set_key(path).empty();
  if (found) attempt(path, [](const Trouble&) {}, [&] { found = holds_part(Input::open(path), path); });
  return found;
}

std::string first_part(const std::string& path) {
  if (!is_part_file(path)) return path;
  const std::string folder = path.substr(0, path.size() - base_name(path).size());
  for (const std::string& name : folder_names(parent_of(path))) {
    if (set_key(folder + name) == set_key(path) && is_part_file(folder + name)) return folder + name;
  }
  return path;
}

bool visit_file(const std::string& path, const Visitor& visitor) {
  const auto unopened = [&](const Trouble& trouble) {
    if (format_for_name(path) != nullptr || named_as_archive(path)) visitor.trouble(trouble);
  };
  std::optional<Input> input;
  const auto open = [&] { input = first_part(path) != path ? std::nullopt : std::optional(Input::open(path)); };
  if (!attempt(readable_path(path), unopened, open)) return false;
  if (input) visit_input(std::move(*input), readable_path(path), visitor);
  return true;
}

void walk_folder(const std::string& path, const FoundFile& found, const TroubleSink& unread) {
  std::set<FileInfo::Identity> walked;
  walk(path, found, unread, walked);
}

Source source_at(const std::string& path, const std::string& name, const Services& services) {
  return {name, services, [path](const NameFilter& wanted) { return Target::files(parent_of(path), wanted); }};
}

std::optional<Medium> open_if_image(const Source& source, Bytes bytes, const Format& format) {
  if (!format.is_image() && !should_be_readable(source.name)) return std::nullopt;
  Medium medium = Medium::open(std::move(bytes), source, &format);
  if (!format.is_image()) medium.volume()->list();  // says what it is instead
  return medium;
}

}  // namespace shoebox::host
