#include "fs/sedoric/sedoric.hpp"

#include "fs/sedoric/rescue.hpp"
#include "fs/sedoric/system.hpp"
#include "fs/sedoric/write.hpp"
#include "machine/oric/items.hpp"
#include "text/oric.hpp"

namespace shoebox::sedoric {
namespace {

constexpr VolumeKind volume_kind{"sedoric", "a Sedoric disk", &oric_machine, rules.charset, rules.default_extension};

constexpr Byte end_mark = 0xFF;  // of a sequential file

class SedoricVolume final : public Volume {
 public:
  SedoricVolume(std::shared_ptr<Disk> disk, Address directory) : disk_(std::move(disk)), directory_(directory) {}

  const VolumeKind& kind() const override { return volume_kind; }

  Listing list() const override {
    const Directory directory = Directory::read(*disk_, directory_);
    Listing listing{disk_label(*disk_), Bitmap(*disk_).get(Bitmap::Counter::free), {}, {}};
    report_chain(*disk_, directory.chain, {}, "the directory", listing.findings);
    report_bad_blocks(*disk_, directory.chain.blocks, {}, listing.findings);
    for (const Slot& slot : directory.slots) {
      Entry& entry = listing.add({.name = slot.name(),
                                  .blocks = slot.blocks(),
                                  .locked = slot.locked(),
                                  .page = slot.page,
                                  .slot = slot.offset});
      entry.directory = directory.child(*disk_, slot).has_value();
      if (entry.directory) {
        entry.type = FileType::dir;
      } else {
        describe_file(Extent::read(*disk_, slot.descriptor()), entry);
        if (slot.marked_as_directory()) report_lost_directory(entry.where(), listing.findings);
      }
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Extent extent = Extent::read(*disk_, slot_of(entry).descriptor());
    Content content{{.name = entry.name,
                     .locked = entry.locked,
                     .attributes = OricAttributes{.name_is_complete = true, .coding = rules.coding}},
                    extent_findings(*disk_, extent, entry.where())};
    read_content(*disk_, extent, content.file);
    report_bad_blocks(*disk_, extent.blocks(), entry.where(), content.findings);
    return content;
  }

  Screen screen(const Listing& listing, LetterCase /*letters*/) const override {
    const Bitmap bitmap(*disk_);
    const std::string_view disk_kind = bitmap.kind() == DiskKind::master ? "Mst"
                                       : bitmap.kind() == DiskKind::game ? "Gam"
                                                                         : "Slv";
    const int version = major_version(*disk_);
    Screen lines{
        screen_line(str("Drive A {}({}) {}", version > 0 ? str("V{} ", version) : "", disk_kind, shown_label(*disk_)))};
    for (const Entry& entry : listing.entries) lines.push_back(oric_line(rules, slot_of(entry).bytes, entry));
    lines.push_back(screen_line(str("{} sectors free ({}/{}/{}) {} Files", listing.blocks_free.value_or(0),
                                    bitmap.sides() == 2 ? 'D' : 'S', bitmap.tracks(), bitmap.sectors(),
                                    bitmap.get(Bitmap::Counter::files))));
    return lines;
  }

  std::shared_ptr<Volume> enter(const Entry& entry) const override {
    const auto page = Directory::read(*disk_, directory_).child(*disk_, slot_of(entry));
    return page ? std::make_shared<SedoricVolume>(disk_, *page) : Volume::enter(entry);
  }

  bool has_own_system() const override { return directory_ == root_directory; }

  std::vector<Address> blocks_of(const Entry& entry) const override {
    return Extent::read(*disk_, slot_of(entry).descriptor()).blocks();
  }

  std::vector<std::string> obstacles() const override { return boot_obstacles(*disk_); }
  void describe_system(Value& facts) const override { describe_system_sectors(*disk_, facts); }

  std::optional<Header> header() const override {
    return has_own_system() ? std::optional(read_header(*disk_)) : std::nullopt;
  }
  void take_header(const Header& wanted) override { write_header(*disk_, wanted); }
  Losses fit_name(Name& name, bool directory) const override { return rules.fit_name(name, directory); }

  Losses fit(File& file) const override {
    Losses losses = rules.fit(file);
    lose_hidden(losses, file);
    if (is_new_sequential(file) && sedoric_items_size(file.data) == file.data.size()) {
      file.data.push_back(end_mark);  // or OPEN reads on into a fault
      ++oric_in(file).parts[0].size;
    }
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (placement.replaces) remove({*placement.replaces});
    write_file(*disk_, directory_, file);

    Findings findings;
    if (is_new_sequential(file) && file.data.at(sedoric_items_size(file.data)) != end_mark) {
      findings.add(code::caution, {0, file.name.text()},
                   "Sedoric cannot TAKE from this file: byte {} begins no string or number",
                   sedoric_items_size(file.data));
    }
    return findings;
  }

  void remove(const std::vector<Entry>& entries) override {
    std::vector<Slot> slots;
    slots.reserve(entries.size());
    for (const Entry& entry : entries) slots.push_back(slot_of(entry));
    remove_files(*disk_, directory_, slots);
  }

  void rename(const Entry& entry, const Name& name) override {
    Slot slot = slot_of(entry);
    if (const auto page = Directory::read(*disk_, directory_).child(*disk_, slot))
      rename_sub_directory(*disk_, *page, name);
    slot.set_name(name);
    slot.store(*disk_);
  }

  void change(const Settings& settings) override { change_system_sector(*disk_, settings); }

  void change_entry(const Entry& entry, const Settings& settings) override {
    Slot slot = slot_of(entry);
    if (const auto locked = settings.flag("locked")) set_bits(slot.bytes[Slot::flags_at], Slot::locked_flag, *locked);
    slot.store(*disk_);
    if (entry.directory || !is_memory(entry.type)) return;
    File file = read(entry).file;
    if (!readdress(file, settings)) return;
    disk_->edit(slot.descriptor(),
                [&](Sector& block) { PartExtent::for_part(oric_of(file).parts.front()).put_header(block); });
  }

  bool takes_directory(const Entry& source) const override { return source.type == FileType::dir; }
  void make_directory(const Name& name, const Settings& /*settings*/) override {
    make_sub_directory(*disk_, directory_, name);
  }

  std::optional<SectorMap> map() const override { return Survey::of(*disk_).map; }
  Findings check() const override { return check_disk(*disk_); }
  void repair(bool free_orphans) override { repair_disk(*disk_, free_orphans); }

  std::vector<LostFile> lost_files(LostSearch search) const override {
    return search.orphans ? find_orphans(*disk_) : std::vector<LostFile>();
  }
  Restored restore(const LostFile& lost, const Spared& spared) override {
    return restore_file(*disk_, directory_, lost, spared);
  }

 private:
  Slot slot_of(const Entry& entry) const { return Slot::at(*disk_, entry.page, entry.slot); }

  static bool is_new_sequential(const File& file) {
    return file.type == FileType::sequential && oric_of(file).coding == ItemCoding::unstated &&
           oric_of(file).parts.size() == 1;
  }

  static void describe_file(const Extent& extent, Entry& entry) {
    if (extent.parts.empty()) return;
    const PartExtent& part = extent.parts.front();
    entry.type = part.type();
    entry.load = part.start;
    entry.end = part.end;
    entry.exec = part.exec;
    if (entry.type == FileType::direct) entry.record_length = part.end;
  }

  std::shared_ptr<Disk> disk_;
  Address directory_;
};

/// With the bitmap's header gone, a directory whose entries lead to descriptors still shows what the disk is.
bool has_sound_directory(const Disk& disk) {
  if (disk.geometry().sectors_on(system_track) < 16 || !disk.readable(root_directory)) return false;
  const std::vector<Slot> slots = page_slots(disk, root_directory);
  const auto sound = [&](const Slot& slot) {
    const Extent extent = Extent::read(disk, slot.descriptor());
    return extent.sound() && static_cast<int>(extent.blocks().size()) == slot.blocks();
  };
  return 2 * static_cast<std::size_t>(std::count_if(slots.begin(), slots.end(), sound)) > slots.size();
}

std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk) {
  if (!disk->readable(first_bitmap)) return nullptr;
  if (!Bitmap::has_header(*disk) && !has_sound_directory(*disk)) return nullptr;
  return std::make_shared<SedoricVolume>(disk, root_directory);
}

}  // namespace

const FileSystem file_system{volume_kind.name, is_oric_drive, mount, plan_disk, format_disk, refound_disk};

}  // namespace shoebox::sedoric
