#include "host/edit_session.hpp"

#include "host/collection.hpp"
#include "host/output_folder.hpp"
#include "host/services.hpp"

namespace shoebox::host {
namespace {

/// Checked before the lock, so that a huge archive is not read in order to be refused.
std::string editable(const std::string& file) {
  if (sys::names_open_stream(file)) fail("standard input can only be read; to edit an image, name its file");
  const bool plain = file_info(file).value_or(FileInfo{}).kind == FileInfo::Kind::file;
  if (plain && packing_of(Input::open(file)) != nullptr) {
    fail("an image inside an archive cannot be edited; take it out first with: shoebox convert PATH COPY");
  }
  return first_part(file);
}

}  // namespace

EditSession::EditSession(const std::string& path) : EditSession(Location::of(path).file, Location::of(path).rest) {}

EditSession::EditSession(const std::string& file, const std::vector<std::string>& folders)
    : file_(editable(file)),
      original_(file_.read()),
      medium_(Medium::open(original_, source_at(file, first_part(file), services()))) {
  if (medium_.format().parts != nullptr) original_ = medium_.save();
  for (const std::string& folder : folders) medium_.enter(folder);
}

Findings EditSession::commit(const Bytes& bytes) const {
  file_.require_writable();
  if (bytes.size() > max_image_size) fail("the result would be larger than the limit of {} MiB", max_image_size >> 20);
  if (const std::string& path = medium_.source().name;
      medium_.format().parts != nullptr && !set_key(path).empty() && bytes != original_) {
    file_.make_way();
    return write_parts(path, medium_.format().parts(bytes, base_name(path)), Overwriting(true));
  }
  return bytes != original_ ? file_.replace(bytes) : Findings();
}

EditSession::Backup EditSession::commit_with_backup(const Bytes& bytes) const {
  file_.require_writable();
  const Uninterrupted shield;
  const std::string backup = file_.back_up(original_);
  try {
    return {backup, commit(bytes)};
  } catch (...) {
    static_cast<void>(sys::remove(backup));
    throw;
  }
}

}  // namespace shoebox::host
