// A Sedoric directory: a chain of pages, each with up to 15 entries packed at its front.
#pragma once

#include "fs/sedoric/bitmap.hpp"
#include "fs/sedoric/extent.hpp"
#include "machine/oric/files.hpp"

namespace shoebox::sedoric {

inline constexpr OricRules rules{"Sedoric", 9, Charset::ascii_upper, "COM", ItemCoding::sedoric, FileType::direct};

struct Slot {
  static constexpr std::size_t size = 16;
  static constexpr std::size_t descriptor_at = 12;
  static constexpr std::size_t blocks_at = 14;
  static constexpr std::size_t flags_at = 15;
  static constexpr Byte locked_flag = 0x80;
  static constexpr Byte usual_flag = 0x40;
  static constexpr Byte directory_flag = 0x20;
  static constexpr int blocks_mask = 0x0FFF;

  std::array<Byte, size> bytes{};
  Address page;
  std::size_t offset = 0;

  static Slot at(const Disk& disk, Address page, std::size_t offset);
  static Slot make(const Name& name, const Extent& extent, Byte flags);

  Name name() const;
  Address descriptor() const { return address_at(bytes, descriptor_at); }
  int blocks() const { return ByteView(bytes).le16(blocks_at) & blocks_mask; }
  bool locked() const { return (bytes[flags_at] & locked_flag) != 0; }
  bool marked_as_directory() const;

  void set_name(const Name& name);
  void set_extent(const Extent& extent);
  void store(Disk& disk) const;
};

inline constexpr std::size_t slots_per_page = 15;

struct Directory {
  Chain chain;
  std::vector<Slot> slots;

  static Directory read(const Disk& disk, Address first);

  /// The first page of the sub-directory that a slot leads to. It must name this directory as its parent, and
  /// no earlier slot may lead there, so that directories form a tree on any disk.
  std::optional<Address> child(const Disk& disk, const Slot& slot) const;
};

/// The finding for a sub-directory's entry that leads to none.
void report_lost_directory(const Where& where, Findings& findings);

/// How many slots a page has in use.
std::size_t slots_in_use(const Disk& disk, Address page);
/// Stores a page's slots and their number, and zeroes those that it had beyond them.
void write_page(Disk& disk, Address page, const std::vector<Slot>& slots);
std::vector<Slot> page_slots(const Disk& disk, Address page);

Sector empty_page();
Sector sub_directory_page(const Name& name, Address own, Address parent);
void rename_sub_directory(Disk& disk, Address first_page, const Name& name);
/// The three-byte file behind a sub-directory's entry.
File sub_directory_file(Address first_page);

}  // namespace shoebox::sedoric
