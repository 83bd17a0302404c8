#include "cli/actions.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/services.hpp"
#include "ops/undelete.hpp"
#include "report/map_drawing.hpp"
#include "report/values.hpp"

namespace shoebox::cli {
namespace {

Exit verdict(const Findings& findings) {
  return findings.count(Severity::error) > 0 || findings.damage() ? Exit::touched : Exit::done;
}

void print_findings(const std::string& path, const Findings& findings, const Arguments& arguments, Console& console) {
  for (const Finding& finding : findings) {
    if (finding.severity == Severity::note && !arguments.has("notes")) continue;
    console.print(str("{}: {}\n", printable(path), finding_text(finding, console.style())));
    if (!finding.repair.empty()) console.print(console.style().paint("2", "  a repair would " + finding.repair) + "\n");
  }
}

Exit check_image(const std::string& path, const Medium& medium, const Arguments& arguments, Console& console) {
  const Findings findings = check(medium);
  if (arguments.has("json")) {
    console.print_json(image_value(path, medium, {}, findings));
  } else {
    print_findings(path, findings, arguments, console);
  }
  return verdict(findings);
}

void print_plan(const std::string& path, const RepairPlan& plan, const std::string& backup, Console& console) {
  std::vector<std::string> owners;
  std::map<std::string, std::string> sectors;
  for (const ChangedSector& changed : plan.sectors) {
    if (!sectors.contains(changed.owner)) owners.push_back(changed.owner);
    sectors[changed.owner] += " " + changed.address.text();
  }
  const std::string amount =
      plan.sectors.empty() ? counted(plan.changed_bytes, "byte") : counted(plan.sectors.size(), "sector");
  const auto line = [&](const std::string& text) { console.print(printable(text) + "\n"); };
  if (plan.changes_anything())
    line(backup.empty() ? str("{}: a repair would change {}", path, amount)
                        : str("{}: repaired by changing {}; the original is {}", path, amount, backup));
  for (const std::string& owner : owners) line(str("  {}:{}", owner, sectors[owner]));
  const int errors = plan.after.count(Severity::error);
  if (errors > 0) line(str("{}: {} cannot be repaired", path, counted(errors, "error")));
}

Exit repair_image(const std::string& path, const Medium& medium, const host::EditSession* session,
                  const Arguments& arguments, Console& console) {
  const RepairPlan plan = plan_repair(medium, arguments.has("free-orphans"));
  console.warn(plan.cautions);
  const auto [backup, cautions] = session != nullptr && plan.changes_anything()
                                      ? session->commit_with_backup(plan.bytes)
                                      : host::EditSession::Backup();
  console.warn(cautions);
  if (arguments.has("json")) {
    Value fields = repair_fields(plan).set("repaired", !backup.empty());
    console.print_json(image_value(path, medium, backup.empty() ? fields : fields.set("backup", backup), plan.before));
  } else {
    print_findings(path, plan.before, arguments, console);
    print_plan(path, plan, backup, console);
  }
  return verdict(session != nullptr ? plan.after : plan.before);
}

Exit check_path(const std::string& path, const Arguments& arguments, Console& console) {
  if (arguments.has("repair") && !arguments.has("dry-run")) {
    const host::EditSession session(path);
    return repair_image(path, session.medium(), &session, arguments, console);
  }
  const auto examine = [&](const std::string& image, const Medium& medium) {
    return arguments.has("dry-run") ? repair_image(image, medium, nullptr, arguments, console)
                                    : check_image(image, medium, arguments, console);
  };
  host::Target target(path, arguments.reading());
  return target.is_collection() ? for_each_image(target, console, examine) : examine(path, target.medium());
}

void print_lost(const Medium& medium, const std::vector<LostFile>& files, const Findings& findings,
                const Arguments& arguments, Console& console) {
  const Value fields = directory_fields(list_lost(medium, files, arguments.has("hash") ? host::sha256_hex : Hasher()));
  std::vector<std::string> columns{"index", "name", "type", "blocks", "size", "state"};
  if (arguments.has("hash")) columns.emplace_back("sha256");
  if (arguments.has("json")) {
    console.print_json(image_value(arguments.operands[0], medium, fields, findings));
  } else {
    console.print(table_text(*fields.find("entries"), console.style(), columns));
  }
}

}  // namespace

Exit list_deleted(const Medium& medium, const Arguments& arguments, Console& console) {
  const std::vector<LostFile> files = match_lost(medium, arguments.operands_from(1), arguments.has("orphans"));
  print_lost(medium, files, {}, arguments, console);
  if (files.empty() && !arguments.has("json") && !arguments.has("orphans"))
    console.say("no deleted entries; --orphans also looks for files that have no entry left");
  return Exit::done;
}

Exit run_check(const Arguments& arguments, Console& console) {
  if (arguments.has("free-orphans") && !arguments.has("repair") && !arguments.has("dry-run"))
    fail("--free-orphans goes with --repair");
  Exit worst = Exit::done;
  std::size_t refused = 0;
  for (const std::string& path : arguments.operands) {
    try {
      worst = std::max(worst, check_path(console.about(path), arguments, console));
    } catch (const Error& error) {
      console.say_error(error.what());
      ++refused;
    }
  }
  const bool repaired_others =
      arguments.has("repair") && !arguments.has("dry-run") && refused < arguments.operands.size();
  return refused == 0 ? worst : repaired_others ? Exit::touched : Exit::refused;
}

Exit run_undelete(const Arguments& arguments, Console& console) {
  const std::string& path = console.about(arguments.operands[0]);
  std::optional<host::EditSession> session;
  const Medium medium =
      arguments.has("output") ? host::open_medium(path, arguments.reading()) : session.emplace(path).medium();
  std::vector<LostFile> files =
      find_lost(medium, arguments.entries_from(1), arguments.has("orphans"), arguments.settings);
  if (files.empty() && !arguments.has("orphans"))
    fail("no deleted entry was found; --orphans also looks for files that have no entry left");

  Findings findings;
  Medium result = medium;
  if (session) {
    const Creation restored = edit(medium, [&](const Medium& copy) { return restore_in_place(copy, files); });
    findings = restored.outcome.findings;
    result = medium.reopened(restored.bytes);
    if (medium.has_volume()) {
      findings.add(session->commit(restored.bytes));
    } else {
      const host::EditSession::Backup backup = session->commit_with_backup(restored.bytes);
      findings.add(backup.findings);
      findings.add(code::caution, {}, "the disk has a new directory; the original is {}", backup.path);
    }
  } else {
    const Extraction extraction = recover_to_host(files);
    host::OutputFolder output = output_folder(arguments);
    output.spare(path);
    output.add(extraction);
    findings = extraction.findings;
    findings.add(output.commit());
  }
  print_lost(result, files, findings, arguments, console);
  return arguments.has("json") ? exit_for(findings) : console.warn(findings);
}

Exit run_diff(const Arguments& arguments, Console& console) {
  const Medium first = host::open_medium(console.about(arguments.operands[0]), arguments.reading());
  if (!first.disk()) first.volume()->list();
  const Medium second = host::open_medium(console.about(arguments.operands[1]));
  const std::vector<Difference> differences = compare(first, second, !arguments.has("files"));
  Value list = Value::list();
  for (const Difference& difference : differences) {
    list.push(difference_value(difference));
    if (arguments.has("json")) continue;
    const std::string place = difference.address ? str("sector {}{}", difference.address->text(),
                                                       difference.name.empty() ? "" : " (" + difference.name + ")")
                              : difference.name.empty() && !difference.kind.starts_with("only")
                                  ? ""
                                  : str("\"{}\"", difference.name);
    console.print(printable(place.empty() ? difference.message : place + ": " + difference.message) + "\n");
  }
  if (arguments.has("json"))
    console.print_json(Value()
                           .set("a", arguments.operands[0])
                           .set("b", arguments.operands[1])
                           .set("equal", differences.empty())
                           .set("differences", list));
  return differences.empty() ? Exit::done : Exit::touched;
}

Exit run_map(const Arguments& arguments, Console& console) {
  const std::string& path = arguments.operands[0];
  const Medium medium = host::open_medium(console.about(path), arguments.reading());
  const DiskMap map = map_disk(medium);
  const auto output = arguments.value("output");
  if (output)
    console.warn(
        host::write_new_file(console.about(*output), as_bytes(map_svg(map, true)), overwriting(arguments, {path})));
  if (arguments.has("json")) {
    console.print_json(image_value(path, medium, map_fields(map), medium.storage().findings()));
  } else if (!output) {
    console.print(map_text(map, console.style()));
  }
  return Exit::done;
}

}  // namespace shoebox::cli
