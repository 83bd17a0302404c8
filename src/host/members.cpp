#include "host/members.hpp"

#include "text/host_name.hpp"

namespace shoebox::host {

Members::Members(const Input& input, const Packing& packing, int depth, Budget& budget)
    : name_(input.name()), depth_(depth + 1), budget_(budget) {
  if (depth_ > deepest_nesting) fail("it lies more than {} archives deep", deepest_nesting);
  unpacker_ = packing.open(input, budget);
}

std::optional<Member> Members::next() {
  constexpr std::uint64_t least_cost = 65536;  // so that very many empty members are no cheaper
  std::optional<Member> member;
  do {
    budget_.spend_header();
    member = unpacker_->next();
  } while (member && member->kind == Member::Kind::folder);
  if (!member || (member->path.empty() && !single())) return member;

  // One that is too large is never unpacked, unless a solid archive must get past it.
  budget_.spend(
      std::max(unpacker_->must_unpack_to_skip() ? member->size : std::min<std::uint64_t>(member->size, max_image_size),
               least_cost));
  if (single()) member->path = named_as_archive(name_) ? name_.substr(0, name_.rfind('.')) : name_;
  make_unique(member->path);
  return member;
}

void Members::make_unique(std::string& path) {
  const std::string stored = path;
  for (std::size_t number = seen_.size() + 1; !seen_.insert(std::hash<std::string>()(path)).second; ++number) {
    const std::string extension = HostName::parse(stored).extension;
    path =
        std::string(stored).insert(stored.size() - (extension.empty() ? 0 : extension.size() + 1), str("~{}", number));
  }
}

}  // namespace shoebox::host
