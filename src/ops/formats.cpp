#include "ops/formats.hpp"

#include "archive/bare.hpp"
#include "archive/cvt.hpp"
#include "archive/oric_tape.hpp"
#include "archive/pc64.hpp"
#include "archive/t64.hpp"
#include "content/cartridge.hpp"
#include "content/tune.hpp"
#include "fs/cbmdos/cbmdos.hpp"
#include "fs/oricdos/oricdos.hpp"
#include "fs/sedoric/sedoric.hpp"
#include "image/dxx.hpp"
#include "image/g64.hpp"
#include "image/oric_mfm.hpp"
#include "image/oric_raw.hpp"
#include "image/p64.hpp"
#include "image/x64.hpp"
#include "text/suggest.hpp"

namespace shoebox {
namespace {

template <Mechanism drive>
constexpr Format dxx_format(std::string_view name, std::string_view title) {
  return {name,
          name,
          title,
          [](ByteView file) { return dxx::probe(file, drive); },
          [](Blob file, const Services&) { return dxx::open(std::move(file), drive); },
          [](const DiskPlan& plan, const Services&) { return dxx::build(plan); },
          drive};
}

// clang-format off
constexpr std::array registry{
    dxx_format<Mechanism::cbm1541>("d64", "1541 disk"),
    dxx_format<Mechanism::cbm1571>("d71", "1571 disk"),
    dxx_format<Mechanism::cbm1581>("d81", "1581 disk"),
    dxx_format<Mechanism::cbm8050>("d80", "8050 disk"),
    dxx_format<Mechanism::cbm8250>("d82", "8250 disk"),
    Format{.name = "x64", .extensions = "x64", .title = "Commodore disk with a header", .probe = x64::probe,
           .open_disk = x64::open, .build_disk = x64::build, .any_commodore_drive = true},
    Format{.name = "g64", .extensions = "g64", .title = "1541 disk as bits", .probe = g64::probe,
           .open_disk = g64::open, .build_disk = g64::build, .keeps_tracks = true},
    Format{.name = "p64", .extensions = "p64", .title = "1541 disk as flux pulses", .probe = p64::probe,
           .open_disk = p64::open, .build_disk = p64::build, .keeps_tracks = true},
    Format{.name = "oric-mfm", .extensions = "dsk", .title = "Oric disk as tracks", .probe = oric_mfm::probe,
           .open_disk = oric_mfm::open, .build_disk = oric_mfm::build, .mechanism = Mechanism::oric},
    Format{.name = "oric-raw", .extensions = "dsk", .title = "Oric disk as sectors", .probe = oric_raw::probe,
           .open_disk = oric_raw::open, .build_disk = oric_raw::build, .mechanism = Mechanism::oric},
    Format{.name = "oric-tap", .extensions = "tap", .title = "Oric tape", .probe = oric_tape::probe,
           .open_archive = oric_tape::open, .blank = oric_tape::blank, .wrap = oric_tape::wrap,
           .wrapper_for = &oric_machine},
    Format{.name = "t64", .extensions = "t64", .title = "Commodore tape archive", .probe = t64::probe,
           .open_archive = t64::open, .blank = t64::blank},
    Format{.name = "p00", .extensions = "p00", .title = "PC64 file", .probe = pc64::probe, .open_archive = pc64::open,
           .wrap = pc64::wrap, .wrapper_for = &commodore_machine, .has_extension = pc64::is_extension},
    Format{.name = "cvt", .extensions = "cvt", .title = "GEOS file", .probe = cvt::probe, .open_archive = cvt::open,
           .wrap = cvt::wrap, .wrapper_for = &commodore_machine},
    Format{.name = "crt", .extensions = "crt", .title = "cartridge", .probe = crt::probe, .open_archive = crt::open,
           .wrap = crt::wrap},
    Format{.name = "sid", .extensions = "sid psid", .title = "SID tune", .probe = sid::probe,
           .open_archive = sid::open, .wrap = sid::wrap},
    Format{.name = "prg", .extensions = "prg", .title = "Commodore program", .open_archive = bare::open_program,
           .wrap = bare::wrap_program},
    Format{.name = "bin", .extensions = "bin rom seq usr", .title = "plain bytes", .open_archive = bare::open_binary,
           .wrap = bare::wrap_binary},
    Format{.name = "sectors", .extensions = "img", .title = "sectors without a header"},
};
// clang-format on

// Sedoric comes before OricDOS, which its first track imitates.
constexpr std::array systems{&cbmdos::file_system, &sedoric::file_system, &oricdos::file_system};

std::string extension_of(std::string_view path) {
  return lower_case(HostName::parse(path).extension);
}

}  // namespace

bool Format::named_by(std::string_view extension) const {
  const std::vector<std::string> own = split(extensions, ' ');
  return std::find(own.begin(), own.end(), extension) != own.end() ||
         (has_extension != nullptr && has_extension(extension));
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

const Format* format_for_name(std::string_view path) {
  const std::string extension = extension_of(path);
  const auto* const found =
      std::find_if(registry.begin(), registry.end(), [&](const Format& f) { return f.named_by(extension); });
  return found != registry.end() ? found : nullptr;
}

const Format& detect_format(ByteView bytes, std::string_view path) {
  const Format* best = nullptr;
  Match best_match = Match::none;
  for (const Format& format : registry) {
    const Match match = format.probe != nullptr ? format.probe(bytes) : Match::none;
    if (match == Match::none || match < best_match || (match == best_match && !format.named_by(extension_of(path))))
      continue;
    best = &format;
    best_match = match;
  }
  // A size is no better evidence than a name: a ROM of 192K is as long as a 40-track disk.
  const std::string extension = extension_of(path);
  if (best != nullptr && (best_match > Match::size_only || !format_named("bin").named_by(extension))) return *best;
  return format_named(extension == "prg" ? "prg" : "bin");
}

bool is_surely_disk(ByteView bytes) {
  return std::any_of(registry.begin(), registry.end(), [&](const Format& f) {
    return f.probe != nullptr && f.probe(bytes) == Match::size_and_structure;
  });
}

const Format* detect_wrapper(ByteView bytes, const Machine& machine) {
  const auto wraps = [&](const Format& format) {
    return format.wrapper_for == &machine && format.probe(bytes) != Match::none;
  };
  const auto* const found = std::find_if(registry.begin(), registry.end(), wraps);
  return found != registry.end() ? found : nullptr;
}

std::span<const FileSystem* const> file_systems() {
  return systems;
}

Value cartridge_types() {
  return crt::describe_types();
}

}  // namespace shoebox
