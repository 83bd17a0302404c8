#include "fs/cbmdos/cbmdos.hpp"

#include "fs/cbmdos/boot.hpp"
#include "fs/cbmdos/check.hpp"
#include "fs/cbmdos/format.hpp"
#include "fs/cbmdos/partition.hpp"
#include "fs/cbmdos/read.hpp"
#include "fs/cbmdos/recover.hpp"
#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/repair.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "machine/commodore/geos.hpp"
#include "machine/commodore/screen.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr VolumeKind volume_kind{"cbmdos", "this disk", &commodore_machine, Charset::petscii, {}, true, true};

class CbmVolume final : public Volume {
 public:
  explicit CbmVolume(Dos dos, std::shared_ptr<Window> window = nullptr)
      : dos_(std::move(dos)), window_(std::move(window)) {}

  const VolumeKind& kind() const override { return volume_kind; }

  Listing list() const override {
    const Directory& pages = directory();
    Listing listing{disk_label(dos_), Bam(dos_).blocks_free(), {}, directory_findings(dos_, pages)};
    report_chain(*dos_.disk, pages.chain, {}, "the directory", listing.findings);
    std::vector<Address> read = dos_.system_sectors();
    read.insert(read.end(), pages.chain.blocks.begin(), pages.chain.blocks.end());
    report_bad_blocks(*dos_.disk, read, {}, listing.findings);
    for (const Slot& slot : pages.slots) {
      if (slot.live()) listing.add(listed(slot));
    }
    for (const Slot& slot : border_files(dos_)) listing.add(listed(slot)).details.set("border", true);
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Footprint footprint = Footprint::of(dos_, directory(), Slot::of(*dos_.disk, entry));
    const Where where = entry.where();
    Content content{read_file(dos_, footprint), chain_findings(dos_, footprint, where)};
    report_bad_blocks(*dos_.disk, footprint.blocks(), where, content.findings);
    return content;
  }

  Screen screen(const Listing& listing, LetterCase letters) const override {
    const Sector header = dos_.disk->sector(dos_.header);
    Screen lines{commodore_heading(listing.label.bytes, ByteView(header).sub(dos_.id_at(), id_field_size), letters)};
    const auto border = std::find_if(listing.entries.begin(), listing.entries.end(), on_border);
    const auto show = [&](const Entry& entry) { lines.push_back(commodore_line(entry, letters)); };
    std::for_each(listing.entries.begin(), border, show);
    lines.push_back(screen_line(commodore_words(str("{} BLOCKS FREE.", listing.blocks_free.value_or(0)), letters)));

    // The drive does not list these.
    if (border != listing.entries.end())
      lines.push_back(screen_line(commodore_words("ON THE DESKTOP'S BORDER:", letters)));
    std::for_each(border, listing.entries.end(), show);
    return lines;
  }

  std::shared_ptr<Volume> enter(const Entry& entry) const override {
    if (auto folder = folder_of(dos_, Slot::of(*dos_.disk, entry)))
      return std::make_shared<CbmVolume>(std::move(*folder), window_);
    auto inner = sub_directory(dos_, directory(), Slot::of(*dos_.disk, entry));
    if (!inner) return Volume::enter(entry);
    inner->foreign = dos_.foreign;
    for (const Address at : Survey::of(dos_).map.where([](const SectorMap::Cell& cell) { return cell.shared(); })) {
      inner->foreign.insert(at);
    }
    return std::make_shared<CbmVolume>(std::move(*inner), window_);
  }

  bool has_own_system() const override { return dos_.parents.empty(); }

  std::vector<Address> blocks_of(const Entry& entry) const override {
    std::vector<Address> blocks = Footprint::of(dos_, directory(), Slot::of(*dos_.disk, entry)).blocks();
    for (Address& at : blocks) at = window_ ? window_->outside(at) : at;
    return blocks;
  }

  std::vector<std::string> obstacles() const override { return boot_obstacles(dos_); }
  void describe_system(Value& facts) const override { describe_header(dos_, facts); }

  std::optional<Header> header() const override { return read_header(dos_); }
  void take_header(const Header& wanted) override { write_header(writable(), wanted); }
  Losses fit_name(Name& name, bool /*directory*/) const override { return fit_commodore_name(name); }

  Losses fit(File& file) const override {
    Losses losses = fit_commodore(file);
    const std::string_view drive = dos_.drive->name;
    const std::size_t most = most_relative_blocks(*dos_.drive);
    const auto skip = [&](const std::string& why) { lose(losses, file, why, Loss::Kind::file); };
    if (file.type == FileType::snapshot) skip("an emulator snapshot, which only a T64 holds");
    if (commodore_of(file).partition_start && !dos_.drive->dos.partitions)
      skip(str("a partition, which a {} disk cannot hold", drive));
    if (commodore_of(file).geos && !is_geos_info(commodore_of(file).geos->info)) skip("its GEOS info block is damaged");
    if (file.type == FileType::rel && most == 0) {
      skip(str("a relative file, which a {} disk cannot hold", drive));
    } else if (file.type == FileType::rel && file.data.size() > most * block_data) {
      skip(str("a relative file on a {} has at most {} data blocks, and this one needs {}", drive, most,
               commodore_blocks(file.data.size())));
    }
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (file.type == FileType::cbm && placement.settings != nullptr && !dos_.drive->dos.partitions)
      refuse("hold partitions; a 1581 disk can");
    return write_file(writable(), file, placement, cursor_);
  }

  void mark(Address at, bool used) override {
    Bam bam(writable());
    dos_.disk->geometry().index(at);
    if (!bam.covers(at.track)) fail("the BAM does not cover track {}", at.track);
    bam.set_free(at, !used);
    bam.store();
  }

  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) {
      if (entry.type == FileType::dir && entry.directory) enter(entry)->remove(enter(entry)->list().entries);
    }
    remove_files(writable(), entries);
  }

  void rename(const Entry& entry, const Name& name) override {
    Slot slot = Slot::of(*dos_.disk, entry);
    slot.set_name(name.bytes);
    slot.store(*writable().disk);
  }

  void change(const Settings& settings) override { change_header(dos_, settings); }

  void change_entry(const Entry& entry, const Settings& settings) override {
    const std::vector types{FileType::del, FileType::seq, FileType::prg, FileType::usr};
    const bool partition = entry.type == FileType::cbm && dos_.drive->dos.partitions;
    Slot slot = Slot::of(*dos_.disk, entry);
    if (const auto locked = settings.flag("locked")) set_bits(slot.bytes[Slot::type_at], Slot::locked_flag, *locked);
    if (const auto closed = settings.flag("closed")) set_bits(slot.bytes[Slot::type_at], Slot::closed_flag, *closed);
    if (const auto type = settings.choice("type", type_names(types))) {
      if (partition || entry.type == FileType::rel || entry.type == FileType::dir ||
          (!geos_info(dos_, slot).empty() && types[*type] == FileType::del)) {
        fail("\"{}\" must keep its type, or the blocks outside its chain would be lost", entry.name.text());
      }
      slot.set_type(types[*type]);
    }
    if (const auto blocks = settings.word("blocks")) {
      if (partition) fail("a partition's block count is its size, and cannot be set");
      slot.set_blocks(*blocks);
    }
    if (!slot.live()) fail("an unclosed DEL entry is a scratched one; use rm for that");
    if (const auto byte = settings.number("type_byte", 0, 0xFF)) {
      if (Footprint::of(dos_, directory(), slot).strands.size() > 1 || partition || entry.directory)
        fail("\"{}\" must keep its type, or the blocks outside its chain would be lost", entry.name.text());
      slot.bytes[Slot::type_at] = static_cast<Byte>(*byte);
    }
    const auto index = settings.number("index", 1, static_cast<int>(directory().live().size()));
    if (index && on_border(entry)) fail("a file on the desktop's border has no place in the directory");
    slot.store(*writable().disk);
    if (index) move_entry(dos_, entry.index, *index);
  }

  bool takes_directory(const Entry& source) const override {
    return dos_.scheme() == Scheme::native || (dos_.drive->dos.partitions && source.type == FileType::cbm);
  }

  void make_directory(const Name& name, const Settings& settings) override {
    if (dos_.scheme() == Scheme::native) {
      make_folder(writable(), name);
    } else if (dos_.drive->dos.partitions) {
      make_sub_directory(writable(), name, DirectoryPlan::of(settings));
    } else {
      Volume::make_directory(name, settings);
    }
  }

  void copy_directory(const Entry& model) override {
    dos_.scheme() == Scheme::native ? make_folder(writable(), model.name)
                                    : make_sub_directory(writable(), model.name, {.blocks = model.blocks});
  }

  std::optional<SectorMap> map() const override {
    SectorMap own = Survey::of(dos_).map;
    return window_ ? own.within(window_->outer_geometry(), window_->first()) : std::move(own);
  }
  Findings check() const override { return check_disk(dos_); }
  void repair(bool free_orphans) override { repair_disk(dos_, free_orphans); }

  std::vector<LostFile> lost_files(LostSearch search) const override {
    if (search.ordinary == FileType::cbm && !dos_.drive->dos.partitions) refuse("hold partitions; a 1581 disk can");
    return find_lost(dos_, search);
  }
  Restored restore(const LostFile& lost, const Spared& spared) override {
    return restore_file(writable(), lost, spared);
  }

 private:
  static bool on_border(const Entry& entry) { return entry.details.find("border") != nullptr; }

  Entry listed(const Slot& slot) const {
    const Body body = body_of(dos_, directory(), slot);
    Entry entry = slot.listed(body != Body::directory ? geos_info(dos_, slot) : ByteView());
    entry.decoration = entry.type == FileType::del && body != Body::blocks;
    entry.directory = sub_directory(dos_, directory(), slot).has_value();
    if (is_folder_entry(dos_, slot)) {
      entry.type = FileType::dir;
      entry.details = {};
      entry.directory = body == Body::blocks && folder_of(dos_, slot).has_value();
    }
    entry.reads_directory = body == Body::directory;
    entry.page = slot.page;
    entry.slot = slot.offset;
    return entry;
  }

  const Dos& writable() const {
    require_writable(dos_);
    return dos_;
  }

  /// Reading every file asks for the directory each time, so it is kept until the disk is written.
  const Directory& directory() const {
    if (directory_read_at_ != dos_.disk->writes()) directory_ = Directory::read(dos_);
    directory_read_at_ = dos_.disk->writes();
    return directory_;
  }

  Dos dos_;
  std::shared_ptr<Window> window_;
  RisingCursor cursor_;
  mutable Directory directory_;
  mutable std::optional<std::size_t> directory_read_at_;
};

std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk) {
  Dos dos = Dos::of(disk);
  return has_directory(dos) ? std::make_shared<CbmVolume>(std::move(dos)) : nullptr;
}

}  // namespace

std::shared_ptr<Volume> mount_partition(const std::shared_ptr<Window>& partition) {
  Dos dos = Dos::of(partition);
  return has_directory(dos) ? std::make_shared<CbmVolume>(std::move(dos), partition) : nullptr;
}

const FileSystem file_system{
    volume_kind.name,
    [](const Drive& drive) { return drive.family == Family::commodore && drive.dos.scheme != Scheme::partitioned; },
    mount,
    plan_disk,
    format_disk,
    refound_disk};

}  // namespace shoebox::cbmdos
