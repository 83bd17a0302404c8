#include "ops/create.hpp"

#include "ops/read_back.hpp"

namespace shoebox {
namespace {

const Drive& chosen_drive(const Format& format, const Settings& settings) {
  const std::vector<std::string> names = split(format.disk.drives, ' ');
  return drive_named(names.at(names.size() > 1 ? settings.choice("drive", names).value_or(0) : 0));
}

/// The machine whose files these are, by their names or wrappers. Raw bytes, or an address to load them at, say
/// nothing.
const Machine* machine_of_files(const std::vector<HostFile>& files, const Settings& settings) {
  if (files.empty() || settings.has("load") || settings.has("exec") || settings.has("auto") || settings.has("type") ||
      settings.has("as"))
    return machine_named_by(settings);
  const Format& format = detect_format(files[0].data, files[0].path);
  return format.is_plain_bytes() && !lower_case(files[0].path).ends_with(".seq") ? machine_named_by(settings)
                                                                                 : format.machine;
}

const FileSystem& chosen_system(const Drive& drive, const Settings& settings, const Medium* master) {
  std::vector<const FileSystem*> fitting = file_systems(drive);
  std::erase_if(fitting, [](const FileSystem* system) { return system->format == nullptr; });
  std::vector<std::string> names;
  int usual = 0;
  for (const FileSystem* system : fitting) {
    if (master != nullptr && master->filesystem() == system->name) usual = static_cast<int>(names.size());
    names.emplace_back(system->name);
  }
  return *fitting.at(settings.choice("fs", names).value_or(usual));
}

}  // namespace

const Machine* machine_named_by(const Settings& settings) {
  const auto dialect = basic::chosen_dialect(Settings(settings));
  if (settings.has("machine")) return format_named("cbm-tap").machine;
  return dialect ? &machine_for(basic::row_of(*dialect).family) : nullptr;
}

const Format& target_format(const Settings& settings, std::string_view path, const Machine* machine) {
  const auto name = settings.text("format");
  const Format* const format = name ? &format_named(*name) : format_for_name(path, machine);
  if (format == nullptr) fail("the name does not say what to make; end it in .d64, .dsk or the like, or add --format");
  if (!format->is(Format::made)) fail("a {} is only read, never made", format->title);
  return *format;
}

Medium create_empty(const Format& format, const Source& source, const Settings& settings, const Medium* master) {
  if (!format.is_disk()) {
    if (master != nullptr) fail("--system does not apply to {}", format.name);
    return Medium::open(format.archive.blank(settings), source, &format);
  }
  if (!format.is(Format::edited))
    fail("a {} is made from a whole disk; make a .d64, .d81 or .dsk, and convert that", format.title);
  const Drive& drive = chosen_drive(format, settings);
  const FileSystem& system = chosen_system(drive, settings, master);
  const std::shared_ptr<Disk> disk = format.disk.open(format.disk.build(system.plan(drive, settings), source), source);
  if (master != nullptr) master->sectors();
  system.format(disk, settings, master != nullptr ? master->disk() : nullptr);
  return Medium::open(disk->save(), source, &format);
}

Bytes wrap_file(const Format& format, const Source& source, const File& file, const Settings& settings,
                Outcome& outcome) {
  Losses losses;
  Bytes bytes = format.archive.wrap(file, settings, losses);
  for (const Loss& loss : losses) {
    if (loss.kind == Loss::Kind::file) fail("{}", loss.what);
  }
  add_all(outcome.losses, losses);

  const Medium made = Medium::open(bytes, source, &format);
  read_back(made, outcome);
  if (format.is(Format::type_in_extension) && file.type <= FileType::rel &&
      made.volume()->list().entries.at(0).type != file.type) {
    lose(outcome.losses, file,
         str("its type, {}, which only the extension .{}00 keeps", upper_case(type_name(file.type)),
             type_name(file.type)[0]));
  }
  return bytes;
}

Creation create_image(const Source& source, const Settings& settings, const std::vector<HostFile>& files,
                      StorePolicy policy, const Medium* master, const HostFile* art) {
  const Format& format = target_format(settings, source.name, machine_of_files(files, settings));
  Creation creation;
  if (format.holds_many()) {
    const Medium medium = create_empty(format, source, settings, master).at_home();
    creation.format = &format;
    creation.outcome = put_files(*medium.volume(), files, settings, policy);
    if (art != nullptr) creation.outcome.add(put_art(*medium.volume(), *art));
    creation.bytes = medium.save();
    read_back(medium.reopened(creation.bytes), creation.outcome);
  } else if (format.is(Format::unwrapped) && files.size() == 1 && art == nullptr) {
    const VolumeKind kind{format.name, format.title, format.machine, format.machine->label_charset};
    const File file = import_files(files[0], kind, settings, policy.raw, creation.outcome).at(0);
    creation.bytes = wrap_file(format, source, file, settings, creation.outcome);
  } else {
    fail("a {} is made from exactly one file: shoebox convert FILE {}", format.name, source.name);
  }
  if (creation.outcome.losses.empty())
    settings.refuse_unused(str("a new {}{}", format.name, files.empty() ? " without files" : ""));
  return creation;
}

Outcome reformat(const Medium& medium, const Settings& settings) {
  Disk& disk = medium.sectors();
  Outcome outcome{.scope = {.kind = Scope::Kind::sectors}};
  for (const Address at : disk.geometry().addresses()) {
    if (disk.writable(at)) disk.store(*outcome.scope.sectors.insert(at).first, Sector{});
  }
  chosen_system(disk.geometry().drive(), settings, nullptr).format(medium.disk(), settings, nullptr);
  return outcome;
}

}  // namespace shoebox
