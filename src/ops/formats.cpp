#include "ops/formats.hpp"

#include "archive/bare.hpp"
#include "archive/cbm_tape.hpp"
#include "archive/cvt.hpp"
#include "archive/old_archives.hpp"
#include "archive/oric_tape.hpp"
#include "archive/pc64.hpp"
#include "archive/t64.hpp"
#include "content/cartridge.hpp"
#include "content/tune.hpp"
#include "fs/cbmdos/cbmdos.hpp"
#include "fs/cpm/cpm.hpp"
#include "fs/ftdos/ftdos.hpp"
#include "fs/oricdos/oricdos.hpp"
#include "fs/sedoric/sedoric.hpp"
#include "image/dump/dump.hpp"
#include "image/dxx.hpp"
#include "image/g64.hpp"
#include "image/oric_mfm.hpp"
#include "image/oric_raw.hpp"
#include "image/p64.hpp"
#include "image/x64.hpp"
#include "image/zipcode.hpp"
#include "text/suggest.hpp"

namespace shoebox {
namespace {

using Kind = Format::Kind;
constexpr unsigned written = Format::edited | Format::made;
constexpr unsigned unwrapped = Format::unwrapped;
constexpr unsigned own_extension = Format::own_extension;
constexpr const Machine* commodore = &commodore_machine;
constexpr const Machine* oric = &oric_machine;

constexpr std::string_view flux_drives = "1541 1571 1581 Microdisc";

/// A drive's name as a template's argument.
template <std::size_t size>
struct DriveName {
  constexpr DriveName(const char (&text)[size]) { std::copy_n(text, size, name); }
  char name[size]{};
};

template <DriveName drive>
constexpr Format bare_sectors(std::string_view name, std::string_view title) {
  return {name,
          name,
          title,
          Kind::sectors,
          written | own_extension,
          commodore,
          [](ByteView file) { return dxx::probe(file, drive_named(drive.name)); },
          {drive.name, [](Blob file, const Source&) { return dxx::open(std::move(file), drive_named(drive.name)); },
           [](const DiskPlan& plan, const Source&) { return dxx::build(plan); }}};
}

template <DriveName drive>
constexpr Format floppy_of_cmd(std::string_view name, std::string_view title) {
  Format format = bare_sectors<drive>(name, title);
  format.probe = [](ByteView file) { return dxx::probe_floppy_of_cmd(file, drive_named(drive.name)); };
  return format;
}

constexpr Format with_extensions(Format format, std::string_view extensions) {
  format.extensions = extensions;
  return format;
}

/// The one of the two hard disks that a file fits better.
const Drive& hard_disk_of(ByteView file) {
  return drive_named(dxx::probe(file, drive_named("9090")) > dxx::probe(file, drive_named("9060")) ? "9090" : "9060");
}

constexpr auto build_bare = [](const DiskPlan& plan, const Source&) { return dxx::build(plan); };

constexpr Match never(ByteView /*file*/) {
  return Match::none;
}

// clang-format off
constexpr std::array registry{
    // name, extensions, title, kind, abilities, machine, probe, {drives, open, build}, {open, blank, wrap}
    bare_sectors<"1541">("d64", "1541 disk"),
    bare_sectors<"1571">("d71", "1571 disk"),
    bare_sectors<"1581">("d81", "1581 disk"),
    bare_sectors<"8050">("d80", "8050 disk"),
    bare_sectors<"8250">("d82", "8250 disk"),
    with_extensions(bare_sectors<"2040">("d67", "2040 disk"), "d67 d40"),
  Format{"d90", "d90", "D9060 or D9090 hard disk", Kind::sectors, written | own_extension, commodore,
         [](ByteView file) { return dxx::probe(file, hard_disk_of(file)); },
         {"9090 9060", [](Blob file, const Source&) { const Drive& drive = hard_disk_of(file.view()); return dxx::open(std::move(file), drive); }, build_bare}},
  floppy_of_cmd<"FD-DD">("d1m", "CMD floppy of double density"),
  floppy_of_cmd<"FD-HD">("d2m", "CMD floppy of high density"),
  floppy_of_cmd<"FD-ED">("d4m", "CMD floppy of extra density"),
  Format{"dnp", "dnp", "CMD native partition", Kind::sectors, written | own_extension, commodore, dxx::probe_native,
         {"native", [](Blob file, const Source&) { return dxx::open_native(std::move(file)); }, build_bare}},
  Format{"zipcode", "z64", "1541 disk in four or five files", Kind::sectors, written, commodore, zipcode::probe,
         {"1541", zipcode::open, zipcode::build}, {}, zipcode::set_of, zipcode::parts},
  Format{"sixpack", "", "1541 disk in six files", Kind::sectors, 0, commodore, sixpack::probe, {"1541", sixpack::open}, {}, sixpack::set_of},
  Format{"x64", "x64", "Commodore disk with a header", Kind::sectors, written | own_extension, commodore, x64::probe,
           {"1541 1571 1581 8050 8250", x64::open, x64::build}},
    Format{"g64", "g64", "1541 disk as bits", Kind::tracks, written | own_extension, commodore, g64::probe,
           {"1541", g64::open, g64::build}},
    Format{"g71", "g71", "1571 disk as bits", Kind::tracks, written | own_extension, commodore, g64::probe_two_sided,
         {"1571 1541", g64::open, g64::build_two_sided}},
  Format{"p64", "p64 p71", "1541 or 1571 disk as flux pulses", Kind::tracks, written | own_extension, commodore, p64::probe,
           {"1541 1571", p64::open, p64::build}},
  Format{"nib", "nib", "nibtools dump", Kind::tracks, 0, commodore, nib::probe, {"1541", nib::open}},
  Format{"nbz", "nbz", "packed nibtools dump", Kind::tracks, own_extension, commodore, nib::probe_packed, {"1541", nib::open}},
  Format{"nb2", "nb2", "nibtools dump of several reads", Kind::tracks, own_extension, commodore, nib::probe_passes, {"1541", nib::open}},
  Format{"scp", "scp", "SuperCard Pro flux dump", Kind::tracks, Format::made | Format::streamed, commodore, scp::probe,
         {flux_drives, scp::open, scp::build}},
  Format{"hfe", "hfe", "Gotek or HxC image", Kind::tracks, Format::made, commodore, hfe::probe, {flux_drives, hfe::open, hfe::build}},
  Format{"kryoflux", "raw", "KryoFlux stream dump", Kind::tracks, 0, commodore, kryoflux::probe, {flux_drives, kryoflux::open}, {},
         kryoflux::set_of},
    Format{"oric-mfm", "dsk", "Oric disk as tracks", Kind::sectors, written, oric, oric_mfm::probe,
           {"Microdisc", oric_mfm::open, oric_mfm::build}},
    Format{"oric-raw", "dsk", "Oric disk as sectors", Kind::sectors, written, oric, oric_raw::probe,
           {"Microdisc", oric_raw::open, oric_raw::build}},
    Format{"oric-tap", "tap", "Oric tape", Kind::archive, written | unwrapped, oric, oric_tape::probe, {},
           {oric_tape::open, oric_tape::blank, oric_tape::wrap}},
    Format{"t64", "t64", "Commodore tape archive", Kind::archive, written | own_extension, commodore, t64::probe, {},
           {t64::open, t64::blank}},
    Format{"cbm-tap", "tap", "raw Commodore tape", Kind::archive, written, commodore, cbm_tape::probe, {}, {cbm_tape::open, cbm_tape::blank}},
  Format{"lynx", "lnx", "Lynx archive", Kind::archive, written, commodore, lynx::probe, {}, {lynx::open, lynx::blank}},
  Format{"ark", "ark", "ARK archive", Kind::archive, 0, commodore, ark::probe, {}, {ark::open}},
  Format{"lbr", "lbr", "LBR archive", Kind::archive, 0, commodore, lbr::probe, {}, {lbr::open}},
  Format{"p00", "p00", "PC64 file", Kind::wrapper, written | unwrapped | Format::type_in_extension, commodore, pc64::probe, {},
           {.open = pc64::open, .wrap = pc64::wrap}},
    Format{"cvt", "cvt", "GEOS file", Kind::wrapper, written | unwrapped, commodore, cvt::probe, {},
           {.open = cvt::open, .wrap = cvt::wrap}},
    Format{"crt", "crt", "cartridge", Kind::content, written | own_extension, commodore, crt::probe, {},
           {.open = crt::open, .wrap = crt::wrap}},
    Format{"sid", "sid psid", "SID tune", Kind::content, written | own_extension, commodore, sid::probe, {},
           {.open = sid::open, .wrap = sid::wrap}},
    Format{"prg", "prg", "Commodore program", Kind::bare, written, commodore, never, {},
           {.open = bare::open_program, .wrap = bare::wrap_program}},
    Format{"bin", "bin rom seq usr", "plain bytes", Kind::bare, written, commodore, never, {},
           {.open = bare::open_binary, .wrap = bare::wrap_binary}},
    Format{"sectors", "img", "sectors without a header", Kind::dump, Format::made, commodore, never},
};
// clang-format on

// Sedoric comes before OricDOS, which its first track imitates.
constexpr std::array systems{&cbmdos::file_system,  &cbmdos::partition_table, &cpm::file_system,
                             &sedoric::file_system, &oricdos::file_system,    &ftdos::file_system};

bool has_word(std::string_view words, std::string_view word) {
  for (std::size_t at = 0, end = 0; at < words.size(); at = end + 1) {
    end = std::min(words.find(' ', at), words.size());
    if (words.substr(at, end - at) == word) return true;
  }
  return false;
}

std::string extension_of(std::string_view path) {
  return lower_case(HostName::parse(path).extension);
}

}  // namespace

bool Format::named_by(std::string_view extension) const {
  return has_word(extensions, extension) || (is(type_in_extension) && pc64::is_extension(extension));
}

bool Format::takes(const Drive& drive) const {
  return has_word(disk.drives, drive.name);
}

std::span<const Format> formats() {
  return registry;
}

const Format& format_named(std::string_view name) {
  const std::string wanted = lower_case(name);
  for (const Format& format : registry) {
    if (format.name == wanted) return format;
  }
  std::vector<std::string> names;
  names.reserve(registry.size());
  for (const Format& format : registry) names.emplace_back(format.name);
  fail("there is no format \"{}\": the formats are {}{}", name, join(names, ", "), did_you_mean(name, names));
}

const Format* format_for_name(std::string_view path, const Machine* machine) {
  const std::string extension = extension_of(path);
  const Format* found = nullptr;
  for (const Format& format : registry) {
    if (format.named_by(extension) && (found == nullptr || (found->machine != machine && format.machine == machine)))
      found = &format;
  }
  for (const Format& format : registry) {
    if (found == nullptr && format.set_of != nullptr && format.set_of(base_name(path))) found = &format;
  }
  return found;
}

const Format& detect_format(ByteView bytes, std::string_view path) {
  const Format* best = nullptr;
  Match best_match = Match::none;
  for (const Format& format : registry) {
    const Match match = format.probe(bytes);
    if (match == Match::none || match < best_match || (match == best_match && !format.named_by(extension_of(path))))
      continue;
    best = &format;
    best_match = match;
  }
  // A size is no better evidence than a name: a ROM of 192K is as long as a 40-track disk.
  if (best != nullptr && (best_match > Match::size_only || !format_named("bin").named_by(extension_of(path))))
    return *best;
  return format_named(extension_of(path) == "prg" ? "prg" : "bin");
}

std::string set_key(std::string_view path) {
  const std::string_view name = base_name(path);
  for (const Format& format : registry) {
    const auto set = format.set_of != nullptr ? format.set_of(name) : std::nullopt;
    if (set) return str("{}{}:{}", path.substr(0, path.size() - name.size()), format.name, *set);
  }
  return "";
}

bool is_part(ByteView bytes, std::string_view path) {
  return !set_key(path).empty() && detect_format(bytes, path).set_of != nullptr;
}

std::size_t size_limit(std::string_view path) {
  const Format* const format = format_for_name(path);
  return format != nullptr && format->is(Format::streamed) ? max_dump_size : max_image_size;
}

bool is_surely_disk(ByteView bytes) {
  return std::any_of(registry.begin(), registry.end(),
                     [&](const Format& f) { return f.probe(bytes) >= Match::size_and_structure; });
}

const Format* detect_wrapper(ByteView bytes, const Machine& machine) {
  const auto wraps = [&](const Format& format) {
    return format.is(Format::unwrapped) && format.machine == &machine && format.probe(bytes) != Match::none;
  };
  const auto* const found = std::find_if(registry.begin(), registry.end(), wraps);
  return found != registry.end() ? found : nullptr;
}

std::vector<const FileSystem*> file_systems(const Drive& drive) {
  std::vector<const FileSystem*> fitting(systems.begin(), systems.end());
  std::erase_if(fitting, [&](const FileSystem* system) { return !system->fits(drive); });
  return fitting;
}

Value cartridge_types() {
  return crt::describe_types();
}

}  // namespace shoebox
