#include "fs/sedoric/extent.hpp"

#include "machine/oric/files.hpp"

namespace shoebox::sedoric {
namespace {

constexpr std::size_t mark_at = 2;
constexpr std::size_t type_at = 3;
constexpr std::size_t start_at = 4;
constexpr std::size_t end_at = 6;
constexpr std::size_t exec_at = 8;
constexpr std::size_t count_at = 10;
constexpr std::size_t first_pairs_at = 12;
constexpr std::size_t later_pairs_at = 2;
constexpr std::size_t first_pairs = (sector_size - first_pairs_at) / 2;
constexpr std::size_t later_pairs = (sector_size - later_pairs_at) / 2;
constexpr Byte part_mark = 0xFF;
constexpr Byte auto_flag = 0x01;

struct TypeBits {
  FileType type;
  Byte bits;
};

// In the order of testing: a window is a memory block with one more bit.
constexpr std::array<TypeBits, 5> type_bits{{{FileType::basic, 0x80},
                                             {FileType::window, 0x60},
                                             {FileType::data, 0x40},
                                             {FileType::sequential, 0x10},
                                             {FileType::direct, 0x08}}};

class Reader {
 public:
  Reader(const Disk& disk, Extent& extent) : disk_(disk), extent_(extent), budget_(disk.geometry().sector_count()) {}

  /// Returns whether the sector is one of the file's descriptors.
  bool take(Address at) {
    const ByteView block = disk_.read(at);
    if (!extent_.fault.empty()) return false;
    if (wanted_ > 0) {
      take_pairs(block.clip(later_pairs_at));
    } else if (block[mark_at] == part_mark) {
      extent_.parts.push_back({block[type_at], block.le16(start_at), block.le16(end_at), block.le16(exec_at), {}});
      wanted_ = block.le16(count_at);
      take_pairs(block.clip(first_pairs_at));
    } else if (extent_.parts.empty() || !block.all(0)) {  // tap2dsk ends some files with an empty descriptor
      extent_.fault = str("{} should be a descriptor, but is none", at.text());
      return false;
    }
    return true;
  }

  void finish() {
    if (!extent_.fault.empty()) {
      extent_.descriptors.end = Chain::End::clean;
    } else if (extent_.descriptors.clean() && (wanted_ > 0 || extent_.parts.empty())) {
      extent_.fault =
          wanted_ > 0 ? str("the descriptors end {} early", counted(wanted_, "sector")) : "the file has no descriptor";
    }
  }

 private:
  void take_pairs(ByteView pairs) {
    for (; wanted_ > 0 && !pairs.empty(); pairs = pairs.clip(2), --wanted_, --budget_) {
      const Address at = address_at(pairs, 0);
      if (!disk_.geometry().has(at) || budget_ == 0) {
        extent_.fault = budget_ == 0 ? "the descriptors list more sectors than the disk has"
                                     : str("the descriptor lists {}, which is not on the disk", at.text());
        return;
      }
      extent_.parts.back().data.push_back(at);
    }
  }

  const Disk& disk_;
  Extent& extent_;
  std::size_t wanted_ = 0;
  std::size_t budget_;
};

std::size_t stored_size(const PartExtent& part) {
  return std::min(part.stated_size(), part.data.size() * sector_size);
}

}  // namespace

PartExtent PartExtent::for_part(const Part& part) {
  PartExtent extent{part.auto_run ? auto_flag : Byte{0}, part.load, part.end, part.exec, {}};
  if (part.type == FileType::direct) {  // the descriptor has these in the place of addresses
    extent.start = part.records.count - 1;
    extent.end = part.records.length;
  }
  for (const TypeBits& row : type_bits) extent.type_byte |= row.type == part.type ? row.bits : 0;
  return extent;
}

void PartExtent::put_header(Sector& descriptor) const {
  descriptor[mark_at] = part_mark;
  descriptor[type_at] = type_byte;
  put_le16(descriptor, start_at, start);
  put_le16(descriptor, end_at, end);
  put_le16(descriptor, exec_at, exec);
}

FileType PartExtent::type() const {
  for (const TypeBits& row : type_bits) {
    if ((type_byte & row.bits) == row.bits) return row.type;
  }
  return FileType::other;
}

std::size_t PartExtent::stated_size() const {
  if (is_memory(type())) return ((end - start) & 0xFFFF) + 1;
  return type() == FileType::direct ? static_cast<std::size_t>(start + 1) * end : data.size() * sector_size;
}

Extent Extent::read(const Disk& disk, Address first, const Accept& accept) {
  Extent extent;
  Reader reader(disk, extent);
  extent.descriptors = walk_chain(disk, first, LinkStyle::sector_ends,
                                  [&](Address at) { return (!accept || accept(at)) && reader.take(at); });
  reader.finish();
  return extent;
}

std::vector<Address> Extent::blocks() const {
  std::vector<Address> all = descriptors.blocks;
  for (const PartExtent& part : parts) all.insert(all.end(), part.data.begin(), part.data.end());
  return all;
}

bool is_believable(const Extent& extent) {
  if (extent.parts.empty() || extent.parts[0].type() == FileType::other || extent.parts[0].data.empty()) return false;
  const PartExtent& part = extent.parts[0];
  if (!is_memory(part.type())) return extent.sound();
  const std::size_t needed = pieces(part.stated_size(), sector_size);
  return part.data.size() == needed || (part.data.size() < needed && descriptors_for(part.data.size() + 1) > 1);
}

std::size_t data_sectors_for(const Part& part) {
  const auto [count, length] = part.records;
  const bool whole_records = part.type == FileType::direct && part.size == static_cast<std::size_t>(count) * length;
  const std::size_t with_spare = whole_records ? (part.size - length) / sector_size + 2 : 0;
  return std::max(with_spare, pieces(part.size, sector_size));
}

std::size_t descriptors_for(std::size_t data_sectors) {
  return 1 + pieces(data_sectors - std::min(data_sectors, first_pairs), later_pairs);
}

bool descriptor_precedes(std::size_t data_sector) {
  return data_sector >= first_pairs && (data_sector - first_pairs) % later_pairs == 0;
}

void write_descriptors(Disk& disk, const Extent& extent) {
  std::vector<Sector> sectors;
  for (const PartExtent& part : extent.parts) {
    part.put_header(sectors.emplace_back());
    put_le16(sectors.back(), count_at, part.data.size());
    std::size_t at = first_pairs_at;
    for (std::size_t i = 0; i < part.data.size(); ++i, at += 2) {
      if (descriptor_precedes(i)) {
        sectors.emplace_back();
        at = later_pairs_at;
      }
      put_address(sectors.back(), at, part.data[i]);
    }
  }
  for (std::size_t i = 0; i < sectors.size(); ++i) {
    if (i + 1 < sectors.size()) put_address(sectors[i], 0, extent.descriptors.blocks.at(i + 1));
    disk.store(extent.descriptors.blocks.at(i), sectors[i]);
  }
}

void read_content(const Disk& disk, const Extent& extent, File& file) {
  std::vector<Part>& parts = oric_in(file).parts;
  for (const PartExtent& part : extent.parts) {
    const std::size_t size = stored_size(part);
    const std::size_t end = file.data.size() + size;
    for (const Address at : part.data) append(file.data, disk.sector(at));
    file.data.resize(end);
    const bool runs = (part.type_byte & auto_flag) != 0;
    parts.push_back(part.type() == FileType::direct
                        ? Part{part.type(), 0, 0, part.exec, runs, size, {part.start + 1, part.end}}
                        : Part{part.type(), part.start, part.end, part.exec, runs, size});
  }
  if (parts.empty()) parts.push_back({.type = FileType::other});
  file.type = parts.front().type;
}

Findings extent_findings(const Disk& disk, const Extent& extent, const Where& where) {
  Findings findings;
  report_chain(disk, extent.descriptors, where, "the chain of descriptors", findings);
  const std::vector<Address>& descriptors = extent.descriptors.blocks;
  if (!extent.fault.empty()) {
    findings.add(code::bad_descriptor, descriptors.empty() ? where : where.at(descriptors.back()), "{}", extent.fault);
  }
  for (const PartExtent& part : extent.parts) {
    if (!extent.sound() || stored_size(part) == part.stated_size()) continue;
    findings.add(code::short_file, where, "the sectors hold {} of the {} bytes that the descriptor states",
                 stored_size(part), part.stated_size());
    break;
  }
  return findings;
}

}  // namespace shoebox::sedoric
