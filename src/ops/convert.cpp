#include "ops/convert.hpp"

#include "image/track_disk.hpp"
#include "ops/disk_losses.hpp"
#include "ops/read_back.hpp"
#include "text/host_text.hpp"

namespace shoebox {
namespace {

/// What the container holds beyond its sectors; for a target with tracks, beyond its bits.
Losses container_losses(const Medium& source, bool target_keeps_tracks) {
  Losses losses = source.storage().extras();
  if (source.has_tracks() && !target_keeps_tracks) add_all(losses, source.tracks().irregular_tracks());
  return losses;
}

/// The two bytes for the sector headers of a track image.
Bytes header_id(const Medium& source) {
  const std::optional<Header> header = source.has_volume() ? source.root()->header() : std::nullopt;
  return header && !header->id_field.empty() ? ByteView(header->id_field).sub(0, 2).bytes() : Bytes{'0', '0'};
}

DiskPlan sector_plan(const Medium& source, const Settings& settings) {
  const Disk& disk = source.sectors();
  DiskPlan plan{disk.formatted_geometry(), &disk, header_id(source)};
  if (source.has_tracks()) plan.tracks = &source.tracks();

  const Drive& drive = plan.geometry.drive();
  if (!drive.has_fixed_shape()) {
    plan.geometry = plan.geometry.regular(usual_sector_count(disk));
  } else if (const auto tracks = settings.number("tracks", drive.usual_tracks, drive.most_tracks)) {
    plan.geometry = Geometry::of(drive, *tracks);
  }
  return plan;
}

Creation convert_sectors(const Medium& source, const Format& format, const Source& target, const Settings& settings) {
  const Disk& disk = source.sectors();
  disk.read_ahead();
  const DiskPlan plan = sector_plan(source, settings);
  Creation result;
  report_bad_sectors(disk, result.outcome.findings);
  if (&format == &source.format() && !settings.has("tracks") && !source.source().options.has("side")) {
    result.bytes = source.save();
    return result;
  }
  result.bytes = format.disk.build(plan, target);
  const Medium made = Medium::open(result.bytes, target, &format);
  Losses& losses = result.outcome.losses = container_losses(source, made.has_tracks());
  // Reading the result back finds every loss of sectors, whichever two containers these are.
  add_all(losses, sector_losses(disk, made.sectors()));
  if (source.has_tracks() && made.has_tracks()) add_all(losses, track_losses(source.tracks(), made.tracks()));
  if (disk.write_protected() && !made.sectors().write_protected())
    result.outcome.findings.add(code::caution, {}, "the {} is not write-protected, as the original is", format.name);
  return result;
}

Creation dump_sectors(const Medium& source) {
  const Disk& disk = source.sectors();
  Creation result{{}, {{}, container_losses(source, false)}};
  const Geometry geometry = disk.formatted_geometry();
  for (const Address at : geometry.addresses()) {
    // Where the shape is fixed, sectors are found by position, so a missing one must still take up its place.
    if (!geometry.drive().has_fixed_shape()) {
      append(result.bytes, disk.read(at));
    } else {
      append(result.bytes, disk.sector(at));
    }
  }
  add_all(result.outcome.losses, status_losses(disk));
  report_bad_sectors(disk, result.outcome.findings);
  return result;
}

/// Where the files go. Unless the options say otherwise, a tape stays its machine's, and partitions stay partitions.
Medium empty_target(const Medium& source, const Format& format, const Source& name, const Settings& settings) {
  Settings wanted = settings;
  for (const auto& [key, value] : source.volume()->likeness()) {
    if (!wanted.has(key)) wanted.add(key, value);
  }
  const Medium target = create_empty(format, name, wanted);
  for (const auto& [key, choices] : wanted.questions()) {
    if (!choices.empty()) settings.choice(key, choices);
    settings.accept(key);
  }
  return target.at_home();
}

Creation convert_files(const Medium& source, const Format& format, const Source& name, const Settings& settings) {
  const Listing listing = source.volume()->list();
  const Medium target = empty_target(source, format, name, settings);
  Creation result{{}, copy_files(source.volume(), listing.entries, target.volume(), {})};
  Losses& losses = result.outcome.losses;
  carry_header(*source.volume(), *target.volume(), settings, losses);
  const std::optional<Entry> home = source.volume()->home();
  if (const auto now = target.volume()->home(); home && now && home->name != now->name)
    losses.push_back({str("that \"{}\" is the default partition", home->name.text())});
  if (source.folders().empty()) add_all(losses, container_losses(source, false));
  lose_data_outside_files(source, result.outcome);
  if (source.disk() && source.folders().empty()) add_all(losses, status_losses(source.sectors()));
  result.outcome.findings.add(listing.findings);
  result.outcome.findings.add(code::remark, {}, "this is a file-level copy: the files are laid out anew in the {}",
                              format.name);
  result.bytes = target.save();
  read_back(target.reopened(result.bytes), result.outcome);
  return result;
}

Content sole_file(const Medium& source, const Format& format) {
  if (source.format().holds_one())
    return {*source.archive()->payload(), source.format().is_image() ? source.archive()->check() : Findings()};
  const Listing listing = source.volume()->list();
  if (listing.entries.size() != 1 || listing.entries[0].directory) {
    fail("a {} holds one file, but this holds {}; `shoebox get` extracts them", format.name, listing.entries.size());
  }
  return source.volume()->read(listing.entries[0]);
}

Creation convert_single(const Medium& source, const Format& format, const Source& name, const Settings& settings) {
  if (&format == &source.format() && !format.is_image()) return {source.save(), {}};
  if (&format == &source.format() && !format.is(Format::type_in_extension)) {
    return edit(source, [&](const Medium& copy) {
      Outcome outcome;
      for (const Entry& entry : copy.volume()->list().entries) outcome.scope.add(*copy.volume(), entry);
      copy.volume()->change(settings);
      return outcome;
    });
  }
  Content content = sole_file(source, format);
  if (const auto typed = format.kind == Format::Kind::wrapper ? settings.text("name") : std::nullopt) {
    content.file.name = Name::typed(*typed, content.file.name.charset);
  }
  Creation result{{}, {content.findings, container_losses(source, false)}};
  lose_data_outside_files(source, result.outcome);
  result.bytes = wrap_file(format, name, content.file, settings, result.outcome);
  return result;
}

/// Whether the options ask for a disk on which the files must be laid out anew.
bool changes_layout(const Medium& source, const Settings& settings) {
  const bool other_system = settings.has("fs") && lower_case(*Settings(settings).text("fs")) != source.filesystem();
  const bool other_tracks = settings.has("tracks") && !source.sectors().geometry().drive().has_fixed_shape();
  return other_system || other_tracks || settings.has("bam") || settings.has("drive") || settings.has("sides") ||
         settings.has("sectors");
}

bool goes_by_sectors(const Medium& source, const Format& format, const Settings& settings) {
  return source.disk() && source.folders().empty() && format.takes(source.disk()->geometry().drive()) &&
         !changes_layout(source, settings);
}

/// A program that is tokenised already has zero bytes, and is no text.
bool is_basic_source(const Medium& source) {
  return source.format().is_plain_bytes() && lower_case(HostName::parse(source.source().name).extension) == "bas" &&
         is_host_text(source.save());
}

/// The program in a format of its own machine.
Creation tokenise(const Medium& source, const Machine& machine, const Source& name, const Settings& settings) {
  const Format& format = format_named(machine.program_format);
  const VolumeKind kind{format.name, format.title, &machine, machine.label_charset};
  Creation result;
  File file = import_files({source.source().name, source.save()}, kind, Settings(settings).add("as", "basic"), true,
                           result.outcome)
                  .at(0);
  for (const std::string_view key : {"dialect", "load"}) settings.accept(key);
  if (format.holds_many()) {
    for (const std::string_view key : {"name", "auto"}) settings.accept(key);
    if (!settings.has("name"))
      file.name = Name::typed(upper_case(HostName::parse(source.source().name).stem), machine.label_charset);
  }
  result.bytes = wrap_file(format, name, file, {}, result.outcome);
  return result;
}

Creation convert_to(const Medium& source, const Format& format, const Source& target, const Settings& settings) {
  if (!format.is_plain_bytes() && is_basic_source(source)) {
    const Format& own = format_named(format.machine->program_format);
    const Source name{HostName::parse(source.source().name).stem + "." + std::string(own.extensions), target.services};
    Creation program = tokenise(source, *format.machine, name, settings);
    if (&format == &own) return program;

    Creation result = convert_to(Medium::open(program.bytes, name, &own), format, target, settings);
    result.outcome.findings.add(program.outcome.findings);
    return result;
  }
  if (goes_by_sectors(source, format, settings)) {
    if (file_systems(source.disk()->geometry().drive()).size() > 1) settings.accept("fs");
    return convert_sectors(source, format, target, settings);
  }
  if (format.holds_many()) return convert_files(source, format, target, settings);
  return format.holds_one() ? convert_single(source, format, target, settings) : dump_sectors(source);
}

}  // namespace

Creation convert(const Medium& source, const Source& target, const Settings& settings) {
  const Format& format = target_format(
      settings, target.name, source.format().is_plain_bytes() ? machine_named_by(settings) : &source.machine());
  if (source.disk() && !source.disk()->stranger().empty()) fail("this holds {}", source.foreign_content());
  Creation result = convert_to(source, format, target, settings);
  result.format = &format;
  settings.refuse_unused(str("a conversion from {} to {}", source.format().name, format.name));
  if (source.disk()) result.outcome.findings.add(source.storage().findings());
  return result;
}

std::vector<const Format*> conversion_targets(const Medium& source) {
  const bool lists = source.has_volume() && !source.format().is_plain_bytes();
  std::vector<const Format*> targets;
  for (const Format& format : formats()) {
    const bool by_sectors =
        source.disk() && (goes_by_sectors(source, format, Settings()) || format.kind == Format::Kind::dump);
    const bool by_files =
        format.holds_many() ? lists && format.is(Format::edited) : format.holds_one() && source.format().holds_one();
    if (format.is(Format::made) && (by_sectors || by_files)) targets.push_back(&format);
  }
  return targets;
}

}  // namespace shoebox
