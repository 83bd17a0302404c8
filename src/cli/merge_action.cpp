#include "cli/actions.hpp"
#include "host/services.hpp"
#include "ops/merge.hpp"
#include "report/values.hpp"

namespace shoebox::cli {

namespace {

std::string origin_name(const Merged::Origin& origin, const Arguments& arguments) {
  using Kind = Merged::Origin::Kind;
  return origin.kind == Kind::read ? arguments.operands[origin.read] : origin.kind == Kind::vote ? "a vote" : "nowhere";
}

/// The first read gives most, so only the others' sectors are named.
void print_origins(const Merged& merged, const Arguments& arguments, Console& console) {
  std::map<std::pair<Merged::Origin::Kind, std::size_t>, std::vector<Merged::Origin>> groups;
  for (const Merged::Origin& origin : merged.origins)
    groups[{origin.kind, origin.kind == Merged::Origin::Kind::read ? origin.read : 0}].push_back(origin);

  for (const auto& [key, origins] : groups) {
    std::string line =
        str("{} from {}", counted(origins.size(), "sector"), printable(origin_name(origins[0], arguments)));
    const bool is_first = key.first == Merged::Origin::Kind::read && key.second == 0;
    for (std::size_t i = 0; i < origins.size() && !is_first; ++i)
      line += (i == 0 ? ": " : " ") + origins[i].address.text();
    console.print(line + "\n");
  }
}

Value origins_value(const Merged& merged, const Arguments& arguments) {
  constexpr std::array<std::string_view, 3> kinds{"read", "vote", "lost"};
  Value list = Value::list();
  for (const Merged::Origin& origin : merged.origins) {
    Value row = Value()
                    .set("track", origin.address.track)
                    .set("sector", origin.address.sector)
                    .set("from", kinds.at(static_cast<std::size_t>(origin.kind)));
    list.push(origin.kind == Merged::Origin::Kind::read ? row.set("path", arguments.operands[origin.read]) : row);
  }
  return list;
}

}  // namespace

Exit run_merge(const Arguments& arguments, Console& console) {
  const auto target = arguments.value("output");
  if (!target) fail("say where the merged disk goes, as in: -o disk.d64");
  const host::Overwriting allowed = overwriting(arguments, arguments.operands);
  allowed.require_allowed(console.about(*target));

  std::vector<Medium> reads;
  reads.reserve(arguments.operands.size());
  for (const std::string& path : arguments.operands) {
    reads.push_back(host::open_medium(console.about(path), arguments.reading()));
    reads.back().sectors();
    console.warn(reads.back().storage().findings());
  }

  Merged merged = merge(reads, {console.about(*target), host::services()}, arguments.settings);
  Findings& findings = merged.image.outcome.findings;
  settle_losses(merged.image.outcome.losses, arguments.has("allow-loss"), findings);
  console.warn(host::write_image(*target, merged.image, allowed));

  if (arguments.has("json")) {
    console.print_json(Value()
                           .set("path", *target)
                           .set("sectors", origins_value(merged, arguments))
                           .set("findings", findings_value(findings)));
    return exit_for(findings);
  }
  if (*target != "-") print_origins(merged, arguments, console);
  return console.warn(findings);
}

}  // namespace shoebox::cli
