#include "host/output_folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace shoebox::host {
namespace {

Descriptor create_exclusively(const std::string& path) {
  return Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
}

bool is_folder(const std::string& path) {
  const auto info = file_info(path);
  return info && info->kind == FileInfo::Kind::folder;
}

/// `made` may later be removed, so it gets only what mkdir itself has made.
void make_folders(const std::string& path, std::vector<std::string>& made) {
  if (path.empty() || is_folder(path)) return;
  const std::string folder(as_bytes(path).without_trailing('/').chars());
  if (folder.find('/') != std::string::npos) make_folders(parent_of(folder), made);
  if (mkdir(folder.c_str(), 0777) == 0) {
    made.push_back(folder);
  } else if (errno != EEXIST) {
    fail_system("make the folder " + folder);
  } else if (!is_folder(folder)) {
    fail("{} exists and is not a folder, but a folder is needed there", folder);
  }
}

}  // namespace

void make_folders(const std::string& path) {
  std::vector<std::string> made;
  make_folders(path, made);
}

OutputFolder::OutputFolder(std::string path, bool force) : path_(std::move(path)), force_(force) {}

OutputFolder::~OutputFolder() {
  for (; !made_.empty(); made_.pop_back()) static_cast<void>(std::remove(made_.back().c_str()));
}

void OutputFolder::add_file(const std::string& path, ByteView data) {
  std::string written = path;
  Descriptor file = create_exclusively(path);
  if (!file && errno == EEXIST) {
    if (!force_) fail("{} exists already; --force replaces it, or choose another folder with -o", path);
    if (is_folder(path)) fail("{} is a folder, but a file is needed there", path);
    if (is_read_only(path))
      fail("{} is read-only; choose another folder with -o, or allow writing with chmod u+w", path);
    written = joined(parent_of(path), str(".shoebox-{}-{}", getpid(), renames_.size()));
    renames_.emplace_back(written, path);
    file = create_exclusively(written);
  }
  if (!file) fail_system("make " + path);
  made_.push_back(written);
  if (!write_all(file.get(), data)) fail_system("write " + path);
}

void OutputFolder::add(const Extraction& extraction, const std::string& folder) {
  const std::string base = joined(path_, folder);
  if (base != last_base_) make_folders(base, made_);
  last_base_ = base;
  for (const std::string& inner : extraction.folders) make_folders(joined(base, inner), made_);
  for (const HostFile& file : extraction.files) add_file(joined(base, file.path), file.data);
}

void OutputFolder::commit() {
  for (const auto& [from, to] : renames_) {
    if (std::rename(from.c_str(), to.c_str()) != 0) fail_system("replace " + to);
  }
  made_.clear();
}

}  // namespace shoebox::host
