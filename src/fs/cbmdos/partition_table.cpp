// A CMD floppy's table of partitions.
#include "base/codes.hpp"
#include "fs/cbmdos/cbmdos.hpp"
#include "fs/cbmdos/directory.hpp"
#include "fs/cbmdos/format.hpp"
#include "image/dxx.hpp"
#include "machine/commodore/files.hpp"
#include "machine/commodore/screen.hpp"
#include "machine/machine.hpp"
#include "volume/chain.hpp"

namespace shoebox::cbmdos {

namespace {

constexpr VolumeKind table_kind{"cmd", "a CMD floppy's table of partitions", &commodore_machine, Charset::petscii};

constexpr int system_track = 81;
constexpr int first_table_sector = 8;
constexpr int table_sectors = 4;
constexpr std::size_t default_partition_at = 0xE2;
constexpr std::size_t start_at = 0x15;  // 24 bits, big-endian, in units of two sectors
constexpr std::size_t size_at = 0x1D;
constexpr Byte system_type = 0xFF;
constexpr std::size_t native_track = 256;

/// By type, from 1.
constexpr std::array<const char*, 4> partition_drives{"native", "1541", "1571", "1581"};

std::size_t data_sectors(const Disk& disk) {
  return disk.geometry().index({system_track, 0});
}

struct Partition {
  Slot slot;

  int number() const { return (slot.page.sector - first_table_sector) * 8 + static_cast<int>(slot.offset / slot_size); }
  std::size_t field(std::size_t at) const { return 2 * (ByteView(slot.bytes).be32(at - 1) & 0xFFFFFF); }
  std::size_t first() const { return field(start_at); }
  std::size_t size() const { return field(size_at); }
  bool overlaps(const Partition& other) const {
    return first() < other.first() + other.size() && other.first() < first() + size();
  }

  /// Nothing if its type is unknown, or it is too small for that.
  std::optional<Geometry> geometry() const {
    if (slot.type_byte() == 0 || slot.type_byte() > partition_drives.size() || size() < native_track)
      return std::nullopt;
    const Drive& drive = drive_named(partition_drives[slot.type_byte() - 1]);
    const Geometry shape = Geometry::of(
        drive, drive.dos.scheme == Scheme::native ? std::min<int>(size() / native_track, drive.most_tracks) : 0);
    return shape.sector_count() <= size() ? std::optional(shape) : std::nullopt;
  }
};

std::vector<Partition> all_slots(const Disk& disk) {
  std::vector<Partition> all;
  for (int i = 0; i < table_sectors; ++i) {
    for (const Slot& slot : slots_on(disk, {system_track, first_table_sector + i})) all.push_back({slot});
  }
  all.erase(all.begin());  // the system's own
  return all;
}

class PartitionTable final : public Volume {
 public:
  explicit PartitionTable(std::shared_ptr<Disk> disk) : disk_(std::move(disk)) {}

  const VolumeKind& kind() const override { return table_kind; }

  Listing list() const override {
    Listing listing;
    std::size_t used = 0;
    for (const Partition& partition : partitions()) {
      const bool mounts = open(partition) != nullptr;
      Entry& entry = listing.add({.name = partition.slot.name(),
                                  .type = mounts ? FileType::dir : FileType::cbm,
                                  .blocks = static_cast<int>(partition.size()),
                                  .directory = mounts,
                                  .page = partition.slot.page,
                                  .slot = partition.slot.offset});
      entry.details.set("partition", partition.number())
          .set("partition_type", partition.geometry() ? partition.geometry()->drive().name : "unknown");
      if (!is_sound(partition))
        listing.findings.add(code::bad_partition, entry.where(),
                             "the partition runs off the disk, or into an earlier one");
      used += partition.size();
    }
    listing.blocks_free = data_sectors(*disk_) - std::min(used, data_sectors(*disk_));
    return listing;
  }

  /// One without a directory is given as its sectors.
  Content read(const Entry& entry) const override {
    Content content{{.name = entry.name, .type = entry.type}, {}};
    if (entry.directory) return content;
    for (const Address at : blocks_of(entry)) append(content.file.data, disk_->sector(at));
    report_bad_blocks(*disk_, blocks_of(entry), entry.where(), content.findings);
    return content;
  }

  Screen screen(const Listing& listing, LetterCase letters) const override {
    Screen lines;
    for (const Entry& entry : listing.entries) {
      lines.push_back(commodore_line(entry, letters));
      lines.back().add(commodore_words(
          str("  {} {}", entry.details.find("partition")->number(), entry.details.find("partition_type")->text()),
          letters));
    }
    lines.push_back(
        screen_line(commodore_words(str("{} BLOCKS OUTSIDE PARTITIONS.", listing.blocks_free.value_or(0)), letters)));
    return lines;
  }

  std::shared_ptr<Volume> enter(const Entry& entry) const override {
    const std::shared_ptr<Volume> inner = open(partition_of(entry));
    return inner ? inner : Volume::enter(entry);
  }

  /// A copy brings its own partitions.
  std::map<std::string, std::string> likeness() const override { return {{"partitions", "none"}}; }

  std::optional<Entry> home() const override {
    std::vector<Entry> entries = list().entries;
    std::erase_if(entries, [](const Entry& entry) { return !entry.directory; });
    for (const Entry& entry : entries) {
      if (partition_of(entry).number() == disk_->sector({system_track, dxx::cmd_system_sector})[default_partition_at])
        return entry;
    }
    return entries.empty() ? std::nullopt : std::optional(entries[0]);
  }

  std::vector<Address> blocks_of(const Entry& entry) const override {
    const Partition partition = partition_of(entry);
    std::vector<Address> blocks;
    for (std::size_t i = partition.first(); i < std::min(partition.first() + partition.size(), data_sectors(*disk_));
         ++i)
      blocks.push_back(disk_->geometry().address(i));
    return blocks;
  }

  Losses fit_name(Name& name, bool /*directory*/) const override { return fit_commodore_name(name); }
  Losses fit(File& /*file*/) const override { fail("files go into a partition; `shoebox mkdir` makes one"); }

  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) Slot{{}, entry.page, entry.slot}.store(*disk_);
  }

  void rename(const Entry& entry, const Name& name) override {
    Slot slot = Slot::of(*disk_, entry);
    slot.set_name(name.bytes);
    slot.store(*disk_);
  }

  void make_directory(const Name& name, const Settings& settings) override {
    const int type = settings.choice("drive", {partition_drives.begin(), partition_drives.end()}).value_or(0);
    const Drive& drive = drive_named(partition_drives.at(type));
    const auto [first, room] = largest_gap();
    const std::size_t size = type == 0 ? settings.number("blocks", native_track, 0xFF00)
                                             .value_or(std::max(room / native_track, std::size_t{1}) * native_track)
                                       : pieces(Geometry::of(drive).sector_count() + (type < 3 ? 1 : 0), 2) * 2;
    if (size % native_track != 0 && type == 0) fail("a native partition takes whole tracks of 256 blocks");
    require_room(name, size, room, "block", " in a row");

    const std::vector<Partition> slots = all_slots(*disk_);
    const auto unused = std::find_if(slots.begin(), slots.end(), [](const Partition& p) { return !p.slot.live(); });
    if (unused == slots.end()) throw NoRoom("the table of partitions is full");

    Partition made{{{}, unused->slot.page, unused->slot.offset}};
    put_be32(made.slot.bytes, start_at - 1, first / 2);
    put_be32(made.slot.bytes, size_at - 1, size / 2);
    made.slot.bytes[Slot::type_at] = static_cast<Byte>(type + 1);
    made.slot.set_name(name.bytes);
    made.slot.store(*disk_);
    write_empty_system(Dos::fresh(window(made), drive, nullptr), name.bytes,
                       typed_id(settings).value_or(Bytes{'0', '0'}));
  }

  bool takes_directory(const Entry& source) const override { return source.details.find("partition_type") != nullptr; }

  /// A native partition shrinks to the room that there is; files that then do not fit are listed losses.
  void copy_directory(const Entry& model) override {
    const std::string drive = model.details.find("partition_type")->text();
    const std::size_t tracks = std::min<std::size_t>(model.blocks, largest_gap().second) / native_track;
    try {
      make_directory(model.name, Settings()
                                     .add("drive", drive)
                                     .add("blocks", std::to_string(std::max<std::size_t>(tracks, 1) * native_track)));
    } catch (const NoRoom& error) {
      fail("{}; to convert one partition, write IMAGE/{}", error.what(), model.name.text());
    }
  }

  std::optional<SectorMap> map() const override {
    SectorMap map(disk_->geometry());
    std::vector<Address> system;
    for (const Address at : disk_->geometry().addresses()) {
      map.mark(at, at.track != system_track);
      if (at.track == system_track) system.push_back(at);
    }
    map.claim({Owner::Role::system, "the table of partitions"}, system);

    std::vector<SectorMap> inner;
    for (const Entry& entry : list().entries) {
      for (const Address at : blocks_of(entry)) map.mark(at, false);
      map.claim({Owner::Role::file, entry.name.text(), entry.index}, blocks_of(entry));
      if (entry.directory) map.graft(inner.emplace_back(*enter(entry)->map()), blocks_of(entry));
    }
    map.drop_leftovers = [inner](std::vector<Address>& blocks) {
      for (const SectorMap& each : inner) each.drop_leftovers(blocks);
    };
    return map;
  }

  Findings check() const override {
    const Listing listing = list();
    Findings findings = listing.findings;
    for (const Entry& entry : listing.entries) {
      if (entry.directory) findings.add_inside(entry.where(), enter(entry)->check());
      if (!entry.directory) findings.add(code::no_filesystem, entry.where(), "the partition has no directory");
    }
    return findings;
  }

  void repair(bool free_orphans) override {
    for (const Entry& entry : list().entries) {
      if (entry.directory) enter(entry)->repair(free_orphans);
    }
  }

 private:
  Partition partition_of(const Entry& entry) const { return {Slot::of(*disk_, entry)}; }

  std::vector<Partition> partitions() const {
    std::vector<Partition> live = all_slots(*disk_);
    std::erase_if(live, [](const Partition& p) { return !p.slot.live(); });
    return live;
  }

  bool is_sound(const Partition& partition) const {
    const std::vector<Partition> all = partitions();
    const auto is_in_its_way = [&](const Partition& other) {
      return other.number() < partition.number() && other.overlaps(partition);
    };
    return partition.first() + partition.size() <= data_sectors(*disk_) &&
           std::none_of(all.begin(), all.end(), is_in_its_way);
  }

  std::shared_ptr<Window> window(const Partition& partition) const {
    return std::make_shared<Window>(disk_, partition.first(), *partition.geometry());
  }

  std::shared_ptr<Volume> open(const Partition& partition) const {
    return partition.geometry() && is_sound(partition) ? mount_partition(window(partition)) : nullptr;
  }

  /// Its first sector, and its size.
  std::pair<std::size_t, std::size_t> largest_gap() const {
    std::map<std::size_t, std::size_t> taken{{data_sectors(*disk_), 0}};
    for (const Partition& partition : partitions()) {
      std::size_t& size = taken[std::min(partition.first(), data_sectors(*disk_))];
      size = std::max(size, partition.size());
    }

    std::pair<std::size_t, std::size_t> best;
    std::size_t from = 0;
    for (const auto& [first, size] : taken) {
      if (first > from + best.second) best = {from, first - from};
      from = std::max(from, first + size);
    }
    return best;
  }

  std::shared_ptr<Disk> disk_;
};

void write_system_track(Disk& disk) {
  constexpr std::size_t size_high_at = 0x71;
  constexpr std::size_t size_low_at = 0xA9;
  Sector system{};
  std::fill_n(system.begin(), 0xE0, 0xFF);
  for (const std::size_t at : {0x00, 0x38, 0x39, 0x70, 0xA8}) system.at(at) = 0;
  system[size_high_at] = static_cast<Byte>(data_sectors(disk) / 2 >> 8);
  system[size_low_at] = static_cast<Byte>(data_sectors(disk) / 2);
  put_bytes(system, default_partition_at, Bytes{1, 1});
  put_bytes(system, dxx::cmd_signature_at, as_bytes(dxx::cmd_signature));
  disk.store({system_track, dxx::cmd_system_sector}, system);

  for (int i = 0; i < table_sectors; ++i)
    disk.store({system_track, first_table_sector + i},
               i + 1 < table_sectors ? Sector{1, static_cast<Byte>(i + 1)} : Sector{0, 0xFF});
  Slot own{{}, {system_track, first_table_sector}};
  own.bytes[Slot::type_at] = system_type;
  own.set_name(as_bytes("SYSTEM"));
  own.store(disk);
}

/// As the drive formats: one native partition, or as many of a 1581's as fit.
void format_table(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master) {
  if (master) fail("--system does not apply to a CMD floppy");
  write_system_track(*disk);

  const std::vector<std::string> layouts{"native", "1581", "none"};
  const int layout = settings.choice("partitions", layouts).value_or(0);
  const std::size_t count = layout == 0   ? 1
                            : layout == 1 ? data_sectors(*disk) / Geometry::of(drive_named("1581")).sector_count()
                                          : 0;
  PartitionTable table(disk);
  for (std::size_t i = 0; i < count; ++i) {
    table.make_directory(Name::typed(str("partition {}", i + 1), Charset::petscii),
                         Settings().add("drive", layouts[layout]));
    Settings header;
    for (const char* key : {"label", "id"}) {
      if (const auto text = settings.text(key)) header.add(key, *text);
    }
    table.enter(table.list().entries.back())->change(header);
  }
}

}  // namespace

const FileSystem partition_table{
    table_kind.name,
    [](const Drive& drive) { return drive.dos.scheme == Scheme::partitioned; },
    [](const std::shared_ptr<Disk>& disk) -> std::shared_ptr<Volume> { return std::make_shared<PartitionTable>(disk); },
    [](const Drive& drive, const Settings&) { return DiskPlan{Geometry::of(drive)}; },
    format_table,
    nullptr};

}  // namespace shoebox::cbmdos
