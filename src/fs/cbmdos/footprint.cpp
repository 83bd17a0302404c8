#include "fs/cbmdos/footprint.hpp"

#include "fs/cbmdos/relative.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "machine/commodore/geos.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr int fewest_directory_tracks = 3;

bool contains(const std::vector<Address>& addresses, Address at) {
  return std::find(addresses.begin(), addresses.end(), at) != addresses.end();
}

bool is_partition_entry(const Dos& dos, const Slot& slot) {
  return dos.drive->dos.partitions && slot.type() == FileType::cbm;
}

bool has_geos_fields(const Dos& dos, const Slot& slot) {
  return slot.type() >= FileType::seq && slot.type() <= FileType::usr && slot.geos_type() != 0 &&
         slot.record_length() <= 1 && dos.reaches(slot.side());
}

/// Either the header or the first BAM sector will do, since write protection changes the header's version byte.
bool is_formatted(const Dos& dos, Address header) {
  const Sector bam = dos.disk->sector({header.track, dos.bam[0].sector.sector});
  return dos.disk->sector(header)[version_at] == dos.version() ||
         (bam[version_at] == dos.version() && bam[version_at + 1] == static_cast<Byte>(~dos.version()));
}

void add_records(const Dos& dos, Footprint& footprint) {
  const Sector index = dos.disk->sector(footprint.slot.start());
  std::size_t budget = dos.disk->geometry().sector_count();  // records that share blocks must not multiply them
  for (std::size_t record = 0; record < GeosFile::record_count; ++record) {
    const Address start = address_at(index, 2 + 2 * record);
    if (start.track == 0) continue;
    Chain chain = dos.walk(start, [&](Address) {
      if (budget > 0) --budget;
      return budget > 0;
    });
    footprint.strands.push_back({Strand::Role::vlir_record, std::move(chain), record});
  }
}

}  // namespace

std::string Strand::title() const {
  if (role == Role::vlir_record) return str("VLIR record {}", record);
  return role == Role::vlir_index ? "the VLIR index" : "the file";
}

ByteView geos_info(const Dos& dos, const Slot& slot) {
  if (!has_geos_fields(dos, slot) || !dos.disk->readable(slot.side())) return {};
  const ByteView block = dos.disk->read(slot.side());
  return address_at(block, 0) == Address{0, 0xFF} && is_geos_info(block.clip(2)) ? block.clip(2) : ByteView();
}

Body body_of(const Dos& dos, const Directory& directory, const Slot& slot) {
  const Address start = slot.start();
  if (start.track == 0 || (slot.type() == FileType::del && !dos.reaches(start))) return Body::nothing;
  const bool into_directory = contains(directory.chain.blocks, start) || contains(dos.system_sectors(), start);
  return into_directory ? Body::directory : Body::blocks;
}

Chain partition_run(const Dos& dos, Address start, int count) {
  Chain run{.next = start};
  for (int i = 0; i < count && run.clean(); ++i) {
    if (!dos.reaches(run.next) || dos.keeps_track(run.next.track)) {
      run.end = Chain::End::broken;
      break;
    }
    run.blocks.push_back(run.next);
    if (++run.next.sector == dos.disk->geometry().sectors_on(run.next.track)) run.next = {run.next.track + 1, 0};
  }
  return run;
}

std::optional<Dos> sub_directory(const Dos& dos, const Directory& directory, const Slot& slot) {
  if (!is_partition_entry(dos, slot) || !dos.reaches(slot.start()) || slot.start().sector != 0) return std::nullopt;
  const int per_track = dos.disk->geometry().sectors_on(slot.start().track);
  const auto last_track = [&](const Slot& s) {
    return s.start().track + (s.start().sector + s.blocks() - 1) / per_track;
  };
  const int first = slot.start().track;
  const int last = last_track(slot);
  const bool whole_tracks = slot.blocks() % per_track == 0 && slot.blocks() >= fewest_directory_tracks * per_track;
  const bool fits = last <= dos.last_track && (dos.directory_track() < first || dos.directory_track() > last);
  if (!whole_tracks || !fits || !is_formatted(dos, slot.start())) return std::nullopt;
  for (const Slot& other : directory.slots) {
    if (other.page == slot.page && other.offset == slot.offset) break;
    if (is_partition_entry(dos, other) && other.start().track <= last && last_track(other) >= first)
      return std::nullopt;
  }
  return dos.partition(first, last, true);
}

Footprint Footprint::of(const Dos& dos, const Directory& directory, const Slot& slot) {
  Footprint footprint{slot, body_of(dos, directory, slot)};
  auto& strands = footprint.strands;
  if (const auto inner = folder_of(dos, slot); inner && footprint.body == Body::blocks) {
    Chain pages = Directory::read(*inner).chain;
    pages.blocks.insert(pages.blocks.begin(), inner->header);
    strands.push_back({Strand::Role::data, std::move(pages)});
    footprint.is_folder = true;
  } else if (footprint.body == Body::nothing || footprint.is_decoration()) {
    strands.emplace_back();
  } else if (is_partition_entry(dos, slot) && footprint.body == Body::blocks) {
    strands.push_back({Strand::Role::partition, partition_run(dos, slot.start(), slot.blocks())});
  } else {
    strands.push_back({Strand::Role::data, dos.walk(slot.start())});
  }
  if (footprint.body == Body::directory) return footprint;
  if (slot.type() == FileType::rel && footprint.body == Body::blocks) {
    strands.push_back({Strand::Role::side_sectors, walk_side_sectors(dos, slot)});
  }
  if (!has_geos_fields(dos, slot)) return footprint;

  Footprint as_geos = footprint;
  as_geos.geos = true;
  as_geos.bad_info = geos_info(dos, slot).empty();
  as_geos.strands.push_back({Strand::Role::geos_info, {{slot.side()}}});
  if (slot.vlir() && !footprint.main().blocks.empty()) {
    as_geos.strands.front().role = Strand::Role::vlir_index;
    add_records(dos, as_geos);
  }
  // Ordinary entries hold junk in these fields too, so without an info block the size must bear them out.
  return !as_geos.bad_info || as_geos.agrees_with_entry() ? as_geos : footprint;
}

const Strand* Footprint::find(Strand::Role role) const {
  const auto found = std::find_if(strands.begin(), strands.end(), [&](const Strand& s) { return s.role == role; });
  return found != strands.end() ? &*found : nullptr;
}

bool Footprint::clean() const {
  return std::all_of(strands.begin(), strands.end(),
                     [](const Strand& s) { return s.chain.clean() || s.role == Strand::Role::side_sectors; });
}

std::vector<Address> Footprint::blocks() const {
  std::vector<Address> all;
  if (body == Body::directory) return all;
  for (const Strand& strand : strands) all.insert(all.end(), strand.chain.blocks.begin(), strand.chain.blocks.end());
  return all;
}

bool Footprint::agrees_with_entry() const {
  std::size_t count = 0;
  for (const Strand& strand : strands) count += strand.chain.blocks.size();
  return is_folder ||
         (clean() && static_cast<int>(count) == slot.blocks());  // not every tool counts a directory's pages
}

std::vector<Address> Footprint::doubtful_blocks() const {
  if (is_partition() || agrees_with_entry()) return {};
  std::vector<Address> all = blocks();
  // Art points anywhere, and one block in 256 of raw data reads as a whole file.
  if (slot.type() == FileType::del || (slot.blocks() == 0 && all.size() == 1 && slot.closed())) return all;
  if (static_cast<int>(all.size()) == slot.blocks()) return {};

  // A block whose link is nonsense is either damaged or no block of a file at all.
  std::vector<Address> ends;
  for (const Strand& strand : strands) {
    const bool nonsense = strand.chain.end == Chain::End::broken && strand.role != Strand::Role::side_sectors;
    if (nonsense && body == Body::blocks && !strand.chain.blocks.empty()) ends.push_back(strand.chain.blocks.back());
  }
  return ends;
}

}  // namespace shoebox::cbmdos
