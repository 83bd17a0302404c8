#include "ops/medium.hpp"

#include "ops/select.hpp"

namespace shoebox {

namespace {

/// Which files the bad and the mended sectors touch, and which tracks are worth another read.
void describe_losses(const Medium& medium, Value& facts) {
  const Disk& disk = medium.sectors();
  const std::optional<SectorMap> map = medium.has_volume() ? medium.volume()->map() : std::nullopt;
  std::map<std::string, std::array<int, 2>> touched;
  std::set<int> tracks;
  for (const Address at : disk.formatted_geometry().addresses()) {
    const bool lost = is_bad(disk.status(at));
    if (!lost && !disk.mended(at)) continue;
    if (lost) tracks.insert(at.track);
    if (map && (*map)[at].owned()) ++touched[map->owners()[(*map)[at].owner].name][lost ? 1 : 0];
  }

  Value files = Value::list();
  for (const auto& [name, counts] : touched)
    files.push(Value().set("file", name).set("mended", counts[0]).set("lost", counts[1]));
  Value again = Value::list();
  for (const int track : tracks) again.push(track);
  if (!touched.empty()) facts.set("touched_files", files);
  if (!tracks.empty() && disk.stranger().empty()) facts.set("dump_again", again);
}

}  // namespace

Medium Medium::open(Blob bytes, Source source, const Format* format) {
  Medium medium;
  medium.format_ = format != nullptr ? format : &detect_format(bytes.view(), source.name);
  medium.source_ = std::move(source);
  const std::size_t limit = medium.format_->is(Format::streamed) ? max_dump_size : max_image_size;
  if ((medium.source_.whole ? medium.source_.whole->size : bytes.view().size()) > limit)
    fail("the file is larger than the limit of {} MiB", limit >> 20);
  if (medium.format_->is_disk()) {
    medium.disk_ = medium.format_->disk.open(std::move(bytes), medium.source_);
    for (const FileSystem* system : file_systems(medium.disk_->geometry().drive())) {
      if (!medium.root_ && medium.disk_->stranger().empty()) medium.root_ = system->mount(medium.disk_);
    }
  } else {
    medium.root_ = medium.archive_ = medium.format_->archive.open(bytes.take(), medium.source_);
  }
  medium.source_.options.refuse_unused(str("a {} image", medium.format_->name));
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
  if (!sectors().stranger().empty()) return str("{}, which Shoebox does not read", disk_->stranger());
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
  if (!with_tracks) return description;

  describe_losses(medium, facts);
  facts.set("track_table", medium.sectors().describe_tracks());
  return description;
}

}  // namespace shoebox
