#include "fs/cbmdos/boot.hpp"

#include "fs/cbmdos/survey.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr std::size_t auto_boot_at = 7;  // in a 1581's first BAM sector
constexpr std::string_view auto_boot_file = "COPYRIGHT CBM 86";

struct BootSector {
  static constexpr std::size_t load_at = 3;
  static constexpr std::size_t bank_at = 5;
  static constexpr std::size_t blocks_at = 6;
  static constexpr std::size_t message_at = 7;

  ByteView bytes;

  ByteView message() const { return bytes.clip(message_at).before(0); }
  ByteView file() const { return bytes.clip(message_at + message().size() + 1).before(0); }
};

std::optional<BootSector> boot_sector(const Dos& dos) {
  const std::vector<Address> sectors = boot_sectors(dos);
  return sectors.empty() ? std::nullopt : std::optional(BootSector{dos.disk->read(sectors.front())});
}

bool has_file(const Dos& dos, ByteView name, FileType type) {
  const std::vector<Slot> slots = Directory::read(dos).live();
  return std::any_of(slots.begin(), slots.end(), [&](const Slot& slot) {
    return slot.type() == type && same(ByteView(slot.name().bytes).before(shifted_space), name);
  });
}

}  // namespace

bool boots_by_itself(const Dos& dos) {
  return dos.drive->dos.partitions && dos.disk->sector(dos.bam[0].sector)[auto_boot_at] != 0;
}

void set_auto_boot(const Dos& dos, bool on) {
  dos.disk->edit(dos.bam[0].sector, [&](Sector& sector) { sector[auto_boot_at] = on ? 1 : 0; });
}

void describe_boot_sector(const Dos& dos, Value& facts) {
  const auto boot = boot_sector(dos);
  if (!boot) return;
  Value about;
  about.set("message", Name{boot->message().bytes()}.text()).set("file", Name{boot->file().bytes()}.text());
  about.set("blocks", boot->bytes[BootSector::blocks_at])
      .set("load", Value::address(boot->bytes.le16(BootSector::load_at)));
  facts.set("boot", about.set("bank", boot->bytes[BootSector::bank_at]));
}

std::vector<std::string> boot_obstacles(const Dos& dos) {
  std::vector<std::string> obstacles;
  if (boots_by_itself(dos) && !has_file(dos, as_bytes(auto_boot_file), FileType::usr))
    obstacles.emplace_back(
        "the auto-boot flag is set, but there is no USR file \"copyright cbm 86\" for the drive to run");

  const ByteView wanted = boot_sector(dos).value_or(BootSector{}).file();
  const bool plain_name = !wanted.empty() && wanted.chars().find_first_of("*?:") == std::string_view::npos;
  if (plain_name && !has_file(dos, wanted, FileType::prg))
    obstacles.push_back(
        str("the C128 boot sector loads \"{}\", which is not on the disk", Name{wanted.bytes()}.text()));
  return obstacles;
}

}  // namespace shoebox::cbmdos
