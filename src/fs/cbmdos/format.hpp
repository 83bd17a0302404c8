// The header sector: what a format writes, and the fields that can be changed afterwards.
#pragma once

#include "fs/cbmdos/dos.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

/// The `id` setting: two characters, or up to five to cover the DOS type too.
std::optional<Bytes> typed_id(const Settings& settings);

/// Writes the header, the BAM and an empty directory as the drive does.
void write_empty_system(const Dos& dos, ByteView label, ByteView id);

DiskPlan plan_disk(const Drive& drive, const Settings& settings);
void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master);

bool refound_disk(const std::shared_ptr<Disk>& disk);

Name disk_label(const Dos& dos);
void describe_header(const Dos& dos, Value& facts);
void change_header(const Dos& dos, const Settings& settings);

Header read_header(const Dos& dos);
void write_header(const Dos& dos, const Header& wanted);

/// Refuses a disk that the drive would not write to.
void require_writable(const Dos& dos);

}  // namespace shoebox::cbmdos
