#include "fs/cbmdos/directory.hpp"
#include "fs/cbmdos/schemes.hpp"

namespace shoebox::cbmdos {
namespace {

/// Fourteen times the longest real directory. It keeps a hostile one from multiplying the work without end.
constexpr std::size_t most_directory_sectors = 512;

/// Live slots that could be entries, less those that could not.
int plausibility(const Dos& dos, Address page) {
  int score = 0;
  for (const Slot& slot : slots_on(*dos.disk, page)) {
    if (!slot.live()) continue;
    const bool art = (slot.type_byte() & ~Slot::locked_flag) == Slot::closed_flag;  // a DEL may point anywhere
    const bool start_exists = art || slot.start().track == 0 || dos.disk->geometry().has(slot.start());
    const bool type_exists = (slot.type_byte() & 0x0F) <= static_cast<int>(FileType::cbm) || is_folder_entry(dos, slot);
    const bool filled = ByteView(slot.bytes).clip(2).uniform();
    score += start_exists && type_exists && !filled ? 1 : -1;
  }
  return score;
}

}  // namespace

Slot Slot::at(const Disk& disk, Address page, std::size_t offset) {
  Slot slot{{}, page, offset};
  put_bytes(slot.bytes, 2, disk.read(page).clip(offset + 2, slot_size - 2));
  return slot;
}

void Slot::store(Disk& disk) const {
  disk.edit(page, [&](Sector& sector) { put_bytes(sector, offset + 2, ByteView(bytes).clip(2)); });
}

std::vector<Slot> slots_on(const Disk& disk, Address page) {
  std::vector<Slot> slots;
  slots.reserve(sector_size / slot_size);
  for (std::size_t offset = 0; offset < sector_size; offset += slot_size) slots.push_back(Slot::at(disk, page, offset));
  return slots;
}

bool looks_like_directory(const Dos& dos, Address page) {
  return plausibility(dos, page) > 0;
}

Directory Directory::read(const Dos& dos) {
  const std::vector<Address> system = dos.system_sectors();
  std::size_t count = 0;
  // A directory may leave its track, but a damaged link into a file must not turn that file into entries.
  const auto accept = [&](Address at) {
    const bool is_system = std::find(system.begin(), system.end(), at) != system.end();
    return ++count <= most_directory_sectors && !is_system && (dos.keeps_track(at.track) || plausibility(dos, at) >= 0);
  };
  Directory directory{dos.walk(dos.directory, accept), {}};
  for (const Address page : directory.chain.blocks) {
    const std::vector<Slot> slots = slots_on(*dos.disk, page);
    directory.slots.insert(directory.slots.end(), slots.begin(), slots.end());
  }
  return directory;
}

std::vector<Slot> Directory::live() const {
  std::vector<Slot> found;
  std::copy_if(slots.begin(), slots.end(), std::back_inserter(found), [](const Slot& slot) { return slot.live(); });
  return found;
}

bool has_directory(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  const bool has_header = (header[version_at] == dos.version() && dos.version() != 0) ||
                          header[0] == dos.header.track || header[0] == dos.bam[0].sector.track;
  if (!dos.disk->usable(dos.directory)) return has_header || looks_like_directory(dos, dos.directory);

  // Sound entries are proof enough. Loaders keep the header and put raw data after it, so that alone is none.
  const int score = plausibility(dos, dos.directory);
  if (score > 0) return true;

  // An empty directory needs one other sign, and one that is mostly nonsense needs both.
  const Address link = address_at(dos.disk->read(dos.directory), 0);
  const bool has_usual_link = link == Address{0, 0xFF} || (link.track == dos.directory_track() && dos.reaches(link));
  return score == 0 ? has_header || has_usual_link : has_header && has_usual_link;
}

}  // namespace shoebox::cbmdos
