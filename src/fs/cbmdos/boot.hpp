// What starts by itself: a C128's boot sector, and the program that a 1581 runs after a reset.
#pragma once

#include "fs/cbmdos/dos.hpp"

namespace shoebox::cbmdos {

bool boots_by_itself(const Dos& dos);
void set_auto_boot(const Dos& dos, bool on);

/// Adds `boot` to the facts if the disk has a boot sector.
void describe_boot_sector(const Dos& dos, Value& facts);
/// The files that booting needs and the disk lacks.
std::vector<std::string> boot_obstacles(const Dos& dos);

}  // namespace shoebox::cbmdos
