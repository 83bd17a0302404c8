// The fields of a GEOS file, on a disk or in a CVT.
#pragma once

#include "machine/commodore/files.hpp"
#include "volume/file.hpp"

namespace shoebox {

/// `info` is an info block without its link.
bool is_geos_info(ByteView info);

/// The blocks that a GEOS file takes: its info block, and its chain or its index and records.
std::size_t geos_blocks(const File& file);

/// Gives an entry its author, and the details under the key `geos`.
void describe_geos(Byte type, bool vlir, ByteView info, const Timestamp& timestamp, Entry& entry);

/// Empty if there is no date.
std::string date_text(const Timestamp& timestamp);

}  // namespace shoebox
