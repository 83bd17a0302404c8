#include "ops/medium.hpp"

#include "ops/select.hpp"

namespace shoebox {

namespace {

/// The first file system that knows the disk, or the one that the option `fs` names.
std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk, const Settings& options) {
  const auto wanted = options.text("fs");
  for (const FileSystem* system :
       disk->stranger().empty() ? file_systems(disk->geometry().drive()) : std::vector<const FileSystem*>()) {
    if (auto volume = !wanted || lower_case(*wanted) == system->name ? system->mount(disk) : nullptr) return volume;
  }
  if (wanted) fail("the disk has no file system \"{}\"", *wanted);
  return nullptr;
}

Bytes whole_file(const Volume& volume, const Entry& entry) {
  Content content = volume.read(entry);
  if (content.findings.damage())
    fail("\"{}\" is damaged, so it is not opened; `shoebox get` saves what is left", entry.name.text());
  return std::move(content.file.data);
}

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
    medium.root_ = mount(medium.disk_, medium.source_.options);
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

Medium Medium::inside(const std::string& name) const {
  const Entry entry = first_match(*volume(), volume()->list(), name);
  if (entry.directory) {
    Medium deeper = *this;
    deeper.enter(name);
    return deeper;
  }

  Source inner{entry.name.text(), source_.services};
  inner.siblings = [folder = volume_](const NameFilter& wanted) {
    Siblings found;
    for (const Entry& other : folder->list().entries) {
      if (wanted(other.name.text()))
        found.emplace(other.name.text(), [bytes = whole_file(*folder, other)] { return bytes; });
    }
    return found;
  };
  Medium held = open(whole_file(*volume_, entry), std::move(inner));
  if (!held.format().is_image()) fail("\"{}\" is not a directory, and no image that Shoebox reads", entry.name.text());
  return held;
}

Medium Medium::at_home() const {
  Medium home = *this;
  if (const auto entry = volume()->home()) {
    home.volume_ = volume_->enter(*entry);
    home.folders_.push_back(entry->name.text());
  }
  return home;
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
