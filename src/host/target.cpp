#include "host/collection.hpp"
#include "host/members.hpp"
#include "host/services.hpp"
#include "text/suggest.hpp"

namespace shoebox::host {
namespace {

/// The name in a folder that a typed or reported one stands for.
std::optional<std::string> existing_child(const std::string& folder, const std::string& name) {
  if (file_info(joined(folder, name))) return joined(folder, name);
  const auto is_ascii = [](char c) { return (c & 0x80) == 0; };
  if (std::all_of(name.begin(), name.end(), is_ascii)) return std::nullopt;
  for (const std::string& stored : folder_names(folder.empty() ? "." : folder)) {
    if (readable_path(stored) == name) return joined(folder, stored);
  }
  return std::nullopt;
}

}  // namespace

Location Location::of(const std::string& path) {
  if (path == "-" || file_info(path)) return {path, {}};
  Location location{path.starts_with('/') ? "/" : "", split(path, '/')};
  while (!location.rest.empty()) {
    const auto child = existing_child(location.file, location.rest.front());
    if (!child) return {joined(location.file, location.rest.front()), {}};
    location.file = *child;
    location.rest.erase(location.rest.begin());
    if (file_info(location.file).value_or(FileInfo{}).kind != FileInfo::Kind::folder) break;
  }
  return location;
}

Target::Target(const std::string& path, bool briefly)
    : path_(as_bytes(path).without_trailing('/').chars()), briefly_(briefly) {
  if (path_.empty()) path_ = path;
  Location location = Location::of(path_);
  const auto info = location.file == "-" ? std::nullopt : file_info(location.file);
  if (info && info->kind == FileInfo::Kind::folder) {
    path_ = location.file;
  } else {
    descend(Input::open(location.file), location.rest, 0);
  }
}

void Target::descend(Input input, const std::vector<std::string>& rest, int depth) {
  const Packing packing = packing_of(input.start());
  if (packing == Packing::none) {
    Blob bytes = briefly_ && input.file ? borrow_all(input.file) : input.take_bytes();
    Medium& medium = medium_.emplace(Medium::open(std::move(bytes), {input.name, services()}));
    for (const std::string& folder : rest) medium.enter(folder);
    return;
  }
  const std::string wanted = join(rest, "/") + "/";
  std::int64_t budget = unpacking_budget(input);
  Members members(input, packing, depth, budget);
  std::vector<std::string> similar;
  bool is_folder = rest.empty() && !members.single();
  while (const auto member = is_folder ? std::nullopt : members.next()) {
    if (members.single() || wanted.starts_with(member->path + "/")) {
      descend(members.read(*member), members.single() ? rest : split(wanted.substr(member->path.size()), '/'),
              members.depth());
      return;
    }
    is_folder = member->path.starts_with(wanted);
    if (similar.size() < 4096) similar.push_back(member->path);
  }
  if (!is_folder) fail("the archive has no \"{}\"{}", join(rest, "/"), did_you_mean(join(rest, "/"), similar));
  archive_path_ = path_.substr(0, path_.size() - std::min(path_.size(), rest.empty() ? 0 : wanted.size()));
  archive_ = std::move(input);
}

void Target::for_each(const std::function<void(const std::string&, const Medium&)>& each, const UnreadFolder& failure,
                      const std::function<bool()>& stopped) {
  Visitor visitor{.failure = failure, .stopped = stopped};
  visitor.file = [&](const std::string& path, const std::string& name, Bytes bytes) {
    if (const auto medium = open_if_image(name, std::move(bytes), services())) each(path, *medium);
  };
  if (archive_) {
    visitor.wants = [&](const std::string& path) { return path_ == archive_path_ || path.starts_with(path_ + "/"); };
    visit_input(std::move(*archive_), archive_path_, visitor);
    return;
  }
  std::vector<std::string> files;  // listed first, since `each` may write into this folder
  walk_folder(path_, [&](const std::string& path, const FileInfo&) { files.push_back(path); }, failure);
  for (const std::string& path : files) {
    if (!stopped || !stopped()) visit_file(path, visitor);
  }
}

Medium Target::medium() {
  if (medium_) return *medium_;
  if (!archive_) fail("this is a folder; name an image in it");
  std::vector<std::string> paths;
  std::string first_failure;
  std::optional<Medium> only;
  const auto keep = [&](const std::string& path, const Medium& medium) {
    paths.push_back(path);
    only = medium;
  };
  for_each(
      keep,
      [&](const std::string&, const std::string& reason) {
        first_failure = first_failure.empty() ? reason : first_failure;
      },
      [&] { return paths.size() > 1; });
  if (paths.size() > 1) fail("the archive holds several images; name one, as in {}", paths.front());
  if (!first_failure.empty() || !only) fail("{}", first_failure.empty() ? "the archive holds no image" : first_failure);
  return *only;
}

}  // namespace shoebox::host
