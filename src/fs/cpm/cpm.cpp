#include "fs/cpm/cpm.hpp"

#include "base/codes.hpp"
#include "fs/cpm/layout.hpp"
#include "machine/machine.hpp"
#include "volume/chain.hpp"

namespace shoebox::cpm {

namespace {

constexpr VolumeKind volume_kind{"cpm", "a CP/M volume", &commodore_machine, Charset::ascii_upper};

constexpr std::size_t name_at = 1;
constexpr std::size_t extension_at = 9;
constexpr std::size_t extent_at = 12;
constexpr std::size_t extent_high_at = 14;
constexpr std::size_t records_at = 15;
constexpr std::size_t blocks_at = 16;
constexpr std::size_t extent_size = 16384;
constexpr std::size_t record_size = 128;
constexpr std::size_t first_data_block = 2;
constexpr Byte flag = 0x80;

/// All the entries of one user and name.
struct StoredFile {
  int user = 0;
  Name name;
  bool locked = false;
  bool hidden = false;
  std::size_t size = 0;
  std::map<std::size_t, std::size_t> blocks;  ///< By their place in the file. A random-access file has holes.
};

Name name_of(ByteView entry) {
  Bytes plain = entry.sub(name_at, extent_at - name_at).bytes();
  for (Byte& c : plain) c &= ~flag;

  Name name{ByteView(plain).sub(0, extension_at - name_at).without_trailing(' ').bytes(), volume_kind.charset};
  const ByteView extension = ByteView(plain).clip(extension_at - name_at).without_trailing(' ');
  if (!extension.empty()) name.bytes.push_back('.');
  append(name.bytes, extension);
  return name;
}

std::vector<StoredFile> read_directory(const Disk& disk, const Layout& layout) {
  const Bytes entries = layout.directory(disk);
  const std::size_t width = layout.block_count() > 0x100 ? 2 : 1;
  const std::size_t per_entry = (entry_size - blocks_at) / width;

  std::vector<StoredFile> files;
  for (ByteView entry = entries; !entry.empty(); entry = entry.clip(entry_size)) {
    if (entry[0] > last_user) continue;
    const auto is_it = [&](const StoredFile& file) { return file.user == entry[0] && file.name == name_of(entry); };
    const auto known = std::find_if(files.begin(), files.end(), is_it);
    StoredFile& file = known != files.end()
                           ? *known
                           : files.emplace_back(StoredFile{entry[0], name_of(entry), entry[extension_at] >= flag,
                                                           entry[extension_at + 1] >= flag});

    // An entry may cover several extents, and names the last of them.
    const std::size_t extent = (entry[extent_at] & 31) + 32 * (entry[extent_high_at] & 63);
    const std::size_t first = extent * extent_size / (per_entry * layout.block_sectors * sector_size) * per_entry;
    file.size =
        std::max(file.size, extent * extent_size + std::min<std::size_t>(entry[records_at] * record_size, extent_size));
    for (std::size_t i = 0; i < per_entry; ++i) {
      const std::size_t block = width == 2 ? entry.le16(blocks_at + 2 * i) : entry[blocks_at + i];
      if (block != 0) file.blocks.emplace(first + i, block);
    }
  }
  return files;
}

class CpmVolume final : public Volume {
 public:
  CpmVolume(std::shared_ptr<Disk> disk, Layout layout, int user)
      : disk_(std::move(disk)), layout_(std::move(layout)), files_(read_directory(*disk_, layout_)), user_(user) {}

  const VolumeKind& kind() const override { return volume_kind; }
  bool has_own_system() const override { return user_ == 0; }

  Listing list() const override {
    Listing listing;
    std::set<int> users;
    std::set<std::size_t> used;
    for (const StoredFile& file : files_) {
      users.insert(file.user);
      for (const auto& [place, block] : file.blocks) used.insert(std::min(block, layout_.block_count() - 1));
      if (file.user != user_) continue;
      listing.add({.name = file.name,
                   .type = FileType::data,
                   .blocks = static_cast<int>(file.blocks.size() * layout_.block_sectors),
                   .locked = file.locked,
                   .hidden = file.hidden,
                   .slot = static_cast<std::size_t>(&file - files_.data())});
    }

    for (const int user : users) {
      if (user_ == 0 && user != 0)
        listing.add({.name = Name::typed(std::to_string(user), volume_kind.charset),
                     .type = FileType::dir,
                     .directory = true,
                     .slot = static_cast<std::size_t>(user)});
    }
    listing.blocks_free = (layout_.block_count() - std::min(first_data_block + used.size(), layout_.block_count())) *
                          layout_.block_sectors;
    for (std::size_t block = 0; block < first_data_block; ++block)
      report_bad_blocks(*disk_, layout_.block(block), {}, listing.findings);
    return listing;
  }

  Content read(const Entry& entry) const override {
    Content content{{.name = entry.name, .type = entry.type, .locked = entry.locked, .attributes = PlainAttributes{}},
                    {}};
    if (entry.directory) return content;

    const StoredFile& file = files_.at(entry.slot);
    const std::size_t block_size = layout_.block_sectors * sector_size;
    content.file.data.resize(std::min(file.size, layout_.sectors.size() * sector_size));
    std::size_t found = 0;
    for (const auto& [place, block] : file.blocks) {
      if (!is_data_block(block) || place * block_size >= content.file.data.size()) continue;
      Bytes bytes;
      for (const Address at : layout_.block(block)) append(bytes, disk_->sector(at));
      put_bytes(content.file.data, place * block_size,
                ByteView(bytes).clip(0, content.file.data.size() - place * block_size));
      ++found;
    }

    if (const std::size_t needed = pieces(file.size, block_size); found < needed)
      content.findings.add(code::short_file, entry.where(), "{} of its {} are missing, and read as zeros",
                           needed - found, counted(needed, "block"));
    report_bad_blocks(*disk_, blocks_of(entry), entry.where(), content.findings);
    return content;
  }

  std::shared_ptr<Volume> enter(const Entry& entry) const override {
    return entry.directory ? std::make_shared<CpmVolume>(disk_, layout_, static_cast<int>(entry.slot))
                           : Volume::enter(entry);
  }

  std::vector<Address> blocks_of(const Entry& entry) const override {
    return entry.directory ? std::vector<Address>() : sectors_of(files_.at(entry.slot));
  }
  void describe_system(Value& facts) const override {
    facts.set("dos", "CP/M").set("block_size", layout_.block_sectors * sector_size);
  }
  Losses fit(File& /*file*/) const override { refuse("be changed: Shoebox only reads it"); }
  Losses fit_name(Name& /*name*/, bool /*directory*/) const override { refuse("be changed: Shoebox only reads it"); }

  /// CP/M has no allocation map: what no entry names is free.
  std::optional<SectorMap> map() const override {
    SectorMap map(disk_->geometry());
    map.claim({Owner::Role::directory, "the directory"},
              {layout_.sectors.begin(),
               layout_.sectors.begin() + static_cast<std::ptrdiff_t>(first_data_block * layout_.block_sectors)});
    int index = 0;
    for (const StoredFile& file : files_)
      map.claim({Owner::Role::file, file.name.text(), file.user == user_ ? ++index : 0}, sectors_of(file));
    for (const Address at : layout_.sectors) map.mark(at, !map[at].owned());
    map.drop_leftovers = [](std::vector<Address>& blocks) { blocks.clear(); };
    return map;
  }

  Findings check() const override {
    Findings findings = Volume::check();
    for (Finding finding : audit_allocation(*map(), *disk_)) {
      finding.repair.clear();
      findings.add(std::move(finding));
    }
    return findings;
  }

 private:
  bool is_data_block(std::size_t block) const { return block >= first_data_block && block < layout_.block_count(); }

  std::vector<Address> sectors_of(const StoredFile& file) const {
    std::vector<Address> sectors;
    for (const auto& [place, block] : file.blocks) {
      for (const Address at : is_data_block(block) ? layout_.block(block) : std::vector<Address>())
        sectors.push_back(at);
    }
    return sectors;
  }

  std::shared_ptr<Disk> disk_;
  Layout layout_;
  std::vector<StoredFile> files_;
  int user_;
};

std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk) {
  auto layout = Layout::of(*disk);
  return layout ? std::make_shared<CpmVolume>(disk, std::move(*layout), 0) : nullptr;
}

}  // namespace

const FileSystem file_system{
    volume_kind.name,
    [](const Drive& drive) { return drive.family == Family::commodore && drive.encoding != Encoding::none; }, mount};

}  // namespace shoebox::cpm
