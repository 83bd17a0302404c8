#include "cli/actions.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/services.hpp"
#include "ops/convert.hpp"
#include "ops/edit.hpp"

namespace shoebox::cli {
namespace {

StorePolicy policy_of(const Arguments& arguments) {
  return {arguments.has("replace"), arguments.has("duplicate"), arguments.has("raw")};
}

/// An entry of directory art has a name and a type, but no file.
std::vector<HostFile> read_host_files(const Arguments& arguments, Console& console) {
  std::vector<HostFile> files;
  std::size_t total = 0;
  for (const std::string& path : arguments.operands_from(1)) {
    console.about(path);
    if (path == "-" && !arguments.has("name")) fail("a file from standard input needs --name");
    files.push_back({host::readable_path(path), host::read_file(path)});
    total += files.back().data.size();
    if (total > max_image_size) fail("the files add up to more than the limit of {} MiB", max_image_size >> 20);
  }
  if (files.empty() && arguments.has("name") && lower_case(arguments.value("type").value_or("")) == "del")
    files.emplace_back();
  return files;
}

std::optional<HostFile> read_art(const Arguments& arguments, Console& console) {
  const auto path = arguments.value("art");
  return path ? std::optional(HostFile{*path, host::read_file(console.about(*path))}) : std::nullopt;
}

/// Warnings come before the result is written.
Exit finish(Outcome& outcome, const Arguments& arguments, Console& console, const std::function<Findings()>& save) {
  settle_losses(outcome.losses, arguments.has("allow-loss"), outcome.findings);
  const Exit result = console.warn(outcome.findings);
  console.warn(save());
  return result;
}

bool has_file(const Medium& medium, const std::string& name) {
  const std::vector<Entry> entries = medium.has_volume() ? medium.volume()->list().entries : std::vector<Entry>();
  return std::any_of(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.name.is(name); });
}

/// A name may have a = in it too, but a key is a plain word.
bool is_assignment(const std::string& word) {
  const std::size_t end = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-");
  return end != std::string::npos && end > 0 && word[end] == '=' && word[0] != '-';
}

}  // namespace

Exit edit_image(const std::string& path, const Arguments& arguments, Console& console, const Change& change) {
  const host::EditSession session(console.about(path));
  Creation result = edit(session.medium(), change);
  return finish(result.outcome, arguments, console, [&] { return session.commit(result.bytes); });
}

Exit run_new(const Arguments& arguments, Console& console) {
  const std::string& path = arguments.operands[0];
  host::Overwriting allowed = overwriting(arguments, arguments.operands_from(1));
  for (const std::string_view option : {"system", "art"}) {
    if (const auto read = arguments.value(option)) allowed.spare(*read);
  }
  allowed.require_allowed(console.about(path));
  const std::vector<HostFile> files = read_host_files(arguments, console);
  const std::optional<HostFile> art = read_art(arguments, console);
  std::optional<Medium> master;
  if (const auto system = arguments.value("system")) master = host::open_medium(console.about(*system));
  Creation creation = create_image({console.about(path), host::services()}, arguments.settings, files,
                                   policy_of(arguments), master ? &*master : nullptr, art ? &*art : nullptr);
  return finish(creation.outcome, arguments, console, [&] { return host::write_image(path, creation, allowed); });
}

Exit run_put(const Arguments& arguments, Console& console) {
  const std::vector<HostFile> files = read_host_files(arguments, console);
  const std::optional<HostFile> art = read_art(arguments, console);
  const auto loop = arguments.value("loop");
  if (files.empty() && !art && !loop)
    fail("name the files to add; only --art, --loop and --type del --name TEXT need none");
  if (loop && !files.empty()) fail("--loop adds an entry for a file that is there, and takes no host file");
  return edit_image(arguments.operands[0], arguments, console, [&](const Medium& image) {
    const Medium medium = image.at_home();
    Outcome outcome = put_files(*medium.volume(), files, arguments.settings, policy_of(arguments));
    if (loop) outcome.add(put_loop(*medium.volume(), *loop, arguments.settings, policy_of(arguments)));
    if (art) outcome.add(put_art(*medium.volume(), *art));
    if (outcome.losses.empty() || arguments.has("allow-loss"))
      arguments.settings.refuse_unused(str("these files on {}", medium.volume()->kind().title));
    return outcome;
  });
}

Exit run_cp(const Arguments& arguments, Console& console) {
  const Medium source = host::open_medium(console.about(arguments.operands[0]), arguments.reading());
  const Choice choice = arguments.entries_from(2);
  choice.all(*source.volume());  // so that a wrong name is blamed on the source
  return edit_image(arguments.operands[1], arguments, console,
                    [&](const Medium& target) { return copy_between(source, choice, target, policy_of(arguments)); });
}

Exit run_rm(const Arguments& arguments, Console& console) {
  return edit_image(arguments.operands[0], arguments, console, [&](const Medium& medium) {
    return remove_entries(*medium.volume(), arguments.entries_from(1), arguments.has("force"));
  });
}

Exit run_mv(const Arguments& arguments, Console& console) {
  Choice choice = arguments.entries_from(1);
  choice.patterns.pop_back();
  if (choice.empty()) fail("too few arguments; the usage is: shoebox mv IMAGE OLD NEW");
  return edit_image(arguments.operands[0], arguments, console, [&](const Medium& medium) {
    return rename_entry(*medium.volume(), choice, arguments.operands.back(), arguments.has("duplicate"));
  });
}

Exit run_set(const Arguments& arguments, Console& console) {
  return edit_image(arguments.operands[0], arguments, console, [&](const Medium& medium) {
    Choice choice = arguments.entries_from(1);
    const bool named = !is_assignment(choice.patterns.front()) ||
                       (choice.patterns.size() > 1 && has_file(medium, choice.patterns.front()));
    Settings settings("");
    for (const std::string& word : arguments.operands_from(named ? 2 : 1)) {
      if (!is_assignment(word)) fail("\"{}\" should be KEY=VALUE, such as locked=true", word);
      settings.add(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
    }
    choice.patterns.resize(named ? 1 : 0);
    return change_settings(medium, choice, settings);
  });
}

Exit run_mkdir(const Arguments& arguments, Console& console) {
  return edit_image(arguments.operands[0], arguments, console, [&](const Medium& medium) {
    return make_directory(*medium.volume(), arguments.operands[1], arguments.settings);
  });
}

Exit run_convert(const Arguments& arguments, Console& console) {
  if (arguments.has("list-types")) {
    const Value types = cartridge_types();
    for (const Value& row : types.items()) {
      if (arguments.has("json")) console.print_json(row);
    }
    if (!arguments.has("json")) console.print(table_text(types, console.style()));
    return Exit::done;
  }
  if (arguments.operands.size() != 2) fail("too few arguments; the usage is: shoebox convert IN OUT");
  const std::string& target = arguments.operands[1];
  const host::Overwriting allowed = overwriting(arguments, {arguments.operands[0]});
  allowed.require_allowed(console.about(target));
  target_format(arguments.settings, target);
  const Medium source = host::open_medium(console.about(arguments.operands[0]), arguments.reading());
  Creation result = convert(source, {target, host::services()}, arguments.settings);
  return finish(result.outcome, arguments, console,
                [&] { return host::write_image(console.about(target), result, allowed); });
}

}  // namespace shoebox::cli
