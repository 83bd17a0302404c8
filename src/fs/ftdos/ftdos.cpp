#include "fs/ftdos/ftdos.hpp"

#include "fs/ftdos/edit.hpp"
#include "machine/machine.hpp"
#include "machine/oric/files.hpp"
#include "text/oric.hpp"

namespace shoebox::ftdos {

namespace {

constexpr OricRules rules{"FT-DOS", Slot::stem_size, Charset::ascii_upper, "BIN", ItemCoding::ftdos, FileType::other};
constexpr VolumeKind volume_kind{"ftdos", "an FT-DOS disk", &oric_machine, rules.charset};
constexpr int basic_start = 0x0501;
constexpr Byte fill = 0x6C;

/// The extension is the only type that the DOS knows, and it saves a program from the zero before it.
void fit_type(File& file, Losses& losses) {
  Part& part = oric_in(file).parts.at(0);
  const bool named_basic = ByteView(file.name.bytes).chars().ends_with(".BAS");
  if (file.type != (named_basic ? FileType::basic : FileType::data))
    lose(losses, file, str("that it is a {} file, since here only .BAS tells BASIC from data", type_name(file.type)));
  if (file.type == FileType::basic && part.load == basic_start) {
    file.data.insert(file.data.begin(), 0);
    --part.load;
    ++part.size;
  }
  file.type = part.type = named_basic ? FileType::basic : FileType::data;
}

class FtDosVolume final : public Volume {
 public:
  explicit FtDosVolume(std::shared_ptr<Disk> disk) : disk_(std::move(disk)) {}

  const VolumeKind& kind() const override { return volume_kind; }

  Listing list() const override {
    const Bitmap bitmap{disk_->sector(bitmap_sector)};
    const std::vector<Address> all = disk_->geometry().addresses();
    Listing listing{
        header()->label, std::count_if(all.begin(), all.end(), [&](Address at) { return bitmap.is_free(at); }), {}, {}};

    const Directory directory = Directory::read(*disk_);
    report_chain(*disk_, directory.chain, {}, "the directory", listing.findings);
    report_bad_blocks(*disk_, directory.chain.blocks, {}, listing.findings);
    for (const Slot& slot : directory.slots) {
      if (slot.live() && !slot.is_system()) listing.add(entry_of(slot, Extent::read(*disk_, slot.descriptor())));
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Extent extent = extent_of(entry);
    Content content{file_of(*disk_, slot_of(entry), extent), extent_findings(slot_of(entry), extent, entry.where())};
    report_bad_blocks(*disk_, extent.blocks(), entry.where(), content.findings);
    return content;
  }

  Screen screen(const Listing& listing, LetterCase /*letters*/) const override {
    Screen lines{screen_line("VOLUME : " + oric_screen_text(listing.label.bytes))};
    for (const Entry& entry : listing.entries) {
      const Slot slot = slot_of(entry);
      const auto part = [&](std::size_t at, std::size_t size) {
        return oric_screen_text(ByteView(slot.bytes).sub(at, size));
      };
      lines.push_back(screen_line(str("{} {} {} {:>4} SECTORS", part(Slot::lock_at, 1),
                                      part(Slot::name_at, Slot::stem_size + 4), part(Slot::access_at, 1), entry.blocks),
                                  entry.index));
    }
    lines.push_back(screen_line(str("{} SECTORS FREE", listing.blocks_free.value_or(0))));
    return lines;
  }

  std::vector<Address> blocks_of(const Entry& entry) const override { return extent_of(entry).blocks(); }

  void describe_system(Value& facts) const override {
    const std::vector<Slot> slots = Directory::read(*disk_).slots;
    facts.set("dos", "FT-DOS").set("bootable", std::any_of(slots.begin(), slots.end(), [](const Slot& slot) {
                                     return slot.is_system();
                                   }));
  }

  std::optional<Header> header() const override {
    return Header{
        {ByteView(disk_->sector(bitmap_sector)).clip(Bitmap::label_at).without_trailing(' ').bytes(), Charset::ascii}};
  }

  void take_header(const Header& wanted) override { write_label(wanted.label.in(Charset::ascii).bytes); }
  Losses fit_name(Name& name, bool directory) const override { return rules.fit_name(name, directory); }

  Losses fit(File& file) const override {
    const bool has_no_extension = ByteView(file.name.bytes).chars().find('.') == std::string_view::npos;
    if (file.type == FileType::basic && has_no_extension && !oric_of(file).name_is_complete)
      append(file.name.bytes, as_bytes(".BAS"));

    Losses losses = rules.fit(file);
    if (oric_of(file).parts.size() > 1) lose(losses, file, "a merged file, which FT-DOS cannot hold", Loss::Kind::file);
    if (loses_file(losses)) return losses;

    lose_hidden(losses, file);
    if (std::exchange(oric_in(file).parts.at(0).auto_run, false)) lose(losses, file, "that it runs when loaded");
    fit_type(file, losses);
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (placement.replaces) remove({*placement.replaces});
    write_file(*disk_, file);
    return {};
  }

  void remove(const std::vector<Entry>& entries) override { remove_files(*disk_, entries); }

  void rename(const Entry& entry, const Name& name) override {
    Slot slot = slot_of(entry);
    slot.set_name(name);
    slot.store(*disk_);
  }

  void change(const Settings& settings) override {
    if (const auto label = typed_field(settings, "label", Charset::ascii, Bitmap::label_size)) write_label(*label);
  }

  void change_entry(const Entry& entry, const Settings& settings) override {
    Slot slot = slot_of(entry);
    if (const auto locked = settings.flag("locked")) slot.bytes[Slot::lock_at] = *locked ? 'L' : 'U';
    slot.store(*disk_);

    const Extent extent = extent_of(entry);
    if (const auto load =
            extent.whole() ? settings.number("load", 0, 0x10000 - static_cast<int>(extent.size)) : std::nullopt)
      disk_->edit(extent.descriptors[0], [&](Sector& descriptor) { put_le16(descriptor, Extent::load_at, *load); });
  }

  std::optional<SectorMap> map() const override { return Survey::of(*disk_).map; }
  Findings check() const override { return check_disk(*disk_); }
  void repair(bool free_orphans) override { repair_disk(*disk_, free_orphans); }
  std::vector<LostFile> lost_files(LostSearch search) const override { return find_lost(*disk_, search.orphans); }
  Restored restore(const LostFile& lost, const Spared& spared) override { return restore_file(*disk_, lost, spared); }

 private:
  Slot slot_of(const Entry& entry) const { return Slot::at(*disk_, entry.page, entry.slot); }
  Extent extent_of(const Entry& entry) const { return Extent::read(*disk_, slot_of(entry).descriptor()); }

  void write_label(ByteView label) {
    disk_->edit(bitmap_sector, [&](Sector& sector) {
      put_padded(sector, Bitmap::label_at, Bitmap::label_size, label.clip(0, Bitmap::label_size), ' ');
    });
  }

  std::shared_ptr<Disk> disk_;
};

std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk) {
  if (!disk->readable(bitmap_sector) || !disk->readable(first_page)) return nullptr;
  const ByteView bitmap = disk->read(bitmap_sector);
  const bool is_marked = bitmap.has(Bitmap::mark_at, "\x80\x80") || bitmap.has(Bitmap::mark_at, "\x80\x4D");
  if (!is_marked) return nullptr;

  int score = disk->read(first_page).le16(0) == 0 ? 1 : -1;
  for (const Slot& slot : Directory::read(*disk).slots) score += !slot.live() ? 0 : slot.is_plausible() ? 2 : -1;
  return score > 0 ? std::make_shared<FtDosVolume>(disk) : nullptr;
}

DiskPlan plan_disk(const Drive& /*drive*/, const Settings& settings) {
  return {Geometry::oric(settings.number("sides", 1, 2).value_or(2), side_tracks, track_sectors)};
}

void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master) {
  if (master) fail("an FT-DOS disk that boots cannot be made; copy your master, and remove its files");
  for (const Address at : disk->geometry().addresses()) disk->write(at, Bytes(sector_size, fill));
  write_empty_system(*disk, typed_field(settings, "label", Charset::ascii, Bitmap::label_size).value_or(Bytes()));
}

bool refound_disk(const std::shared_ptr<Disk>& disk) {
  if (!disk->geometry().has(bitmap_sector) || !disk->geometry().has(first_page)) return false;
  write_empty_system(*disk, {});
  Bitmap bitmap{disk->sector(bitmap_sector)};
  for (const Address at : disk->geometry().addresses()) {
    if (!is_blank(disk->read(at))) bitmap.set_free(at, false);
  }
  disk->write(bitmap_sector, bitmap.bytes);
  return true;
}

}  // namespace

const FileSystem file_system{volume_kind.name, is_oric_drive, mount, plan_disk, format_disk, refound_disk};

}  // namespace shoebox::ftdos
