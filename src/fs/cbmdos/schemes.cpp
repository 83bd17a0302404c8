#include "fs/cbmdos/schemes.hpp"

#include "fs/cbmdos/write.hpp"

namespace shoebox::cbmdos {

namespace {

// A hard disk's sector 0/0.
constexpr Address configuration{0, 0};
constexpr Address bad_block_list{0, 1};
constexpr std::size_t directory_address_at = 4;
constexpr std::size_t header_address_at = 6;
constexpr std::size_t bam_address_at = 8;
constexpr std::size_t configuration_id_at = 10;

// Its BAM sectors.
constexpr std::size_t previous_at = 2;
constexpr std::size_t range_at = 4;
constexpr std::size_t entries_at = 16;
constexpr std::size_t entry_size = 5;
constexpr Address no_sector{0xFF, 0xFF};

// A native partition's.
constexpr Address first_native_bam{1, 2};
constexpr int native_bam_sectors = 32;
constexpr int native_tracks_a_sector = 8;
constexpr std::size_t native_id_at = 4;
constexpr std::size_t native_flags_at = 6;
constexpr std::size_t native_last_track_at = 8;

// A native header's.
constexpr std::size_t own_address_at = 0x20;
constexpr std::size_t parent_at = 0x22;
constexpr std::size_t entry_page_at = 0x24;
constexpr std::size_t entry_offset_at = 0x26;
constexpr Byte folder_type = 6;

void lay_out_hard_disk(Dos& dos) {
  const int last = dos.disk->geometry().last_track();
  const int heads = dos.disk->geometry().sectors_on(0) / head_sectors;
  const int tracks = static_cast<int>((sector_size - entries_at) / entry_size) / heads;
  for (int first = 0; first <= last; first += tracks)
    dos.bam.push_back(
        {first, std::min(first + tracks - 1, last), {std::min(first + 1, last), 0}, entries_at, entry_size, 0, heads});
  dos.fixed = {configuration, bad_block_list};
}

void lay_out_native(Dos& dos) {
  const int last = dos.disk->geometry().last_track();
  for (int i = 0; i < native_bam_sectors; ++i) {
    const Address sector{first_native_bam.track, first_native_bam.sector + i};
    const int first = i * native_tracks_a_sector;
    if (first > last) dos.fixed.push_back(sector);
    if (first <= last)
      dos.bam.push_back(
          {first, std::min(first + native_tracks_a_sector - 1, last), sector, 0, sector_size / native_tracks_a_sector});
  }
}

/// An address is believed if what it leads to bears it out.
void follow_hard_disk(Dos& dos) {
  const Sector table = dos.disk->sector(configuration);
  const Address header = address_at(table, header_address_at);
  const Address directory = address_at(table, directory_address_at);
  if (header.track != 0 && directory.track != 0 && dos.reaches(header) &&
      address_at(dos.disk->sector(header), 0) == directory) {
    dos.header = header;
    dos.directory = directory;
  }

  Address next = address_at(table, bam_address_at);
  for (BamRun& run : dos.bam) {
    if (dos.reaches(next) &&
        address_at(dos.disk->sector(next), range_at) == Address{run.first_track, run.last_track + 1})
      run.sector = next;
    next = address_at(dos.disk->sector(run.sector), 0);
  }
}

void write_hard_disk_heads(const Dos& dos) {
  Sector table{0, 1, 0, 0xFF};
  put_address(table, directory_address_at, dos.directory);
  put_address(table, header_address_at, dos.header);
  put_address(table, bam_address_at, dos.bam[0].sector);
  dos.disk->store(configuration, table);
  table.fill(0xFF);
  dos.disk->store(bad_block_list, table);

  for (std::size_t i = 0; i < dos.bam.size(); ++i) {
    Sector sector{};
    put_address(sector, 0, i + 1 < dos.bam.size() ? dos.bam[i + 1].sector : no_sector);
    put_address(sector, previous_at, i > 0 ? dos.bam[i - 1].sector : no_sector);
    put_address(sector, range_at, {dos.bam[i].first_track, dos.bam[i].last_track + 1});
    dos.disk->store(dos.bam[i].sector, sector);
  }
}

void write_native_heads(const Dos& dos) {
  Sector sector{};
  sector.fill(0xFF);
  for (int i = 1; i < native_bam_sectors; ++i)
    dos.disk->store({first_native_bam.track, first_native_bam.sector + i}, sector);

  put_padded(sector, 0, dos.bam[0].stride, Bytes{0, 0, dos.version(), static_cast<Byte>(~dos.version())}, 0);
  sector[native_flags_at] = 0xC0;
  sector[native_last_track_at] = static_cast<Byte>(dos.last_track);
  dos.disk->store(first_native_bam, sector);
  dos.disk->edit(dos.header, [&](Sector& header) { put_address(header, own_address_at, dos.header); });
}

}  // namespace

void lay_out_scheme(Dos& dos) {
  if (dos.scheme() == Scheme::hard_disk) lay_out_hard_disk(dos);
  if (dos.scheme() == Scheme::native) lay_out_native(dos);
}

void follow_scheme(Dos& dos) {
  if (dos.scheme() == Scheme::hard_disk) follow_hard_disk(dos);
}

void write_scheme_heads(const Dos& dos) {
  (dos.scheme() == Scheme::hard_disk ? write_hard_disk_heads : write_native_heads)(dos);
}

std::vector<std::pair<Address, std::size_t>> id_copies(const Dos& dos) {
  if (dos.scheme() == Scheme::hard_disk) return {{configuration, configuration_id_at}};
  if (dos.scheme() == Scheme::native && dos.parents.empty()) return {{first_native_bam, native_id_at}};
  if (dos.drive->dos.partitions) return {{dos.bam[0].sector, native_id_at}, {dos.bam[1].sector, native_id_at}};
  return {};
}

bool is_folder_entry(const Dos& dos, const Slot& slot) {
  return dos.scheme() == Scheme::native && (slot.type_byte() & 0x1F) == folder_type;
}

std::optional<Dos> folder_of(const Dos& dos, const Slot& slot) {
  constexpr std::size_t deepest = 64;
  const Address header = slot.start();
  if (!is_folder_entry(dos, slot) || !dos.reaches(header) || dos.parents.size() > deepest) return std::nullopt;

  const Sector sector = dos.disk->sector(header);
  const bool is_around = header == dos.header || std::count(dos.parents.begin(), dos.parents.end(), header) > 0;
  if (is_around || (sector[version_at] != dos.version() && address_at(sector, own_address_at) != header))
    return std::nullopt;
  return dos.folder(header);
}

std::optional<Byte> scratched_folder_type(const Dos& dos, const Slot& slot) {
  const Sector header = dos.disk->sector(slot.start());
  const bool is_one = dos.scheme() == Scheme::native && header[version_at] == dos.version() &&
                      address_at(header, own_address_at) == slot.start();
  return is_one ? std::optional<Byte>(Slot::closed_flag | folder_type) : std::nullopt;
}

void make_folder(const Dos& dos, const Name& name) {
  Editor editor(dos);
  Slot slot = editor.empty_slot();
  require_room(name, 2, editor.allocator.room(), "block");
  const std::vector<Address> blocks = editor.allocator.run(2);

  Sector header{};
  put_bytes(header, 0, ByteView(dos.disk->sector(dos.header)).sub(0, own_address_at));
  put_address(header, 0, blocks[1]);
  put_padded(header, dos.label_at(), commodore_name_size, name.bytes, shifted_space);
  put_address(header, own_address_at, blocks[0]);
  put_address(header, parent_at, dos.header);
  dos.disk->store(blocks[0], header);
  dos.disk->store(blocks[1], Sector{0, 0xFF});

  slot.bytes = CommodoreEntry::for_file({.name = name}).bytes;
  slot.bytes[Slot::type_at] = Slot::closed_flag | folder_type;
  slot.set_start(blocks[0]);
  slot.set_blocks(blocks.size());
  editor.enter(slot);
  editor.finish();
  link_folders(dos);
}

void link_folders(const Dos& dos) {
  if (dos.scheme() != Scheme::native) return;
  const Directory directory = Directory::read(dos);
  for (const Slot& slot : directory.live()) {
    const auto inner = folder_of(dos, slot);
    if (!inner || address_at(dos.disk->sector(inner->header), parent_at) != dos.header) continue;
    dos.disk->edit(inner->header, [&](Sector& header) {
      put_address(header, entry_page_at, slot.page);
      header[entry_offset_at] = static_cast<Byte>(slot.offset + Slot::type_at);
    });
  }
  if (dos.parents.empty()) return;

  const Sector header = dos.disk->sector(dos.header);
  if (!dos.disk->readable(address_at(header, entry_page_at))) return;
  Slot own = Slot::at(*dos.disk, address_at(header, entry_page_at), header[entry_offset_at] / slot_size * slot_size);
  if (!is_folder_entry(dos, own) || own.start() != dos.header) return;
  own.set_blocks(1 + directory.chain.blocks.size());
  own.store(*dos.disk);
}

}  // namespace shoebox::cbmdos
