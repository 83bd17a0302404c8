// A file's descriptors: a chain of sectors that lists its addresses and its data sectors, part by part.
#pragma once

#include "volume/chain.hpp"
#include "volume/file.hpp"

namespace shoebox::sedoric {

struct PartExtent {
  Byte type_byte = 0;
  int start = 0;
  int end = 0;
  int exec = 0;
  std::vector<Address> data;

  static PartExtent for_part(const Part& part);
  /// Writes the type and addresses into a part's first descriptor.
  void put_header(Sector& descriptor) const;
  FileType type() const;
  /// The size that the addresses give; the data sectors may hold less.
  std::size_t stated_size() const;
};

struct Extent {
  Chain descriptors;
  std::vector<PartExtent> parts;
  std::string fault;  ///< Why the descriptors do not make sense; empty if they do.

  static Extent read(const Disk& disk, Address first, const Accept& accept = nullptr);
  bool sound() const { return descriptors.clean() && fault.empty(); }
  std::vector<Address> blocks() const;
};

/// Any sector with FF in its third byte reads as a descriptor; a real one lists as many sectors as its size needs.
bool is_believable(const Extent& extent);

/// How many data sectors the DOS gives a part.
std::size_t data_sectors_for(const Part& part);
std::size_t descriptors_for(std::size_t data_sectors);
/// Whether a part's next descriptor is due before its data sector of this number.
bool descriptor_precedes(std::size_t data_sector);

/// Writes the descriptors, of which the extent must have as many as its parts need.
void write_descriptors(Disk& disk, const Extent& extent);

/// Fills in a file's parts and bytes.
void read_content(const Disk& disk, const Extent& extent, File& file);
Findings extent_findings(const Disk& disk, const Extent& extent, const Where& where);

}  // namespace shoebox::sedoric
