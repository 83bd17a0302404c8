#include "host/members.hpp"

#include "host/collection.hpp"

namespace shoebox::host {

Members::Members(const Input& input, Packing packing, int depth, std::int64_t& budget)
    : input_(input), unpacker_(input, packing), depth_(depth + unpacker_.layers()), budget_(budget) {
  if (depth_ > deepest_nesting) fail("it lies more than {} archives deep", deepest_nesting);
}

void Members::spend(std::int64_t bytes) {
  budget_ -= std::min(bytes, std::max<std::int64_t>(budget_, 0) + 1);
  if (budget_ < 0)
    fail("the archive unpacks to over 1 GiB and over 4096 times its own size, so it is taken for a bomb");
}

std::optional<Unpacker::Member> Members::next() {
  constexpr std::int64_t least_cost = 65536;  // so that very many empty members are no cheaper
  std::optional<Unpacker::Member> member = unpacker_.next();
  if (!member) return member;
  spend(std::max(member->size, least_cost));
  if (single())
    member->path = named_as_archive(input_.name) ? input_.name.substr(0, input_.name.rfind('.')) : input_.name;
  const std::string stored = member->path;
  for (std::size_t number = seen_.size() + 1; !seen_.insert(std::hash<std::string>()(member->path)).second; ++number) {
    const HostName name = HostName::parse(stored);
    member->path = std::string(stored).insert(stored.size() - (name.extension.empty() ? 0 : name.extension.size() + 1),
                                              str("~{}", number));
  }
  return member;
}

Input Members::read(const Unpacker::Member& member) {
  // A member that understates its size, or fails half way, must cost as much as it could have taken.
  const std::int64_t deposit = static_cast<std::int64_t>(max_image_size);
  budget_ -= deposit;
  Input input{member.path, Descriptor(), unpacker_.read(member)};
  budget_ += deposit;
  spend(std::max<std::int64_t>(static_cast<std::int64_t>(input.bytes.size()) - member.size, 0));
  return input;
}

std::int64_t unpacking_budget(const Input& input) {
  const std::int64_t size = input.file ? file_info(input.file).size : static_cast<std::int64_t>(input.bytes.size());
  return (std::int64_t{1} << 30) + 4096 * size;
}

}  // namespace shoebox::host
