// The checksums that the formats themselves define.
#pragma once

#include "base/bytes.hpp"

namespace shoebox {

/// The zlib CRC, as in P64 and gzip.
std::uint32_t crc32(ByteView bytes);

/// The floppy controller's CRC: polynomial 1021, starting at FFFF. Over a field and its own CRC it is 0.
int crc16(ByteView bytes);

}  // namespace shoebox
