// A copy of the directory on another track, which a fast loader reads while the real one shows art.
#pragma once

#include "fs/cbmdos/dos.hpp"

namespace shoebox::cbmdos {

/// The track whose sector 0 is a copy of the header that links to that track.
std::optional<int> shadow_track(const Dos& dos);

/// Its sectors, if there is one.
std::vector<Address> shadow_sectors(const Dos& dos);

/// Makes or renews it, under the sector numbers that the directory has.
void write_shadow(const Dos& dos, int track, bool with_header);

}  // namespace shoebox::cbmdos
