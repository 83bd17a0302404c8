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

constexpr int most_links = 8;
constexpr std::size_t most_suggestions = 4096;

/// A streamed format gets only the start of its file, and reads the rest as it needs it.
Medium open_input(Input input, Source source) {
  constexpr std::size_t start_size = 32;
  constexpr std::size_t worth_streaming = std::size_t{2} << 20;
  const Bytes start = input.size() > worth_streaming ? input.read(0, start_size) : Bytes();
  if (start.empty() || !detect_format(start, source.name).is(Format::streamed))
    return Medium::open(input.take_bytes(), std::move(source));

  source.whole = {input.size(), [input](std::uint64_t offset, std::size_t count) { return input.read(offset, count); }};
  return Medium::open(start, std::move(source));
}

/// Where a path into one archive leads.
struct Lead {
  std::optional<Input> member;    ///< Nothing for a folder in the archive.
  std::vector<std::string> rest;  ///< What is left of the path after the member.
  int depth = 0;
};

Lead follow(const Input& archive, const Packing& packing, const std::vector<std::string>& path, int depth,
            Budget& budget, int links = 0) {
  const std::string wanted = join(path, "/") + "/";
  Members members(archive, packing, depth, budget);
  if (path.empty() && !members.single()) return {};

  std::vector<std::string> similar;
  std::string damage;
  while (const auto member = members.next()) {
    if (member->kind == Member::Kind::doubt) fail("{}", member->remark);
    if (member->kind == Member::Kind::damage) damage = member->remark;
    if (members.single()) return {members.read(*member), path, members.depth()};
    if (member->path.starts_with(wanted)) return {};
    if (similar.size() < most_suggestions) similar.push_back(member->path);
    if (!wanted.starts_with(member->path + "/")) continue;

    const std::string rest = wanted.substr(member->path.size());
    if (member->kind != Member::Kind::link) return {members.read(*member), split(rest, '/'), members.depth()};
    if (links == most_links) fail("the archive's links lead round in a circle");
    return follow(archive, packing, split(member->remark + rest, '/'), depth, budget, links + 1);
  }
  fail("the archive has no \"{}\"{}", join(path, "/"),
       damage.empty() ? did_you_mean(join(path, "/"), similar) : ", but " + damage);
}

}  // namespace

Location Location::of(const std::string& path) {
  if (sys::names_open_stream(path) || file_info(path)) return {path, {}};
  PathParts parts = parts_of(path);
  Location location{parts.root, std::move(parts.names)};
  while (!location.rest.empty()) {
    const auto child = existing_child(location.file, location.rest.front());
    if (!child) return {joined(location.file, location.rest.front()), {}};
    location.file = *child;
    location.rest.erase(location.rest.begin());
    if (!is_folder(location.file)) break;
  }
  return location;
}

Target::Target(const std::string& path, Settings options) : options_(std::move(options)) {
  open(path);
  if (const auto part = is_collection() ? only_set() : std::nullopt) open(*part);
}

std::optional<std::string> Target::only_set() const {
  constexpr int too_many = 9;  // other files, such as notes and logs
  std::optional<std::string> part;
  int others = 0;
  const auto is_known = [&](const std::string& path) { return part && set_key(path) == set_key(*part); };
  const auto look_at = [&](const std::string& path, bool holds_part) {
    const Format* const named = format_for_name(path);
    if (holds_part && !part) {
      part = path;
    } else {
      others += holds_part || named_as_archive(path) || (named != nullptr && named->is_image()) ? too_many : 1;
    }
  };

  if (archive_) {
    // Only a member that may be the first part is unpacked.
    const auto may_be_part = [&](const std::string& path) {
      if ((path_ != archive_path_ && !path.starts_with(path_ + "/")) || is_known(path)) return false;
      if (set_key(path).empty() || named_as_archive(path)) look_at(path, false);
      return !set_key(path).empty() && others < too_many;
    };
    const auto unpacked = [&](const std::string& path, const std::string&, const Bytes& bytes) {
      look_at(path, is_part(bytes, path));
    };
    visit_input(*archive_, archive_path_,
                {.file = unpacked,
                 .trouble = [&](const Trouble&) { others += too_many; },
                 .wants = may_be_part,
                 .every_part = true,
                 .stopped = [&] { return others >= too_many; }});
  } else {
    std::vector<std::string> names;
    attempt(path_, [](const Trouble&) {}, [&] { names = folder_names(path_); });
    for (auto name = names.begin(); name != names.end() && others < too_many; ++name) {
      const std::string path = joined(path_, *name);
      if (is_folder(path)) return std::nullopt;
      if (!is_known(path)) look_at(path, is_part_file(path));
    }
  }
  return others < too_many ? part : std::nullopt;
}

void Target::open(const std::string& path) {
  path_ = trimmed(path);
  const Location location = Location::of(path_);
  if (!sys::names_open_stream(location.file) && is_folder(location.file)) {
    path_ = location.file;
    return;
  }
  Input input = Input::open(location.file);
  Budget budget(input);
  descend(std::move(input), location.rest, 0, budget);
}

std::string Target::without(const std::vector<std::string>& rest) const {
  const std::size_t inner_size = rest.empty() ? 0 : join(rest, "/").size() + 1;
  return path_.substr(0, path_.size() - std::min(path_.size(), inner_size));
}

void Target::descend(Input input, const std::vector<std::string>& rest, int depth, Budget& budget) {
  const Packing* const packing = packing_of(input);
  if (packing == nullptr) {
    Source source = source_at(without(rest), input.name(), services());
    source.options = options_;
    Medium& medium = medium_.emplace(open_input(std::move(input), std::move(source)));
    for (const std::string& folder : rest) medium = medium.inside(folder);
    return;
  }

  if (Lead lead = follow(input, *packing, rest, depth, budget); lead.member) {
    descend(std::move(*lead.member), lead.rest, lead.depth, budget);
    return;
  }
  archive_path_ = without(rest);
  archive_ = std::move(input);
}

void Target::for_each(const std::function<void(const std::string&, const Medium&)>& each, const TroubleSink& trouble,
                      const std::function<bool()>& stopped) {
  Visitor visitor{.trouble = trouble, .stopped = stopped};
  visitor.file = [&](const std::string& path, const std::string& name, Bytes bytes) {
    Source source = source_at(path, name, services());
    source.options = options_;
    const Format& format = detect_format(bytes, name);
    if (const auto medium = open_if_image(source, std::move(bytes), format)) each(path, *medium);
  };
  if (archive_) {
    visitor.wants = [&](const std::string& path) { return path_ == archive_path_ || path.starts_with(path_ + "/"); };
    visit_input(std::move(*archive_), archive_path_, visitor);
    return;
  }
  std::vector<std::string> files;  // listed first, since `each` may write into this folder
  walk_folder(path_, [&](const std::string& path, const FileInfo&) { files.push_back(path); }, trouble);
  for (const std::string& path : files) {
    if (!stopped || !stopped()) visit_file(path, visitor);
  }
}

Siblings Target::files(const std::string& path, const NameFilter& wanted) {
  Target folder;
  folder.open(path);
  Siblings found;
  if (!folder.archive_) {
    for (const std::string& name : folder.is_collection() ? folder_names(folder.path_) : std::vector<std::string>()) {
      const std::string file = joined(folder.path_, name);
      if (wanted(name) && !is_folder(file)) found.emplace(name, [file] { return read_file(file); });
    }
    return found;
  }

  std::size_t total = 0;
  Visitor visitor{.every_part = true};
  visitor.wants = [&](const std::string& inner) {
    return parent_of(inner) == folder.path_ && wanted(base_name(inner));
  };
  visitor.file = [&](const std::string& inner, const std::string&, Bytes bytes) {
    total += bytes.size();
    if (total > max_dump_size) throw Budget::Exceeded(str("its parts add up to more than {} MiB", max_dump_size >> 20));
    found.emplace(base_name(inner), [kept = std::make_shared<Bytes>(std::move(bytes))] { return *kept; });
  };
  visitor.trouble = [](const Trouble& trouble) {
    if (trouble.kind != Trouble::Kind::remark) fail("{}: {}", trouble.path, trouble.reason);
  };
  visit_input(std::move(*folder.archive_), folder.archive_path_, visitor);
  return found;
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
      [&](const Trouble& trouble) {
        if (first_failure.empty() && trouble.kind != Trouble::Kind::remark) first_failure = trouble.reason;
      },
      [&] { return paths.size() > 1; });
  if (paths.size() > 1) fail("the archive holds several images; name one, as in {}", paths.front());
  if (!first_failure.empty() || !only) fail("{}", first_failure.empty() ? "the archive holds no image" : first_failure);
  return *only;
}

}  // namespace shoebox::host
