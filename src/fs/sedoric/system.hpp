// Sedoric's system sectors: what INIT writes, and the fields that can be changed afterwards.
#pragma once

#include "fs/sedoric/bitmap.hpp"
#include "volume/volume.hpp"

namespace shoebox::sedoric {

/// The first digit of the version in the boot sector; 0 if the disk has none.
int major_version(const Disk& disk);

/// How many of the first sectors this disk's DOS is known to fill; 0 if that is not known.
int dos_sectors(const Disk& disk, DiskKind kind);
/// The most that any version fills on a disk of this kind.
int most_dos_sectors(DiskKind kind);

DiskPlan plan_disk(const Drive& drive, const Settings& settings);
void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master);

bool refound_disk(const std::shared_ptr<Disk>& disk);

/// Values in the system sectors that the DOS does not define.
Findings check_system_sectors(const Disk& disk);
/// Why the disk would not boot, though it is meant to.
std::vector<std::string> boot_obstacles(const Disk& disk);
Name disk_label(const Disk& disk);
/// The label as the screen shows it.
std::string shown_label(const Disk& disk);
void describe_system_sectors(const Disk& disk, Value& facts);
Header read_header(const Disk& disk);
void write_header(Disk& disk, const Header& wanted);
void change_system_sector(Disk& disk, const Settings& settings);

}  // namespace shoebox::sedoric
