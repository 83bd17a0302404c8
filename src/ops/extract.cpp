#include "ops/extract.hpp"

#include "archive/pc64.hpp"
#include "ops/views.hpp"

namespace shoebox {
namespace {

/// Entries that share their blocks could otherwise turn one small image into gigabytes.
constexpr std::size_t most_extracted = std::size_t{256} << 20;

/// Null for the plain bytes.
const Format* wrapper_for(const File& file, HostForm form) {
  if (form == HostForm::raw) return nullptr;
  if (form == HostForm::tap) return &format_named("oric-tap");
  const std::string_view needed = machine_of(file).wrapper_for(file);
  if (needed.empty()) return form == HostForm::p00 ? &format_named("p00") : nullptr;
  return &format_named(needed);
}

/// Host files keep no flags, and their names are made to fit; any other loss is reported.
bool report_losses(const Losses& losses, const Where& where, Findings& findings) {
  const bool skipped = loses_file(losses);
  for (const Loss& loss : losses) {
    if (loss.kind != (skipped ? Loss::Kind::file : Loss::Kind::detail)) continue;
    findings.add(code::not_written, {where.entry, ""}, "{}: {}", skipped ? "not written" : "left behind", loss.what);
  }
  return !skipped;
}

std::string raw_name(const File& file) {
  const std::string name = host_name(file.name, row_of(file.type).extension);
  return detect_wrapper(file.data, machine_of(file)) != nullptr ? marked_raw(name) : name;
}

}  // namespace

const std::vector<std::string>& host_form_names() {
  static const std::vector<std::string> names{"natural", "raw", "p00", "cvt", "tap", "readable"};
  return names;
}

std::string Extractor::pc64_name(const File& file, const std::string& folder) {
  const std::string stem = pc64::short_name(file.name);
  const int counter = pc64_counters_[folder + stem + pc64::extension(file, 0)]++;
  return safe_component(stem + pc64::extension(file, counter % 100));
}

bool Extractor::add_readable(const File& file, const Where& where, const std::string& folder) {
  std::vector<ReadableFile> files;
  try {
    files = readable_files(file);
  } catch (const Error& error) {
    result.findings.add(code::caution, where, "written as it is: {}", error.what());
  }
  for (ReadableFile& each : files) keep(folder, host_name(file.name, each.suffix), std::move(each.data));
  return !files.empty();
}

void Extractor::add(File file, const Where& where, const std::string& folder) {
  if (form_ == HostForm::readable && add_readable(file, where, folder)) return;
  const Format* wrapper = wrapper_for(file, form_);
  std::string name;
  Bytes data;
  if (wrapper == nullptr) {
    if (machine_of(file).substance(file).is_indexed())
      result.findings.add(code::caution, where,
                          "a VLIR file's raw bytes are only its index; without --as raw it becomes a whole CVT");
    name = raw_name(file);
    data = std::move(file.data);
  } else {
    const bool pc64 = wrapper->is(Format::type_in_extension);
    name = pc64 && form_ == HostForm::p00
               ? pc64_name(file, folder)
               : host_name(file.name, pc64 ? pc64::extension(file, 0) : str(".{}", wrapper->extensions));
    Losses losses;
    data = wrapper->archive.wrap(std::move(file), Settings(), losses);
    if (!report_losses(losses, where, result.findings)) return;
  }
  keep(folder, name, std::move(data));
}

void Extractor::keep(const std::string& folder, const std::string& name, Bytes data) {
  total_ += data.size();
  if (total_ > most_extracted) fail("the files add up to more than {} MiB; name fewer at a time", most_extracted >> 20);
  result.files.push_back({folder + names_[folder].claim(name), std::move(data)});
}

std::string Extractor::add_folder(const Name& name, const std::string& parent) {
  return result.folders.emplace_back(parent + names_[parent].claim(host_name(name, ""))) + "/";
}

Extraction extract(const Medium& medium, const Choice& choice, HostForm form, const Deliver& deliver) {
  Extractor extractor(form);
  Findings& findings = extractor.result.findings;
  findings = medium.storage().findings();
  if (medium.disk() && choice.empty()) medium.disk()->read_ahead();
  const Listing listing = medium.volume()->list();
  findings.add(listing.findings);

  std::vector<std::string> folders{""};
  std::size_t art = 0;
  for (const Node& node :
       walk_tree(medium.volume(), choice.empty() ? listing.entries : choice.all(*medium.volume()), findings)) {
    folders.resize(node.folders.size() + 1);
    if (node.entry.decoration) {
      ++art;
    } else if (node.entry.directory) {
      folders.push_back(extractor.add_folder(node.entry.name, folders.back()));
    } else {
      Content content = node.read();
      findings.add(content.findings);
      extractor.add(std::move(content.file), {node.entry.index, node.path()}, folders.back());
    }
    if (!deliver) continue;
    deliver(extractor.result);
    extractor.result.folders.clear();
    extractor.result.files.clear();
  }
  if (art > 0) findings.add(code::remark, {}, "skipped {} of directory art", counted(art, "entry"));
  return std::move(extractor.result);
}

}  // namespace shoebox
