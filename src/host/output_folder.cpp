#include "host/output_folder.hpp"
#include "host/path.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

/// `made` may later be removed, so it gets only what this call itself has made.
void make_folders(const std::string& path, std::vector<std::string>& made) {
  if (path.empty() || is_folder(path)) return;
  const std::string folder = trimmed(path);
  if (parent_of(folder) != folder) make_folders(parent_of(folder), made);

  const sys::Failure failure = sys::make_folder(folder);
  if (!failure) {
    made.push_back(folder);
  } else if (failure != std::errc::file_exists) {
    require(failure, "make the folder " + folder);
  } else if (!is_folder(folder)) {
    fail("{} exists and is not a folder, but a folder is needed there", folder);
  }
}

}  // namespace

void make_folders(const std::string& path) {
  std::vector<std::string> made;
  make_folders(path, made);
}

OutputFolder::~OutputFolder() {
  roll_back();
  replacements_.clear();
  for (; !made_.empty(); made_.pop_back()) static_cast<void>(sys::remove(made_.back()));
}

bool OutputFolder::is_short_name(const std::string& folder, const std::string& name) {
  const std::string path = joined(folder, name);
  if (name.find('~') == std::string::npos || true_paths_.contains(caseless(path)) || !file_info(path)) return false;
  for (const std::string& listed : folder_names(folder.empty() ? "." : folder))
    true_paths_.insert(caseless(joined(folder, listed)));
  return !true_paths_.contains(caseless(path));
}

/// On FAT and NTFS, "loader~2.prg" may be the short name of "loader v2.prg". "loader~02.prg" means the same to Shoebox,
/// and is no other file's name.
std::string OutputFolder::path_for(std::string folder, const std::string& relative) {
  if (relative.find('~') == std::string::npos) return joined(folder, relative);
  for (std::string name : split(relative, '/')) {
    if (is_short_name(folder, name)) name.insert(name.rfind('~') + 1, "0");
    folder = joined(folder, name);
  }
  return folder;
}

void OutputFolder::add_file(const std::string& path, ByteView data) {
  sys::File file;
  sys::Failure failure = file.open(path, sys::Access::create);
  if (failure != std::errc::file_exists) {
    if (!failure) made_.push_back(path);
    if (!failure) failure = file.write(data);
    if (!failure) failure = file.close();
    if (failure) require(failure, "write " + path);
    return;
  }

  if (!overwriting_.forced()) fail("{} exists already; --force replaces it, or choose another folder with -o", path);
  const bool is_link = sys::link_text(path).has_value();
  const FileInfo::Kind kind = file_info(path).value_or(FileInfo{}).kind;
  if (kind == FileInfo::Kind::folder || (!is_link && kind != FileInfo::Kind::file))
    fail("{} is a folder or a device, but a file is needed there", path);
  if (sys::is_read_only(path)) fail("{} is read-only; choose another folder with -o, or allow writing to it", path);
  const bool has_model = !is_link && !file.open(path, sys::Access::read);
  replacements_.emplace_back(path, data, has_model ? &file : nullptr);
}

void OutputFolder::add(const Extraction& extraction, const std::string& folder) {
  if (!shield_) shield_.emplace();
  const std::string base = path_for(path_, folder);
  if (base != last_base_) make_folders(base, made_);
  last_base_ = base;

  for (const std::string& inner : extraction.folders) make_folders(path_for(base, inner), made_);
  for (const HostFile& file : extraction.files) add_file(path_for(base, file.path), file.data);
  throw_if_interrupted();
}

void OutputFolder::put_in_place(Replacement& replacement) {
  // A second name keeps the old file without a moment in which there is none.
  const std::string old = unique_companion(replacement.target);
  if (sys::link(replacement.target, old))
    require(sys::rename(replacement.target, old), "replace " + replacement.target);
  replacement.old = old;
  require(sys::rename(replacement.fresh.path(), replacement.target), "replace " + replacement.target);
  replacement.fresh.was_renamed();
}

void OutputFolder::roll_back() {
  for (const Replacement& replacement : replacements_) {
    if (replacement.old.empty()) continue;
    FileInfo there;
    const bool is_replaced = replacement.fresh.path().empty() || sys::info_of(replacement.target, there);
    if (is_replaced && sys::rename(replacement.old, replacement.target)) {
      note_change();
    } else {
      static_cast<void>(sys::remove(replacement.old));
    }
  }
}

Findings OutputFolder::commit() {
  throw_if_interrupted();
  for (const Replacement& replacement : replacements_) overwriting_.require_allowed(replacement.target);
  for (Replacement& replacement : replacements_) put_in_place(replacement);

  Findings findings;
  for (const Replacement& replacement : replacements_) {
    static_cast<void>(sys::remove(replacement.old));
    findings.add_inside({0, replacement.target}, replacement.fresh.cautions());
  }
  replacements_.clear();
  made_.clear();
  note_change();
  return findings;
}

Findings write_image(const std::string& path, const Creation& image, const Overwriting& overwriting) {
  if (image.format == nullptr || image.format->parts == nullptr) return write_new_file(path, image.bytes, overwriting);
  if (sys::names_open_stream(path)) fail("a {} is several files, and cannot go to a stream", image.format->name);
  return write_parts(path, image.format->parts(image.bytes, base_name(path)), overwriting);
}

Findings write_parts(const std::string& path, const std::map<std::string, Bytes>& parts,
                     const Overwriting& overwriting) {
  std::map<std::string, std::string> spellings;
  for (const std::string& name : folder_names(parent_of(path))) spellings[lower_case(name)] = name;

  Extraction changed;
  for (const auto& [usual, bytes] : parts) {
    const std::string name = spellings.try_emplace(lower_case(usual), usual).first->second;
    const std::string file = joined(parent_of(path), name);
    if (bytes.empty() && file_info(file)) fail("{} would be taken for a part of this image; remove it first", name);
    if (bytes.empty() || (overwriting.require_allowed(file) && read_file(file) == bytes)) continue;
    changed.files.insert(changed.files.begin(), {name, bytes});
  }

  OutputFolder folder(parent_of(path), overwriting.forced());
  folder.add(changed);
  return folder.commit();
}

}  // namespace shoebox::host
