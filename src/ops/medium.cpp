#include "ops/medium.hpp"

#include "ops/select.hpp"

namespace shoebox {
namespace {

bool mentions(const Disk& disk, Address at, std::string_view text) {
  return disk.geometry().has(at) && disk.read(at).chars().find(text) != std::string_view::npos;
}

std::string_view foreign_oric_system(const Disk& disk) {
  constexpr std::size_t ft_dos_mark_at = 0xF6;
  const Sector ft_dos_bitmap = disk.sector({20, 1});
  if (ByteView(ft_dos_bitmap).has(ft_dos_mark_at, "\x80\x80")) return "FT-DOS (Jasmin)";
  for (const std::string_view name : {"XL DOS", "RADOS"}) {
    if (mentions(disk, {0, 1}, name)) return name;
  }
  return "";
}

std::string_view foreign_commodore_system(const Disk& disk) {
  for (const Address at : {Address{1, 0}, Address{18, 0}, Address{40, 0}}) {
    if (mentions(disk, at, "CP/M")) return "CP/M";
  }
  return "";
}

}  // namespace

Medium Medium::open(Blob bytes, Source source, const Format* format) {
  if (bytes.view().size() > max_image_size) fail("the file is larger than the limit of {} MiB", max_image_size >> 20);
  Medium medium;
  medium.format_ = format != nullptr ? format : &detect_format(bytes.view(), source.name);
  medium.source_ = std::move(source);
  if (medium.format_->is_disk()) {
    medium.disk_ = medium.format_->open_disk(std::move(bytes), medium.source_.services);
    for (const FileSystem* system : file_systems()) {
      if (!medium.root_) medium.root_ = system->mount(medium.disk_);
    }
  } else {
    medium.root_ = medium.archive_ = medium.format_->open_archive(bytes.take(), medium.source_);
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
  return sectors().geometry().mechanism() == Mechanism::oric ? foreign_oric_system(*disk_)
                                                             : foreign_commodore_system(*disk_);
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
