#include "fs/oricdos/oricdos.hpp"

#include "fs/oricdos/blocks.hpp"
#include "fs/oricdos/rescue.hpp"
#include "fs/oricdos/write.hpp"
#include "text/oric.hpp"

namespace shoebox::oricdos {
namespace {

constexpr VolumeKind volume_kind{"oricdos", "an OricDOS disk", &oric_machine, rules.charset};
constexpr std::string_view dos_file = "SYSTEM.DOS";

class OricDosVolume final : public Volume {
 public:
  explicit OricDosVolume(std::shared_ptr<Disk> disk) : disk_(std::move(disk)) {}

  const VolumeKind& kind() const override { return volume_kind; }

  Listing list() const override {
    const System system = System::read(*disk_);
    const Chain directory = walk_directory(*disk_);
    Listing listing{{system.label().bytes(), Charset::ascii}, system.free_count(), {}, {}};
    report_chain(*disk_, directory, {}, "the directory", listing.findings);
    report_bad_blocks(*disk_, directory.blocks, {}, listing.findings);
    for (const Address page : directory.blocks) {
      for (const Slot& slot : slots_on(*disk_, page)) {
        if (slot.live()) listing.add(listed(slot));
      }
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Chain chain = walk_file(*disk_, slot_of(entry));
    Content content{
        {.name = entry.name,
         .locked = entry.locked,
         .attributes = OricAttributes{.hidden = entry.hidden, .name_is_complete = true, .coding = rules.coding}},
        {}};
    content.findings = read_chain(*disk_, chain, entry.where(), content.file);
    report_bad_blocks(*disk_, chain.blocks, entry.where(), content.findings);
    return content;
  }

  Screen screen(const Listing& listing, LetterCase /*letters*/) const override {
    const System system = System::read(*disk_);
    Screen lines{screen_line("Directory of Drive 0 - " + oric_screen_text(listing.label.bytes))};
    for (const Entry& entry : listing.entries) lines.push_back(oric_line(rules, slot_of(entry).bytes, entry));
    lines.push_back(screen_line(str("{} Used, {} Free, Out of {}", system.used_count(), system.free_count(),
                                    system.used_count() + system.free_count())));
    return lines;
  }

  std::vector<Address> blocks_of(const Entry& entry) const override { return walk_file(*disk_, slot_of(entry)).blocks; }

  void describe_system(Value& facts) const override {
    const System system = System::read(*disk_);
    const ByteView version = ByteView(system.bytes).sub(System::version_at, 32).before(0).without_trailing(' ');
    facts.set("dos", "OricDOS").set("version", oric_screen_text(version)).set("blocks_used", system.used_count());
    facts.set("bootable", find_dos().has_value());
    facts.set("drives", describe_drives(system.drives(), '0')).set("step_rate", system.bytes[System::step_rate_at]);
  }

  std::optional<Header> header() const override {
    return Header{{System::read(*disk_).label().bytes(), Charset::ascii}};
  }

  void take_header(const Header& wanted) override {
    System system = System::read(*disk_);
    put_padded(system.bytes, System::label_at, System::label_size,
               ByteView(wanted.label.in(Charset::ascii).bytes).clip(0, System::label_size), ' ');
    system.store(*disk_);
  }

  Losses fit_name(Name& name, bool directory) const override { return rules.fit_name(name, directory); }

  Losses fit(File& file) const override {
    Losses losses = rules.fit(file);
    if (loses_file(losses)) return losses;
    if (file.type == FileType::array && classify(pack_blocks(file).front()).type != FileType::array) {
      lose(losses, file, "it does not begin as the arrays that !STORE writes do", Loss::Kind::file);
    }
    for (Part& part : oric_in(file).parts) {
      if (part.type == FileType::window) lose(losses, file, "that it is a window");
      if (part.type == FileType::window) file.type = part.type = FileType::data;
      if (runs_at_an_address(part) && part.exec < lowest_transfer_address)
        lose(losses, file, "an execution address below 3", Loss::Kind::file);
    }
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (placement.replaces) remove({*placement.replaces});
    write_file(*disk_, file);
    return {};
  }

  void remove(const std::vector<Entry>& entries) override {
    std::vector<Slot> slots(entries.size());
    std::transform(entries.begin(), entries.end(), slots.begin(), [&](const Entry& entry) { return slot_of(entry); });
    remove_files(*disk_, slots);
  }

  void rename(const Entry& entry, const Name& name) override {
    Slot slot = slot_of(entry);
    put_bytes(slot.bytes, 0, rules.pack(name));
    slot.store(*disk_);
  }

  void change(const Settings& settings) override {
    System system = System::read(*disk_);
    system.change(settings);
    system.store(*disk_);
  }

  void change_entry(const Entry& entry, const Settings& settings) override {
    Slot slot = slot_of(entry);
    if (const auto locked = settings.flag("locked")) set_bits(slot.bytes[Slot::status_at], Slot::locked_flag, *locked);
    if (const auto hidden = settings.flag("hidden")) set_bits(slot.bytes[Slot::status_at], Slot::hidden_flag, *hidden);
    slot.store(*disk_);
    File file = read(entry).file;
    if (!is_memory(file.type) || !readdress(file, settings)) return;
    disk_->edit(slot.first(), [&](Sector& block) { put_part_header(block, oric_of(file).parts.front()); });
  }

  std::optional<SectorMap> map() const override { return Survey::of(*disk_).map; }
  Findings check() const override { return check_disk(*disk_); }
  void repair(bool free_orphans) override { repair_disk(*disk_, free_orphans); }

  std::vector<LostFile> lost_files(LostSearch search) const override {
    return search.orphans ? find_orphans(*disk_) : std::vector<LostFile>();
  }
  Restored restore(const LostFile& lost, const Spared& spared) override { return restore_file(*disk_, lost, spared); }

  /// The file that the Microdisc's ROM boots.
  std::optional<Entry> find_dos() const {
    for (const Entry& entry : list().entries) {
      if (entry.name.is(dos_file)) return entry;
    }
    return std::nullopt;
  }

 private:
  Slot slot_of(const Entry& entry) const { return Slot::at(*disk_, entry.page, entry.slot); }

  Entry listed(const Slot& slot) const {
    Entry entry{.name = slot.name(),
                .blocks = slot.blocks(),
                .locked = slot.has(Slot::locked_flag),
                .hidden = slot.has(Slot::hidden_flag),
                .page = slot.page,
                .slot = slot.offset};
    if (slot.first().sector == 0 || !disk_->readable(slot.first())) return entry;
    const Part part = classify(disk_->read(slot.first()));
    entry.type = part.type;
    if (!is_memory(part.type)) return entry;
    entry.load = part.load;
    entry.end = part.end;
    entry.exec = transfer_word(part);
    return entry;
  }

  std::shared_ptr<Disk> disk_;
};

std::shared_ptr<Volume> mount(const std::shared_ptr<Disk>& disk) {
  if (!disk->readable(system_sector)) return nullptr;
  const System system = System::read(*disk);
  const Address page = system.directory();
  // Sedoric and custom loaders imitate this system just far enough for the ROM to boot them.
  const bool imitation = system.free_count() == 0 && system.used_count() <= 1;
  if (imitation || page.sector == 0 || page == system_sector || !disk->readable(page)) return nullptr;
  const int score = plausibility(*disk, page);
  const bool counts_fit = static_cast<std::size_t>(system.free_count()) < disk->geometry().sector_count() &&
                          (system.free_count() == 0 || disk->geometry().has(system.free_head()));
  return score > 0 || (score == 0 && counts_fit) ? std::make_shared<OricDosVolume>(disk) : nullptr;
}

void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master) {
  if (settings.text("init")) fail("--init is Sedoric's; OricDOS runs the file BOOTUP.COM when it starts");
  write_empty_system(*disk, settings);
  if (!master) return;
  const auto source = master->geometry().drive().family == Family::oric && mount(master)
                          ? std::make_shared<OricDosVolume>(master)
                          : nullptr;
  const auto entry = source ? source->find_dos() : std::nullopt;
  if (!entry) fail("the disk given to --system is not an OricDOS disk with {} on it", dos_file);
  const Content dos = source->read(*entry);
  if (dos.findings.damage()) fail("{} is damaged on the disk given to --system", dos_file);
  write_file(*disk, dos.file);
}

}  // namespace

const FileSystem file_system{volume_kind.name, is_oric_drive, mount, plan_disk, format_disk, refound_disk};

}  // namespace shoebox::oricdos
