// Sectors on an MFM track whose clock bits are already gone, as Oric images store it.
#pragma once

#include <span>
#include <vector>

#include "base/bytes.hpp"

namespace shoebox::mfm {

inline constexpr std::size_t track_size = 6400;
inline constexpr int most_sectors = 19;

struct SectorField {
  int cylinder = 0;  ///< As the ID field has them.
  int side = 0;
  int number = 0;
  std::size_t id_at = 0;    ///< Where the ID field's first sync byte is.
  std::size_t data_at = 0;  ///< Where the data begins, after its mark.
  std::size_t size = 0;
  bool deleted = false;
};

/// Every sector that has both its fields, in track order.
std::vector<SectorField> scan_track(ByteView track);

bool crcs_match(ByteView track, const SectorField& field);

/// Writes a sector as the controller does: the usual mark, the data, and right CRCs.
void patch_sector(std::span<Byte> track, const SectorField& field, ByteView data);
/// Replaces the data, and leaves a wrong CRC exactly as wrong as it was: it may be the only sign of damage.
void amend_sector(std::span<Byte> track, const SectorField& field, ByteView data);

/// A track of empty 256-byte sectors as the Oric's formatters lay it out, beginning with sector `first`.
Bytes format_track(int cylinder, int side, int sectors, int first);

}  // namespace shoebox::mfm
