#include "fs/ftdos/structures.hpp"

namespace shoebox::ftdos {

namespace {

constexpr std::size_t next_page_at = 2;
constexpr std::uint32_t full_track = 0x800000;
constexpr int last_system_track = 9;

std::size_t entry_of_track(int track) {
  return 3 * static_cast<std::size_t>(track % oric_second_side + (track >= oric_second_side ? side_tracks : 0));
}

std::uint32_t bit_of(Address at) {
  return 1U << (track_sectors - at.sector);
}

bool is_usable_place(const Disk& disk, Address at) {
  return Bitmap::covers(at) && disk.readable(at) && at != bitmap_sector && at != first_page;
}

FileType type_of(const Name& name) {
  return ByteView(name.bytes).chars().ends_with(".BAS") ? FileType::basic : FileType::data;
}

}  // namespace

Address stored_address(ByteView bytes, std::size_t at) {
  const int track = bytes[at];
  return {track < side_tracks       ? track
          : track < 2 * side_tracks ? track - side_tracks + oric_second_side
                                    : none,
          bytes[at + 1]};
}

void store_address(std::span<Byte> to, std::size_t at, Address address) {
  put_address(to, at, {static_cast<int>(entry_of_track(address.track) / 3), address.sector});
}

bool Bitmap::is_free(Address at) const {
  return covers(at) && (ByteView(bytes).le32(entry_of_track(at.track)) & bit_of(at)) != 0;
}

void Bitmap::set_free(Address at, bool free) {
  if (!covers(at) || is_free(at) == free) return;
  const std::size_t entry = entry_of_track(at.track);
  std::uint32_t bits = (ByteView(bytes).le32(entry) & ((1U << track_sectors) - 1)) ^ bit_of(at);
  if (bits == 0) bits = full_track;
  put_bytes(bytes, entry, Bytes{static_cast<Byte>(bits), static_cast<Byte>(bits >> 8), static_cast<Byte>(bits >> 16)});
}

Slot Slot::at(const Disk& disk, Address page, std::size_t offset) {
  Slot slot{{}, page, offset};
  put_bytes(slot.bytes, 0, ByteView(disk.sector(page)).sub(offset, size));
  return slot;
}

void Slot::store(Disk& disk) const {
  disk.edit(page, [&](Sector& sector) { put_bytes(sector, offset, bytes); });
}

Name Slot::name() const {
  Name name{ByteView(bytes).sub(name_at, stem_size).without_trailing(' ').bytes(), Charset::ascii_upper};
  const ByteView extension = ByteView(bytes).sub(name_at + stem_size, 4).without_trailing(' ');
  if (extension.size() > 1) append(name.bytes, extension);
  return name;
}

void Slot::set_name(const Name& name) {
  const ByteView text = name.bytes;
  const std::size_t dot = std::min(text.chars().rfind('.'), text.size());
  put_padded(bytes, name_at, stem_size, text.clip(0, std::min(dot, stem_size)), ' ');
  put_padded(bytes, name_at + stem_size, 4, dot < text.size() ? text.clip(dot, 4) : as_bytes("."), ' ');
}

bool Slot::is_plausible() const {
  return int{bytes[lock_at] == 'U' || bytes[lock_at] == 'L'} + int{bytes[name_at + stem_size] == '.'} +
             int{bytes[access_at] == 'S' || bytes[access_at] == 'D'} >=
         2;
}

Directory Directory::read(const Disk& disk) {
  Directory directory;
  Chain& chain = directory.chain;
  for (chain.next = first_page; chain.next.sector != 0;
       chain.next = stored_address(disk.sector(chain.next), next_page_at)) {
    if (std::count(chain.blocks.begin(), chain.blocks.end(), chain.next) > 0) {
      chain.end = Chain::End::loop;
    } else if (!Bitmap::covers(chain.next) || !disk.geometry().has(chain.next)) {
      chain.end = Chain::End::broken;
    } else if (!disk.readable(chain.next)) {
      chain.end = Chain::End::unreadable;
    } else if (chain.next != first_page && stored_address(disk.sector(chain.next), 0) != chain.next) {
      chain.end = Chain::End::refused;  // a page begins with its own address
    }
    if (!chain.clean()) break;

    chain.blocks.push_back(chain.next);
    for (std::size_t at = Slot::first_at; at + Slot::size <= sector_size; at += Slot::size)
      directory.slots.push_back(Slot::at(disk, chain.next, at));
  }
  return directory;
}

Extent Extent::read(const Disk& disk, Address first) {
  Extent extent;
  if (!is_usable_place(disk, first)) return extent;
  extent.load = disk.read(first).le16(load_at);
  extent.size = disk.read(first).le16(length_at) + 1;

  const std::size_t wanted = pieces(extent.size, sector_size);
  for (Address at = first;
       is_usable_place(disk, at) && std::count(extent.descriptors.begin(), extent.descriptors.end(), at) == 0;) {
    const ByteView descriptor = disk.read(extent.descriptors.emplace_back(at));
    for (std::size_t i = 0; i < list_size && extent.data.size() < wanted; ++i) {
      const Address sector = stored_address(descriptor, list_at + 2 * i);
      if (!Bitmap::covers(sector) || !disk.geometry().has(sector)) return extent;
      extent.data.push_back(sector);
    }
    if (extent.data.size() == wanted) break;
    at = stored_address(descriptor, 0);
  }
  return extent;
}

void Extent::write(Disk& disk) const {
  for (std::size_t i = 0; i < descriptors.size(); ++i) {
    Sector sector{};
    sector.fill(none);
    sector[1] = 0;
    if (i + 1 < descriptors.size()) store_address(sector, 0, descriptors[i + 1]);
    if (i == 0) put_le16(sector, load_at, load);
    if (i == 0) put_le16(sector, length_at, size - 1);
    for (std::size_t k = i * list_size; k < std::min(data.size(), (i + 1) * list_size); ++k)
      store_address(sector, list_at + 2 * (k % list_size), data[k]);
    disk.store(descriptors[i], sector);
  }
}

std::vector<Address> Extent::blocks() const {
  std::vector<Address> all = descriptors;
  all.insert(all.end(), data.begin(), data.end());
  return all;
}

Bytes Extent::content(const Disk& disk) const {
  Bytes bytes;
  for (const Address at : data) append(bytes, disk.sector(at));
  bytes.resize(std::min(bytes.size(), size));
  return bytes;
}

Survey Survey::of(const Disk& disk) {
  Survey survey{{disk.sector(bitmap_sector)}, Directory::read(disk), {}, SectorMap(disk.geometry())};
  std::vector<Address> system_tracks;
  for (const Address at : disk.geometry().addresses()) {
    if (Bitmap::covers(at)) survey.map.mark(at, survey.bitmap.is_free(at));
    if (at.track <= last_system_track) system_tracks.push_back(at);
  }
  survey.map.claim({Owner::Role::system, "the bitmap"}, {bitmap_sector});
  survey.map.claim({Owner::Role::directory, "the directory"}, survey.directory.chain.blocks);

  bool boots = false;
  for (const Slot& slot : survey.directory.slots) {
    boots = boots || (slot.live() && slot.is_system());
    if (slot.live() && !slot.is_system())
      survey.files.push_back({slot,
                              Extent::read(disk, slot.descriptor()),
                              {static_cast<int>(survey.files.size()) + 1, slot.name().text()}});
  }

  std::vector<Claim> claims;
  for (SurveyedFile& file : survey.files) {
    if (file.extent.data.empty()) continue;
    const bool as_listed = file.extent.whole() && static_cast<int>(file.extent.blocks().size()) == file.slot.sectors();
    claims.push_back(
        {as_listed ? 0 : 1, {Owner::Role::file, file.where.file, file.where.entry}, file.extent.blocks(), &file.owner});
  }
  claim_in_order(survey.map, std::move(claims));
  // A sector that lists no data is no descriptor if another file has it, and no repair could part the two.
  for (SurveyedFile& file : survey.files) {
    if (!file.extent.data.empty()) continue;
    std::vector<Address> blocks = file.extent.blocks();
    std::erase_if(blocks, [&](Address at) { return survey.map[at].owned(); });
    file.owner = survey.map.claim({Owner::Role::file, file.where.file, file.where.entry}, blocks);
  }
  if (boots) survey.map.claim_leftovers({Owner::Role::boot, "FT-DOS itself"}, system_tracks);

  // Data sectors have no mark of their own, so nothing tells a deleted file's from a loader's.
  survey.map.drop_leftovers = [](std::vector<Address>& blocks) { blocks.clear(); };
  return survey;
}

File file_of(const Disk& disk, const Slot& slot, const Extent& extent) {
  File file{slot.name(), type_of(slot.name()), extent.content(disk), slot.bytes[Slot::lock_at] == 'L'};
  const Part part{.type = file.type,
                  .load = extent.load,
                  .end = (extent.load + static_cast<int>(file.data.size()) - 1) & 0xFFFF,
                  .size = file.data.size()};
  file.attributes = OricAttributes{.name_is_complete = true, .coding = ItemCoding::ftdos, .parts = {part}};
  return file;
}

Entry entry_of(const Slot& slot, const Extent& extent) {
  Entry entry{.name = slot.name(),
              .type = type_of(slot.name()),
              .blocks = slot.sectors(),
              .locked = slot.bytes[Slot::lock_at] == 'L',
              .page = slot.page,
              .slot = slot.offset};
  if (slot.bytes[Slot::access_at] == 'D') entry.details.set("direct_access", true);
  if (extent.descriptors.empty()) return entry;
  entry.load = extent.load;
  entry.end = (extent.load + static_cast<int>(extent.size) - 1) & 0xFFFF;
  return entry;
}

}  // namespace shoebox::ftdos
