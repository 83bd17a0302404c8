#include "ops/medium.hpp"

#include "ops/select.hpp"

namespace shoebox {

Medium Medium::open(Blob bytes, Source source, const Format* format) {
  if (bytes.view().size() > max_image_size) fail("the file is larger than the limit of {} MiB", max_image_size >> 20);
  Medium medium;
  medium.format_ = format != nullptr ? format : &detect_format(bytes.view(), source.name);
  medium.source_ = std::move(source);
  if (medium.format_->is_disk()) {
    medium.disk_ = medium.format_->disk.open(std::move(bytes), medium.source_);
    for (const FileSystem* system : file_systems(medium.disk_->geometry().drive())) {
      if (!medium.root_) medium.root_ = system->mount(medium.disk_);
    }
  } else {
    medium.root_ = medium.archive_ = medium.format_->archive.open(bytes.take(), medium.source_);
  }
  medium.volume_ = medium.root_;
  return medium;
}

void Medium::enter(const std::string& directory) {
  volume_ = volume()->enter(first_match(*volume_, volume_->list(), directory));
  folders_.push_back(directory);
}

Medium Medium::reopened(Bytes bytes) const {
  Medium again = open(std::move(bytes), source_, format_);
  for (const std::string& folder : folders_) again.enter(folder);
  return again;
}

Storage& Medium::storage() const {
  return disk_ ? static_cast<Storage&>(*disk_) : *archive_;
}

Disk& Medium::sectors() const {
  if (!disk_) fail("{} has no sectors", archive_->kind().title);
  return *disk_;
}

const std::shared_ptr<Volume>& Medium::volume() const {
  if (!volume_)
    fail("the disk has no file system: it holds {}; `shoebox check` says more, and `shoebox sector` reads its sectors",
         foreign_content());
  return volume_;
}

std::string_view Medium::foreign_system() const {
  return machine().foreign_system(sectors());
}

std::string Medium::foreign_content() const {
  const std::vector<Address> all = sectors().geometry().addresses();
  const auto holds_data = [&](Address at) { return !is_blank(disk_->read(at)); };
  if (std::none_of(all.begin(), all.end(), holds_data)) return "nothing that can be read, as if it were unformatted";
  if (!foreign_system().empty()) return str("{}, which Shoebox does not read", foreign_system());
  return "a custom loader, or else its directory is destroyed";
}

Description describe(const Medium& medium, bool with_tracks) {
  Description description{{}, medium.storage().findings()};
  Value& facts = description.facts;
  const bool holds_files = medium.filesystem() != "none";
  if (holds_files) {
    const Listing listing = medium.volume()->list();
    if (medium.disk() || !listing.label.bytes.empty()) facts.set("label", listing.label.text());
    facts.set("files", listing.entries.size());
    if (listing.blocks_free) facts.set("blocks_free", *listing.blocks_free);
    description.findings.add(listing.findings);
  }
  medium.storage().describe(facts);
  if (medium.has_volume()) {
    medium.volume()->describe_system(facts);
  } else {
    facts.set("looks_like", medium.foreign_content());
  }
  if (with_tracks) facts.set("track_table", medium.sectors().describe_tracks());
  return description;
}

}  // namespace shoebox
