#include "fs/sedoric/system.hpp"

#include "fs/sedoric/directory.hpp"
#include "machine/oric/drives.hpp"
#include "text/oric.hpp"

namespace shoebox::sedoric {
namespace {

constexpr Address version_sector{0, 1};
constexpr std::size_t version_text_at = 0x40;
constexpr std::string_view version_prefix = "SEDORIC V";
constexpr Address loader_sector{0, 2};
constexpr std::size_t loader_track_end_at = 0x15;

constexpr std::size_t loader_kind_at = 0x16;
constexpr std::size_t copyright_at = 0xD1;
constexpr std::size_t keyboard_at = 4;
constexpr std::size_t renum_start_at = 5;
constexpr std::size_t renum_step_at = 7;
constexpr std::size_t label_at = 9;
constexpr std::size_t label_size = 21;
constexpr std::size_t init_at = 0x1E;
constexpr std::size_t init_size = 60;
constexpr Byte accents_flag = 0x40;
constexpr Byte azerty_flag = 0x80;
constexpr Sector default_system_sector{0xD2, 0xD2, 0xD2, 0xD2, accents_flag, 100, 0, 10, 0};

constexpr int last_line = 63999;
constexpr int slave_sectors = 8;
constexpr int game_sectors = 17;
constexpr std::array<int, 5> master_sectors{0, 94, 0, 99, 124};  // by version

Sector empty_system_sector() {
  Sector system = default_system_sector;
  put_padded(system, label_at, label_size + init_size, {}, ' ');
  return system;
}

void put_text(Sector& sector, const Settings& settings, std::string_view key, std::size_t at, std::size_t size) {
  if (const auto bytes = typed_field(settings, key, Charset::ascii, size)) put_padded(sector, at, size, *bytes, ' ');
}

Name text_at(const Disk& disk, std::size_t at, std::size_t size) {
  const Sector sector = disk.sector(system_sector);
  return {ByteView(sector).sub(at, size).without_trailing(' ').bytes(), Charset::ascii};
}

std::string start_up_command(const Disk& disk) {
  const Name stored = text_at(disk, init_at, init_size);
  return Name{ByteView(stored.bytes).before(0).without_trailing(' ').bytes(), Charset::ascii}.text();
}

/// Copies the DOS to the same sector numbers, and returns how many it fills.
int copy_dos(const Disk& master, Disk& disk, const Bitmap& bitmap) {
  const Bitmap theirs(master);
  if (!Bitmap::has_header(master) || theirs.kind() != DiskKind::master || is_blank(master.sector(loader_sector))) {
    fail("the disk given to --system is not a Sedoric master, so it does not hold the whole DOS");
  }
  if (major_version(master) == 1 && bitmap.size() > bits_per_bitmap) {
    fail("Sedoric 1 handles at most {} sectors, and this disk would have {}; use fewer tracks or sides",
         bits_per_bitmap, bitmap.size());
  }
  const int known = dos_sectors(master, DiskKind::master);
  const int count = known > 0 ? known : master_sectors.back();
  for (int i = 0; i < count; ++i) {
    if (!master.usable(theirs.address(i)))
      fail("sector {} of the master's DOS cannot be read", theirs.address(i).text());
    disk.store(bitmap.address(i), master.sector(theirs.address(i)));
  }
  disk.edit(loader_sector,
            [&](Sector& loader) { loader[loader_track_end_at] = static_cast<Byte>(bitmap.sectors() + 1); });
  return count;
}

std::string version_text(const Disk& disk) {
  const Sector sector = disk.sector(version_sector);
  if (!ByteView(sector).has(version_text_at, version_prefix)) return "";
  return oric_screen_text(ByteView(sector).sub(version_text_at + version_prefix.size(), 8).before(' ').before('\r'));
}

/// The lines of a text that boots print, on one line.
std::string banner(const Disk& disk, Address at, std::size_t offset) {
  std::vector<std::string> lines;
  const Sector sector = disk.sector(at);
  std::string text(ByteView(sector).clip(offset).before(0).chars());
  std::replace(text.begin(), text.end(), '\n', '\r');
  for (const std::string& line : split(text, '\r')) {
    const ByteView words = as_bytes(line).without_trailing(' ');
    if (!words.empty()) lines.push_back(oric_screen_text(words, true));
  }
  return join(lines, " / ");
}

OricDrives drives_in(const Sector& sector) {
  OricDrives drives;
  for (std::size_t i = 0; i < drives.size(); ++i) {
    const int tracks = sector[i] % oric_second_side;
    drives[i] = {tracks, tracks == 0 ? 0 : 1 + sector[i] / oric_second_side};
  }
  return drives;
}

bool lacks_its_dos(const Disk& disk) {
  const Bitmap bitmap(disk);
  if (bitmap.kind() != DiskKind::master) return false;
  for (int i = slave_sectors; i < master_sectors[1]; ++i) {
    if (disk.geometry().has(bitmap.address(i)) && !is_blank(disk.read(bitmap.address(i)))) return false;
  }
  return true;
}

bool is_stratsed(const Disk& disk) {
  const std::array sectors{version_sector, loader_sector, system_sector};
  return std::any_of(sectors.begin(), sectors.end(),
                     [&](Address at) { return disk.read(at).chars().find("STRATSED") != std::string_view::npos; });
}

}  // namespace

int major_version(const Disk& disk) {
  const std::string version = version_text(disk);
  return !version.empty() && version[0] >= '1' && version[0] <= '4' ? version[0] - '0' : 0;
}

int dos_sectors(const Disk& disk, DiskKind kind) {
  return kind == DiskKind::master ? master_sectors.at(major_version(disk)) : 0;
}

int most_dos_sectors(DiskKind kind) {
  return kind == DiskKind::master ? master_sectors.back() : kind == DiskKind::game ? game_sectors : slave_sectors;
}

DiskPlan plan_disk(const Drive& /*drive*/, const Settings& settings) {
  const int sectors = settings.number("sectors", 16, 19).value_or(17);
  return {.geometry = Geometry::oric(settings.number("sides", 1, 2).value_or(2),
                                     settings.number("tracks", system_track + 1, 82).value_or(42), sectors),
          .skew = sectors - 4};
}

void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master) {
  Bitmap bitmap = Bitmap::fresh(disk->geometry(), master ? DiskKind::master : DiskKind::slave);
  // A data disk leaves its first sectors empty but reserved, so that it counts as a slave disk does.
  const int reserved = master ? copy_dos(*master, *disk, bitmap) : slave_sectors;
  for (int i = 0; i < reserved; ++i) bitmap.set_free(bitmap.address(i), false);
  for (const Address at : {system_sector, first_bitmap, second_bitmap, root_directory}) bitmap.set_free(at, false);
  for (const Address at : reserved_pages) bitmap.set_free(at, major_version(*disk) == 4);
  bitmap.store(*disk);
  disk->store(system_sector, empty_system_sector());
  disk->store(root_directory, empty_page());
  change_system_sector(*disk, settings);
}

bool refound_disk(const std::shared_ptr<Disk>& disk) {
  const std::array system{system_sector, first_bitmap, second_bitmap, root_directory};
  const int sectors = disk->geometry().sectors_on(system_track);
  if (sectors < 16 || sectors > 19 ||
      !std::all_of(system.begin(), system.end(), [&](Address at) { return disk->readable(at); }))
    return false;

  Bitmap bitmap = Bitmap::fresh(disk->geometry(), DiskKind::slave);
  for (const Address at : disk->geometry().addresses()) bitmap.set_free(at, is_blank(disk->read(at)));
  for (const auto& reserved : {system, reserved_pages}) {
    for (const Address at : reserved) bitmap.set_free(at, false);
  }
  for (const Address at : system) disk->write(at, at == root_directory ? empty_page() : empty_system_sector());
  bitmap.store(*disk);
  return true;
}

Findings check_system_sectors(const Disk& disk) {
  Findings findings;
  if (!Bitmap::has_header(disk)) return findings;
  if (const Bitmap bitmap(disk); bitmap.stored_kind() != static_cast<Byte>(bitmap.kind()))
    findings.add(code::illegal_value, Where{}.at(first_bitmap), "the disk type ${:02X} is not master, slave or game",
                 bitmap.stored_kind());
  if (disk.readable(system_sector) && disk.read(system_sector).le16(renum_step_at) == 0)
    findings.add(code::illegal_value, Where{}.at(system_sector),
                 "RENUM's step is 0, which gives every line one number");
  return findings;
}

std::vector<std::string> boot_obstacles(const Disk& disk) {
  if (lacks_its_dos(disk)) return {"the disk is marked as a master, but the sectors of its DOS are blank"};
  if (start_up_command(disk).empty() || !is_blank(disk.read(loader_sector))) return {};
  return {"the disk has a start-up command, but no DOS to boot; `shoebox new --system MASTER` makes one that has"};
}

Name disk_label(const Disk& disk) {
  return text_at(disk, label_at, label_size);
}

std::string shown_label(const Disk& disk) {
  return oric_screen_text(disk_label(disk).bytes, (disk.sector(system_sector)[keyboard_at] & accents_flag) != 0);
}

void describe_system_sectors(const Disk& disk, Value& facts) {
  const Bitmap bitmap(disk);
  const Sector sector = disk.sector(system_sector);
  facts.set("dos", is_stratsed(disk) ? "Stratsed" : "Sedoric").set("version", version_text(disk));
  facts.set("disk_kind", bitmap.kind() == DiskKind::master ? "master"
                         : bitmap.kind() == DiskKind::game ? "game"
                                                           : "slave");
  facts.set("formatted_as",
            str("{} of {} tracks of {} sectors", counted(bitmap.sides(), "side"), bitmap.tracks(), bitmap.sectors()));
  if (!version_text(disk).empty() && !is_blank(disk.read(loader_sector))) {
    facts.set("version_text", banner(disk, version_sector, version_text_at))
        .set("copyright", banner(disk, loader_sector, copyright_at));
    facts.set("boots_as", disk.sector(loader_sector)[loader_kind_at] == 0 ? "master" : "slave");
  }
  facts.set("drives", describe_drives(drives_in(sector), 'A'))
      .set("keyboard", (sector[keyboard_at] & azerty_flag) != 0 ? "azerty" : "qwerty");
  facts.set("accents", (sector[keyboard_at] & accents_flag) != 0);
  facts.set("renum_start", ByteView(sector).le16(renum_start_at))
      .set("renum_step", ByteView(sector).le16(renum_step_at));
  facts.set("init", start_up_command(disk));
}

Header read_header(const Disk& disk) {
  const Byte keyboard = disk.sector(system_sector)[keyboard_at];
  Header header{disk_label(disk)};
  if (!start_up_command(disk).empty()) header.start_up = Name::typed(start_up_command(disk), Charset::ascii);
  if ((keyboard & azerty_flag) != 0) header.flags.insert(Header::Flag::azerty);
  if ((keyboard & accents_flag) == 0) header.flags.insert(Header::Flag::no_accents);
  return header;
}

void write_header(Disk& disk, const Header& wanted) {
  disk.edit(system_sector, [&](Sector& sector) {
    put_padded(sector, label_at, label_size, ByteView(wanted.label.in(Charset::ascii).bytes).clip(0, label_size), ' ');
    if (wanted.start_up)
      put_padded(sector, init_at, init_size, ByteView(wanted.start_up->bytes).clip(0, init_size), ' ');
    set_bits(sector[keyboard_at], azerty_flag, wanted.has(Header::Flag::azerty));
    set_bits(sector[keyboard_at], accents_flag, !wanted.has(Header::Flag::no_accents));
  });
}

void change_system_sector(Disk& disk, const Settings& settings) {
  disk.edit(system_sector, [&](Sector& sector) {
    put_text(sector, settings, "label", label_at, label_size);
    put_text(sector, settings, "init", init_at, init_size);
    if (const auto layout = settings.choice("keyboard", {"qwerty", "azerty"}))
      set_bits(sector[keyboard_at], azerty_flag, *layout == 1);
    if (const auto accents = settings.flag("accents")) set_bits(sector[keyboard_at], accents_flag, *accents);
    if (const auto start = settings.number("renum_start", 0, last_line)) put_le16(sector, renum_start_at, *start);
    if (const auto step = settings.number("renum_step", 1, last_line)) put_le16(sector, renum_step_at, *step);

    const OricDrives drives = typed_drives(settings).value_or(drives_in(sector));
    for (std::size_t i = 0; settings.has("drives") && i < drives.size(); ++i)
      sector[i] = static_cast<Byte>(drives[i].tracks + (drives[i].sides == 2 ? oric_second_side : 0));
  });
}

}  // namespace shoebox::sedoric
