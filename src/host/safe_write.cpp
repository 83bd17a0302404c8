#include "host/safe_write.hpp"

#include <atomic>
#include <chrono>

#include "base/crc.hpp"
#include "host/collection.hpp"

namespace shoebox::host {
namespace {

constexpr int most_links = 40;

std::string machine_tag() {
  return str("{:08x}", crc32(as_bytes(sys::machine_name())));
}

/// Where a link that leads nowhere yet would make its file.
std::string link_target(std::string path) {
  for (int depth = 0; depth < most_links; ++depth) {
    const auto text = sys::link_text(path);
    if (!text) break;
    path = is_absolute(*text) ? *text : joined(parent_of(path), *text);
  }
  return path;
}

/// The rename is done by now, so a failure can only be told.
Findings settle(const std::string& path, Findings findings) {
  note_change();
  if (const sys::Failure failure = sys::flush_folder(parent_of(path)))
    findings.add(code::caution, {}, "it is written, but may not last through a power cut: {}",
                 lower_case(failure.message()));
  return findings;
}

/// Returns false if the name is taken.
bool publish(Temporary& temporary, const std::string& target) {
  const sys::Failure failure = sys::rename_to_new(temporary.path(), target);
  if (failure == std::errc::file_exists) return false;
  require(failure, "put the new file in place, so nothing was changed");
  temporary.was_renamed();
  return true;
}

void write_in_place(const std::string& path, ByteView bytes, bool is_device) {
  sys::File file;
  require(file.open(path, sys::Access::write), "open it for writing");
  if (is_device) note_change();
  const sys::Failure failure = file.write(bytes);
  if (failure != std::errc::broken_pipe) require(failure, "write it");
  if (is_device) require(file.flush(), "flush it");
  require(file.close(), "write it");
}

[[noreturn]] void refuse_existing() {
  fail("the file exists already; --force replaces it");
}

}  // namespace

std::string unique_companion(const std::string& path) {
  static std::atomic<int> count = 0;
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  return companion_of(path, str("{}-{}-{}-{:x}", machine_tag(), sys::process_id(), ++count, now));
}

Temporary::Litter::~Litter() {
  if (!path.empty()) static_cast<void>(sys::remove(path));
}

Temporary::Temporary(const std::string& target, ByteView bytes, const sys::File* model, const std::string& tag,
                     const WriteObserver& observer) {
  const auto step = [&](WriteStep next) {
    if (observer) observer(next);
    throw_if_interrupted();
  };

  step(WriteStep::create);
  const std::string path = tag.empty() ? unique_companion(target) : companion_of(target, tag);
  if (!tag.empty()) static_cast<void>(sys::remove(path));  // what a killed command left
  sys::File file;
  if (const sys::Failure failure =
          file.open(path, model != nullptr ? sys::Access::create_private : sys::Access::create))
    require(failure, "write in the folder " + parent_of(path));
  file_.path = path;

  step(WriteStep::write);
  require(file.write(bytes), "write it, so nothing was changed");
  if (model != nullptr) {
    for (const std::string& lost : file.take_after(*model))
      cautions_.add(code::caution, {}, "the file's {} could not be kept", lost);
    if (const std::uint64_t links = file_info(*model).links; links > 1)
      cautions_.add(code::caution, {}, "the file had {}, which keeps the old content",
                    counted(links - 1, "other hard link"));
  }

  step(WriteStep::flush);
  require(file.flush(), "flush it to the disk, so nothing was changed");
  require(file.close(), "write it, so nothing was changed");
  step(WriteStep::rename);
}

LockedFile::LockedFile(const std::string& path) : path_(real_path(path)) {
  if (file_info(path_).value_or(FileInfo{}).kind != FileInfo::Kind::file)
    fail("this is not a plain file, so it cannot be edited");
  if (sys::is_read_only(path_)) {
    read_only_ = open_for_reading(path_);  // a repair that finds nothing to do still works
  } else {
    lock_.emplace(path_, sys::Access::update);
  }
  opened_ = file_info(file());
}

void LockedFile::require_writable() const {
  if (!lock_) fail("the file is read-only; work on a copy, or allow writing to it");
}

void LockedFile::make_way() const {
  require_writable();
  lock_->make_way();
}

Findings LockedFile::replace(ByteView bytes, const WriteObserver& observer) const {
  require_writable();
  // Under the system's lock one name for each machine serves, so leftovers never pile up.
  Temporary temporary(path_, bytes, &file(), lock_->is_the_systems() ? machine_tag() : "", observer);

  const auto is_unchanged = [&] {
    const FileInfo now = file_info(path_).value_or(FileInfo{});
    return now.identity == opened_.identity && now.size == opened_.size && now.modified_ns == opened_.modified_ns;
  };
  sys::Failure failure = std::make_error_code(std::errc::operation_canceled);
  if (is_unchanged()) {
    make_way();
    failure = sys::rename(temporary.path(), path_, is_unchanged);
  }
  if (failure == std::errc::operation_canceled)
    throw SystemError("another program changed the file meanwhile, so nothing was written; try again");
  require(failure, "put the new file in place, so nothing was changed");
  temporary.was_renamed();
  return settle(path_, temporary.cautions());
}

std::string LockedFile::back_up(ByteView bytes) const {
  Temporary temporary(path_, bytes, &file());
  for (int number = 1;; ++number) {
    std::string backup = number == 1 ? path_ + ".bak" : str("{}.{}.bak", path_, number);
    if (publish(temporary, backup)) return backup;
  }
}

Overwriting& Overwriting::spare(const std::string& path) {
  if (!force_) return *this;
  sys::File stream;
  const bool is_stream = sys::names_open_stream(path) && !stream.open(path, sys::Access::read);
  if (const auto info = is_stream ? file_info(stream) : file_info(Location::of(path).file))
    spared_.insert(info->identity);
  return *this;
}

std::optional<FileInfo> Overwriting::require_allowed(const std::string& path) const {
  if (sys::names_open_stream(path)) return FileInfo{};
  const std::optional<FileInfo> info = file_info(path);
  if (!info || info->kind == FileInfo::Kind::stream) return info;

  if (info->kind == FileInfo::Kind::folder) fail("this is a folder; name a file");
  if (spared_.contains(info->identity)) fail("{} is being read, so it is not replaced; write to another place", path);
  if (!force_ && info->kind == FileInfo::Kind::block_device)
    fail("this is a device that holds data; --force writes over it");
  if (!force_) refuse_existing();
  return info;
}

Findings write_new_file(const std::string& path, ByteView bytes, const Overwriting& overwriting) {
  const std::optional<FileInfo> info = overwriting.require_allowed(path);
  if (info && info->kind != FileInfo::Kind::file) {
    write_in_place(path, bytes, info->kind == FileInfo::Kind::block_device);
    return {};
  }

  if (!info) {
    const std::string target = link_target(path);
    Temporary temporary(target, bytes, nullptr);
    if (publish(temporary, target)) return settle(target, {});
    if (!overwriting.forced()) refuse_existing();
  }
  return LockedFile(path).replace(bytes);
}

}  // namespace shoebox::host
