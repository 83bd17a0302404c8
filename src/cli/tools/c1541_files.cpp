// c1541's commands on files and whole disks.
#include "cli/tools/c1541.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/output_folder.hpp"
#include "host/services.hpp"
#include "ops/check.hpp"
#include "ops/create.hpp"
#include "ops/edit.hpp"

namespace shoebox::cli::c1541 {

namespace {

constexpr std::size_t label_size = 16;

/// LABEL,ID. `id_size` is how much of the ID counts.
Settings header_settings(const std::string& text, std::size_t id_size) {
  const std::size_t comma = std::min(text.find(','), text.size());
  Settings settings;
  settings.add("label", spelled(tool_name(text.substr(0, std::min(comma, label_size))).bytes));
  if (comma == text.size()) return settings;

  Bytes id = tool_name(text.substr(comma + 1, id_size)).bytes;
  id.resize(std::max<std::size_t>(id.size(), 2), ' ');
  return settings.add("id", spelled(id));
}

void format(Session& session, const Words& words) {
  if (words[0].find(',') == std::string::npos) fail("the name needs an ID after a comma, as in \"{},01\"", words[0]);
  if (words.size() < 3) {
    format_attached(session, session.unit_at(words, 1), words[0]);
    return;
  }

  const int unit = session.unit_at(words, 3);
  const std::string path = session.path(words[2]);
  const Format& kind = format_named(words[1]);
  if (!kind.is_disk() || kind.machine != format_named("d64").machine) fail("{} is no Commodore disk", words[1]);
  const Medium disk = create_empty(kind, {path, host::services()}, header_settings(words[0], 2).add("fill", "zeros"));
  write_for_tool(path, disk.save(), {}, session.console);
  session.images[unit] = path;
  session.log(str("formatting in unit {} ...", unit));
}

void list(Session& session, const Words& words) {
  const FileSpec spec = session.file(words.empty() ? "" : words[0]);
  const Medium disk = session.open(spec.unit);
  Listing listing = disk.volume()->list();
  if (!spec.name.bytes.empty()) listing.entries = entries_matching(*disk.volume(), spec.name);
  print_directory(*disk.volume(), listing, session.console);
  session.console.warn(listing.findings);
}

/// Stores files under names that must be new.
Outcome store_new(const Medium& disk, std::vector<File> files) {
  for (const File& file : files) {
    if (file.name.bytes.empty()) fail("a file needs a name");
    for (const Entry& entry : disk.volume()->list().entries) {
      if (entry.name.bytes == file.name.bytes)
        fail("\"{}\" is there already; delete it first", tool_text(file.name.bytes));
    }
  }
  return store_files(*disk.volume(), std::move(files), Settings().add("keep-empty", "true"), {});
}

void write(Session& session, const Words& words) {
  const std::string path = session.path(words[0]);
  const Bytes data = host::read_file(session.console.about(path));
  FileSpec spec = session.file(words.size() > 1 ? words[1] : "");
  const bool is_pc64 =
      detect_format(data, path).is(Format::type_in_extension) && format_for_name(path) == &detect_format(data, path);
  if (spec.name.bytes.empty() && !is_pc64) {
    const FileSpec own = session.file(base_name(path));
    spec = {spec.unit, own.name, spec.type ? spec.type : own.type, spec.record_length};
  }

  Settings settings;
  if (spec.type || !is_pc64) settings.add("type", std::string(type_name(spec.type.value_or(FileType::prg))));
  if (spec.record_length) settings.add("record-length", *spec.record_length);
  if (!spec.name.bytes.empty()) settings.add("name", spelled(spec.name.bytes));

  session.edit(spec.unit, [&](const Medium& disk) {
    Outcome outcome;
    outcome.add(store_new(disk, import_files({path, data}, disk.volume()->kind(), settings, !is_pc64, outcome)));
    return outcome;
  });
  session.log(str("writing file `{}' to unit {}", words[0], spec.unit));
}

/// The files in a CVT, a T64 or a Lynx archive.
void write_contents(Session& session, const std::string& typed, const Words& names, std::string_view kind) {
  const Medium source = host::open_medium(session.console.about(session.path(typed)));
  if (source.format().name != kind) fail("this is no {}", format_named(kind).title);

  Outcome outcome;
  std::vector<File> files;
  for (const Entry& entry : source.volume()->list().entries) {
    Content content = source.volume()->read(entry);
    if (kind == "t64") content.file.name.bytes = ByteView(entry.name.bytes).without_trailing(' ').bytes();
    const auto is_it = [&](const std::string& name) { return tool_name(name).bytes == content.file.name.bytes; };
    if (!names.empty() && std::none_of(names.begin(), names.end(), is_it)) continue;
    outcome.findings.add(content.findings);
    files.push_back(std::move(content.file));
  }
  if (files.size() < names.size()) fail("it lacks some of the files that were named");

  session.edit(session.current, [&](const Medium& disk) {
    outcome.add(store_new(disk, files));
    return outcome;
  });
}

File read_whole(const Session& session, const Volume& volume, const Entry& entry) {
  Outcome outcome;
  Content content = volume.read(entry);
  outcome.findings = content.findings;
  settle(outcome, session.console);
  return std::move(content.file);
}

std::string host_name_of(const Name& name) {
  std::string text = tool_text(name.bytes);
  std::replace(text.begin(), text.end(), '/', '_');
  return safe_component(text);
}

void read(Session& session, const Words& words) {
  const FileSpec spec = session.file(words[0]);
  const Medium disk = session.open(spec.unit);
  for (const Entry& entry : entries_matching(*disk.volume(), spec.name)) {
    if (entry.type != spec.type.value_or(FileType::prg)) continue;

    Extractor extractor(session.saves_p00 && words.size() < 2 ? HostForm::p00 : HostForm::raw);
    extractor.add(read_whole(session, *disk.volume(), entry), entry.where());
    const HostFile& file = extractor.result.files.at(0);
    session.console.warn(extractor.result.findings);
    session.write(words.size() > 1    ? words[1]
                  : session.saves_p00 ? upper_case(file.path)
                                      : host_name_of(entry.name),
                  file.data);
    return;
  }
  fail("there is no {} file \"{}\"", upper_case(type_name(spec.type.value_or(FileType::prg))), words[0]);
}

void read_geos(Session& session, const Words& words) {
  const Medium disk = session.open(session.current);
  const std::vector<Entry> found = entries_matching(*disk.volume(), {as_bytes(words[0]).bytes()});
  if (found.empty()) fail("there is no file \"{}\"", words[0]);

  Outcome outcome;
  const Bytes cvt = wrap_file(format_named("cvt"), {}, read_whole(session, *disk.volume(), found[0]), {}, outcome);
  settle(outcome, session.console);
  session.write(words.size() > 1 ? words[1] : safe_component(found[0].name.text()), cvt);
}

/// Names that would be the same on the host are numbered.
void extract_all(Session& session, int unit, bool geos) {
  const Medium disk = session.open(unit);
  Extractor extractor(session.saves_p00 ? HostForm::p00 : geos ? HostForm::natural : HostForm::raw);
  UniqueNames names;
  for (const Entry& entry : disk.volume()->list().entries) {
    if (entry.type < FileType::seq || entry.type > FileType::usr || !entry.closed.value_or(true)) continue;
    extractor.add(read_whole(session, *disk.volume(), entry), entry.where());

    std::string& path = extractor.result.files.back().path;
    const bool is_geos = geos && entry.details.find("geos") != nullptr;
    path = session.saves_p00 ? upper_case(path)
                             : names.claim(is_geos ? safe_component(entry.name.text()) : host_name_of(entry.name));
  }

  host::OutputFolder folder(session.folder, true);
  folder.spare(session.image(unit));
  folder.add(extractor.result);
  session.console.warn(folder.commit());
  session.console.warn(extractor.result.findings);
}

void name_disk(Session& session, const Words& words) {
  session.edit(session.unit_at(words, 1),
               [&](const Medium& disk) { return change_settings(disk, {}, header_settings(words[0], 5)); });
}

// clang-format off
constexpr std::array<Verb, 15> verbs{{
  {"format", "LABEL,ID [TYPE IMAGE] [UNIT]", 1, 4, format},
  {"list dir", "[PATTERN]", 0, 1, list},
  {"write", "FILE [NAME]", 1, 2, write},
  {"read", "NAME [FILE]", 1, 2, read},
  {"delete", "PATTERN...", 1, any, scratch},
  {"rename", "OLD NEW", 2, 2, rename},
  {"copy", "NAME... TARGET", 2, any, copy},
  {"name", "LABEL[,ID] [UNIT]", 1, 2, name_disk},
  {"validate", "[UNIT]", 0, 1, validate},
  {"extract", "[UNIT]", 0, 1, [](Session& s, const Words& w) { extract_all(s, s.unit_at(w, 0), false); }},
  {"geosextract", "[UNIT]", 0, 1, [](Session& s, const Words& w) { extract_all(s, s.unit_at(w, 0), true); }},
  {"geosread", "NAME [FILE]", 1, 2, read_geos},
  {"geoswrite", "CVT", 1, 1, [](Session& s, const Words& w) { write_contents(s, w[0], {}, "cvt"); }},
  {"tape", "T64 [NAME...]", 1, any, [](Session& s, const Words& w) { write_contents(s, w[0], {w.begin() + 1, w.end()}, "t64"); }},
  {"unlynx", "ARCHIVE", 1, 1, [](Session& s, const Words& w) { write_contents(s, w[0], {}, "lynx"); }},
}};
// clang-format on

}  // namespace

std::span<const Verb> file_verbs() {
  return verbs;
}

std::vector<Entry> entries_matching(const Volume& volume, const Name& pattern) {
  // NAME=S asks for one type.
  ByteView wanted = pattern.bytes;
  const std::size_t letter = wanted.size() > 2 && wanted[wanted.size() - 2] == '='
                                 ? std::string_view("DSPUR").find(wanted.chars().back())
                                 : SIZE_MAX;
  if (letter != SIZE_MAX) wanted = wanted.clip(0, wanted.size() - 2);

  const ByteView start = wanted.before('*');
  const ByteView end = wanted.clip(start.size() + 1);
  const auto fits = [](ByteView part, ByteView text) {
    return std::equal(part.begin(), part.end(), text.begin(), text.end(),
                      [](Byte p, Byte c) { return p == '?' || p == c; });
  };

  std::vector<Entry> entries = volume.list().entries;
  std::erase_if(entries, [&](const Entry& entry) {
    const ByteView name = ByteView(entry.name.bytes).before(shifted_space);
    if (letter != SIZE_MAX && entry.type != static_cast<FileType>(letter)) return true;
    if (start.size() == wanted.size()) return !fits(start, name);
    return name.size() < start.size() + end.size() || !fits(start, name.clip(0, start.size())) ||
           !fits(end, name.clip(name.size() - end.size()));
  });
  return entries;
}

void format_attached(Session& session, int unit, const std::string& label_and_id) {
  session.edit(unit, [&](const Medium& disk) {
    Settings settings = header_settings(label_and_id, 2).add("fill", "zeros");
    if (!settings.has("id")) settings.add("id", spelled(ByteView(disk.volume()->header()->id_field).clip(0, 2)));
    return reformat(disk, settings);
  });
}

/// Locked files stay, and no match is no failure.
void scratch(Session& session, const Words& words) {
  for (const std::string& word : words) {
    const FileSpec spec = session.file(word);
    session.edit(spec.unit, [&](const Medium& disk) {
      std::vector<Entry> entries = entries_matching(*disk.volume(), spec.name);
      std::erase_if(entries, [](const Entry& entry) { return entry.locked; });

      Outcome outcome;
      for (const Entry& entry : entries) outcome.scope.add(*disk.volume(), entry);
      if (!entries.empty()) disk.volume()->remove(entries);
      session.log(str("deleting `{}' on unit {}: {}", word, spec.unit, counted(entries.size(), "file")));
      return outcome;
    });
  }
}

void rename(Session& session, const Words& words) {
  const FileSpec old = session.file(words[0]);
  session.edit(old.unit, [&](const Medium& disk) {
    const std::vector<Entry> found = entries_matching(*disk.volume(), old.name);
    if (found.empty()) fail("there is no file \"{}\"", words[0]);
    return rename_entry(*disk.volume(), {{}, found[0].index}, spelled(session.file(words[1]).name.bytes), false);
  });
}

void copy(Session& session, const Words& words) {
  const FileSpec target = session.file(words.back());
  if (words.size() > 2 && !target.name.bytes.empty()) fail("several files can only go to a unit, such as @9:");

  std::vector<File> files;
  for (const std::string& word : std::span(words).first(words.size() - 1)) {
    const FileSpec spec = session.file(word);
    const Medium disk = session.open(spec.unit);
    const std::vector<Entry> found = entries_matching(*disk.volume(), spec.name);
    if (found.empty()) fail("there is no file \"{}\"", word);

    files.push_back(read_whole(session, *disk.volume(), found[0]));
    if (!target.name.bytes.empty()) files.back().name.bytes = target.name.bytes;
  }
  session.edit(target.unit, [&](const Medium& disk) { return store_new(disk, files); });
}

void validate(Session& session, const Words& words) {
  const host::EditSession image(session.console.about(session.image(session.unit_at(words, 0))));
  const RepairPlan plan = plan_repair(image.medium(), true);
  if (plan.before.damage())
    fail("the disk is damaged, and validating would free what is left of its files; see `shoebox check`");

  session.console.warn(plan.cautions);
  session.console.warn(image.commit(plan.bytes));
}

}  // namespace shoebox::cli::c1541
