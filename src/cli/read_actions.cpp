#include "cli/actions.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/process.hpp"
#include "host/services.hpp"
#include "ops/edit.hpp"
#include "ops/views.hpp"
#include "report/values.hpp"
#include "volume/chain.hpp"

namespace shoebox::cli {
namespace {

Exit list_collection(host::Target& target, const Arguments& arguments, Console& console) {
  std::vector<std::string> columns{"path", "format", "files", "label"};
  if (arguments.has("hash")) columns.emplace_back("sha256");
  TableStream table(console.style(), columns);

  const Exit result = for_each_image(target, console, [&](const std::string& path, const Medium& medium) {
    const Listing listing = medium.has_volume() ? list_matching(medium, arguments.operands_from(1)) : Listing();
    if (arguments.operands.size() > 1 && listing.entries.empty()) return Exit::done;
    Value fields = Value()
                       .set("label", listing.label.text())
                       .set("label_hex", hex(listing.label.bytes))
                       .set("files", listing.entries.size());
    if (arguments.has("hash")) fields.set("sha256", host::sha256_hex(medium.save()));
    const Value row = image_value(path, medium, fields, listing.findings);
    arguments.has("json") ? console.print_json(row) : console.print(table.add(row));
    return Exit::done;
  });
  console.print(table.finish());
  return result;
}

void add_hashes(Screen& screen, const Directory& directory) {
  const auto width = [](const ScreenLine& line) {
    std::size_t total = 0;
    for (const ScreenLine::Span& span : line.spans) total += text_width(span.text);
    return total;
  };
  std::size_t widest = 0;
  for (const ScreenLine& line : screen) widest = std::max(widest, line.entry > 0 ? width(line) : 0);
  auto file = directory.files.begin();
  for (ScreenLine& line : screen) {
    if (line.entry > 0 && file != directory.files.end())
      line.add(std::string(widest - width(line) + 2, ' ') + (file++)->sha256);
  }
}

/// Each image gets a folder named after it, under folders named after those and the archives that it is in.
class ImageFolders {
 public:
  explicit ImageFolders(const std::string& root) : root_(host::trimmed(host::readable_path(root))) {}

  std::string folder_for(const std::string& path) {
    const std::vector<std::string> parts =
        split(path.starts_with(root_ + "/") ? path.substr(root_.size()) : std::string(base_name(path)), '/');
    std::string source;
    std::string folder;
    for (const std::string& part : parts) {
      source += "/" + part;
      std::string stem = host::named_as_archive(part) ? part.substr(0, part.rfind('.')) : part;
      if (&part == &parts.back() && format_for_name(stem) != nullptr) stem.resize(stem.rfind('.'));
      if (!folders_.contains(source)) folders_[source] = folder + names_[folder].claim(safe_component(stem)) + "/";
      folder = folders_[source];
    }
    return folder;
  }

 private:
  std::string root_;
  std::map<std::string, std::string> folders_;
  std::map<std::string, UniqueNames> names_;
};

Exit extract_collection(host::Target& target, HostForm form, const Arguments& arguments, Console& console) {
  host::OutputFolder output = output_folder(arguments);
  ImageFolders folders(arguments.operands[0]);
  const Exit result = for_each_image(target, console, [&](const std::string& path, const Medium& medium) {
    Choice choice = arguments.entries_from(1);
    const Listing listing = medium.volume()->list();
    std::erase_if(choice.patterns,
                  [&](const std::string& pattern) { return matches(*medium.volume(), listing, pattern).empty(); });
    if (choice.patterns.empty() && arguments.operands.size() > 1) return Exit::done;
    const Extraction extraction = extract(medium, choice, form);
    try {
      output.spare(path);
      output.add(extraction, folders.folder_for(path));
    } catch (const Error& error) {
      throw std::runtime_error(error.what());  // not this image's fault, so the whole command ends
    }
    return console.warn(extraction.findings);
  });
  if (result != Exit::refused) console.warn(output.commit());
  return result;
}

/// Raw bytes could do anything to a terminal.
bool would_garble_terminal(Console& console) {
  if (!host::sys::is_terminal(host::Stream::out)) return false;
  console.say(
      "showing hex, since this is a terminal; redirect the output for the bytes, or use --as text or --as basic");
  return true;
}

}  // namespace

Exit for_each_image(host::Target& target, Console& console,
                    const std::function<Exit(const std::string&, const Medium&)>& each) {
  Exit result = Exit::done;
  std::size_t images = 0;
  std::size_t failures = 0;
  const auto visit = [&](const std::string& path, const Medium& medium) {
    console.about(path);
    result = std::max(result, each(path, medium));
    ++images;
  };
  const auto failed = [&](const host::Trouble& trouble) {
    console.about(trouble.path);
    if (trouble.kind == host::Trouble::Kind::remark) {
      console.say(trouble.reason);
    } else {
      console.say_error(trouble.reason);
      ++failures;
    }
  };
  target.for_each(visit, failed, [&] { return console.closed() || host::interrupted(); });
  host::throw_if_interrupted();
  if (images == 0 && failures == 0) fail("there is no image in it");
  return images == 0 ? Exit::refused : failures > 0 ? Exit::touched : result;
}

host::OutputFolder output_folder(const Arguments& arguments) {
  return {arguments.value("output").value_or(""), arguments.has("force")};
}

host::Overwriting overwriting(const Arguments& arguments, const std::vector<std::string>& read) {
  host::Overwriting allowed(arguments.has("force"));
  for (const std::string& path : read) allowed.spare(path);
  return allowed;
}

Exit run_ls(const Arguments& arguments, Console& console) {
  const std::string& path = arguments.operands[0];
  host::Target target(console.about(path), arguments.reading());
  if (arguments.has("deleted") || arguments.has("orphans")) return list_deleted(target.medium(), arguments, console);
  if (target.is_collection()) return list_collection(target, arguments, console);
  const Medium medium = target.medium();
  Directory directory{list_matching(medium, arguments.operands_from(1)), {}};
  if (arguments.has("json") || arguments.has("hash")) {
    directory = read_directory(medium, directory.listing, arguments.has("hash") ? host::sha256_hex : Hasher());
  }
  const Findings& findings = directory.listing.findings;
  if (arguments.has("json")) {
    console.print_json(image_value(path, medium, directory_fields(directory), findings));
    return exit_for(findings);
  }
  Screen screen = medium.volume()->screen(
      directory.listing, arguments.has("lower") ? LetterCase::lower_and_upper : LetterCase::upper_and_graphics);
  add_hashes(screen, directory);
  console.print(screen_text(screen, console.style()));
  return console.warn(findings);
}

Exit run_info(const Arguments& arguments, Console& console) {
  const std::string& path = arguments.operands[0];
  const Medium medium = host::open_medium(console.about(path), arguments.reading());
  const Description description = describe(medium, arguments.has("tracks"));
  if (arguments.has("json")) {
    console.print_json(image_value(path, medium, description.facts, description.findings));
    return exit_for(description.findings);
  }
  Value facts = Value()
                    .set("format", str("{} ({})", medium.format().name, medium.format().title))
                    .set("filesystem", medium.filesystem());
  for (const Value& fact : description.facts.items()) facts.set(fact.key(), fact);
  console.print(facts_text(facts, console.style()));
  for (const Finding& finding : description.findings) console.print(finding_text(finding, console.style()) + "\n");
  return exit_for(description.findings);
}

Exit run_cat(const Arguments& arguments, Console& console) {
  const Medium medium = host::open_medium(console.about(arguments.operands[0]), arguments.reading());
  const View* view = &chosen_view(arguments.settings, arguments.has("dialect") ? "basic" : "raw");
  if (!view->is_text && view->draw == nullptr)
    medium.volume()->list();  // raw bytes of an unknown file are no reason to succeed
  Content content = read_one(medium, arguments.entries_from(1));
  const bool draws = view->draw != nullptr && host::sys::is_terminal(host::Stream::out);
  if (draws && !host::wants_colour(host::Stream::out))
    fail("this terminal has no colours; redirect the output to a file");
  if (!draws && !view->is_text && would_garble_terminal(console)) view = &chosen_view({}, "hex");

  const std::string text =
      draws ? view->draw({content.file, arguments.settings, content.findings},
                         host::sys::terminal_columns(host::Stream::out).value_or(80))
            : view_file(content.file, *view, arguments.settings, content.findings, header_fields(medium));
  arguments.settings.refuse_unused(str("--as {}", view->name));
  console.print(text);
  return console.warn(content.findings);
}

Exit run_get(const Arguments& arguments, Console& console) {
  const auto form = static_cast<HostForm>(arguments.choice("as", host_form_names()).value_or(0));

  host::Target target(console.about(arguments.operands[0]), arguments.reading());
  if (target.is_collection()) return extract_collection(target, form, arguments, console);
  host::OutputFolder output = output_folder(arguments);
  output.spare(arguments.operands[0]);
  const auto write = [&](const Extraction& part) { output.add(part); };
  const Extraction rest = extract(target.medium(), arguments.entries_from(1), form, write);
  write(rest);  // makes the folder even for an empty disk
  console.warn(output.commit());
  return console.warn(rest.findings);
}

Exit run_sector(const Arguments& arguments, Console& console) {
  const std::string& path = arguments.operands[0];
  const Address at{static_cast<int>(parse_number(arguments.operands[1], 0, 255, "the track")),
                   static_cast<int>(parse_number(arguments.operands[2], 0, 255, "the sector"))};
  if (const auto source = arguments.value("write")) {
    const Bytes data = host::read_file(console.about(*source));
    return edit_image(path, arguments, console,
                      [&](const Medium& medium) { return write_sector(medium.sectors(), at, data); });
  }
  const Medium medium = host::open_medium(console.about(path), arguments.reading());
  const Disk& disk = medium.sectors();
  Findings findings;
  report_bad_blocks(disk, {at}, {}, findings);
  if (arguments.has("json")) {
    console.print_json(image_value(path, medium, sector_fields(disk, at), findings));
    return exit_for(findings);
  }
  if (arguments.choice("as", {"hex", "raw"}) == 1 && !would_garble_terminal(console)) {
    console.print(disk.read(at).chars());
    return console.warn(findings);
  }
  console.print(str("track {} sector {}: {}\n", at.track, at.sector, status_text(disk.status(at))));
  console.print(hex_dump(disk.read(at), medium.machine()));
  return exit_for(findings);
}

}  // namespace shoebox::cli
