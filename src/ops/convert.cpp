#include "ops/convert.hpp"

#include "image/track_disk.hpp"
#include "ops/disk_losses.hpp"
#include "ops/read_back.hpp"

namespace shoebox {
namespace {

/// What the container holds beyond its sectors; for a target with tracks, beyond its bits.
Losses container_losses(const Medium& source, bool target_keeps_tracks) {
  Losses losses = source.storage().extras();
  const auto* const tracks = dynamic_cast<const TrackDisk*>(source.disk().get());
  if (tracks != nullptr && !target_keeps_tracks) add_all(losses, tracks->irregular_tracks());
  return losses;
}

std::optional<std::string> disk_id(const Medium& medium) {
  Value facts;
  if (medium.has_volume()) medium.root()->describe_system(facts);
  const Value* id = facts.find("id");
  return id != nullptr ? std::optional(id->text()) : std::nullopt;
}

DiskPlan sector_plan(const Medium& source, const Settings& settings) {
  const Disk& disk = source.sectors();
  DiskPlan plan{disk.formatted_geometry(), &disk, Name::typed(disk_id(source).value_or("00"), Charset::petscii).bytes};
  plan.id.resize(2, shifted_space);
  const Mechanism mechanism = plan.geometry.mechanism();
  if (mechanism == Mechanism::oric) {
    plan.geometry = Geometry::oric(plan.geometry.sides(), plan.geometry.cylinders(), usual_sector_count(disk));
  } else if (const auto tracks = settings.number("tracks", commodore_medium(mechanism).usual_tracks,
                                                 commodore_medium(mechanism).most_tracks)) {
    plan.geometry = Geometry::commodore(mechanism, *tracks);
  }
  return plan;
}

Creation convert_sectors(const Medium& source, const Format& format, const Settings& settings) {
  const Services& services = source.source().services;
  const Disk& disk = source.sectors();
  disk.read_ahead();
  const DiskPlan plan = sector_plan(source, settings);
  Creation result;
  report_bad_sectors(disk, result.outcome.findings);
  if (&format == &source.format() && !settings.text("tracks")) {
    result.bytes = source.save();
    return result;
  }
  result.bytes = format.build_disk(plan, services);
  result.outcome.losses = container_losses(source, format.keeps_tracks);
  // Reading the result back finds every loss of sectors, whichever two containers these are.
  const std::unique_ptr<Disk> made = format.open_disk(result.bytes, services);
  add_all(result.outcome.losses, sector_losses(disk, *made));
  add_all(result.outcome.losses, track_losses(disk, *made));
  if (disk.write_protected() && !made->write_protected())
    result.outcome.findings.add(code::caution, {}, "the {} is not write-protected, as the original is", format.name);
  return result;
}

Creation dump_sectors(const Medium& source) {
  const Disk& disk = source.sectors();
  Creation result{{}, {{}, container_losses(source, false)}};
  const Geometry geometry = disk.formatted_geometry();
  for (const Address at : geometry.addresses()) {
    // A Commodore dump is found in by position, so a missing sector must still take up its place.
    if (geometry.mechanism() == Mechanism::oric) {
      append(result.bytes, disk.read(at));
    } else {
      append(result.bytes, disk.sector(at));
    }
  }
  add_all(result.outcome.losses, status_losses(disk));
  report_bad_sectors(disk, result.outcome.findings);
  return result;
}

Creation convert_files(const Medium& source, const Format& format, const Source& name, const Settings& settings) {
  const Listing listing = source.volume()->list();
  const Medium target = create_empty(format, name, settings);
  Creation result{{}, copy_files(source.volume(), listing.entries, target.volume(), {})};
  Losses& losses = result.outcome.losses;
  carry_header(*source.volume(), *target.volume(), settings, losses);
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
  if (auto payload = source.archive() ? source.archive()->payload() : std::nullopt) {
    return {std::move(*payload), source.format().is_image() ? source.archive()->check() : Findings()};
  }
  const Listing listing = source.volume()->list();
  if (listing.entries.size() != 1 || listing.entries[0].directory) {
    fail("a {} holds one file, but this holds {}; `shoebox get` extracts them", format.name, listing.entries.size());
  }
  return source.volume()->read(listing.entries[0]);
}

Creation convert_single(const Medium& source, const Format& format, const Source& name, const Settings& settings) {
  if (&format == &source.format() && !format.is_image()) return {source.save(), {}};
  if (&format == &source.format() && format.has_extension == nullptr) {
    return edit(source, [&](const Medium& copy) {
      Outcome outcome;
      for (const Entry& entry : copy.volume()->list().entries) outcome.scope.add(*copy.volume(), entry);
      copy.volume()->change(settings);
      return outcome;
    });
  }
  Content content = sole_file(source, format);
  if (const auto typed = format.wrapper_for != nullptr ? settings.text("name") : std::nullopt) {
    content.file.name = Name::typed(*typed, content.file.name.charset);
  }
  Creation result{{}, {content.findings, container_losses(source, false)}};
  lose_data_outside_files(source, result.outcome);
  result.bytes = wrap_file(format, name, content.file, settings, result.outcome);
  return result;
}

bool goes_by_sectors(const Medium& source, const Format& format, const Settings& settings) {
  if (!source.disk() || !source.folders().empty() || !format.takes(source.disk()->geometry().mechanism())) return false;
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): asking the real ones would mark these keys as used.
  const Settings peek = settings;
  if (format.mechanism != Mechanism::oric) return !peek.text("bam") && !peek.text("drive");
  return lower_case(peek.text("fs").value_or(std::string(source.filesystem()))) == source.filesystem() &&
         !peek.text("tracks") && !peek.text("sides") && !peek.text("sectors");
}

Creation convert_to(const Medium& source, const Format& format, const Source& target, const Settings& settings) {
  if (goes_by_sectors(source, format, settings)) {
    if (format.mechanism == Mechanism::oric) settings.text("fs");
    return convert_sectors(source, format, settings);
  }
  if (format.holds_many()) return convert_files(source, format, target, settings);
  return format.wrap != nullptr ? convert_single(source, format, target, settings) : dump_sectors(source);
}

}  // namespace

Creation convert(const Medium& source, const Source& target, const Settings& settings) {
  const Format& format = target_format(settings, target.name);
  Creation result = convert_to(source, format, target, settings);
  settings.refuse_unused(str("a conversion from {} to {}", source.format().name, format.name));
  if (source.disk()) result.outcome.findings.add(source.storage().findings());
  return result;
}

std::vector<const Format*> conversion_targets(const Medium& source) {
  const bool single = source.archive() && source.archive()->payload();
  const bool lists = source.has_volume() && !source.format().is_plain_bytes();
  std::vector<const Format*> targets;
  for (const Format& format : formats()) {
    const bool holds_many = format.holds_many();
    const bool by_sectors =
        source.disk() && (goes_by_sectors(source, format, Settings()) || (!holds_many && format.wrap == nullptr));
    if (by_sectors || (holds_many && lists) || (!holds_many && format.wrap != nullptr && single))
      targets.push_back(&format);
  }
  return targets;
}

}  // namespace shoebox
