// The sectors among a recording's cells. Each encoding is a row, so that recovery is the same for all.
#pragma once

#include "media/clock.hpp"
#include "media/drive.hpp"
#include "media/status.hpp"

namespace shoebox {

/// What a sector's header says.
struct SectorId {
  int track = 0;  ///< An MFM header has the cylinder.
  int side = 0;
  int number = 0;
  int disk = 0;  ///< A 1541's ID.
  std::size_t size = 256;

  auto operator<=>(const SectorId&) const = default;
};

/// One passing of a sector under the head.
struct Passing {
  std::optional<SectorId> id;  ///< Nothing for data whose header was not found.
  Status header = Status::good;
  std::size_t header_at = 0;
  std::optional<std::size_t> data_at;  ///< The cell at which its mark begins.
};

struct Passings {
  std::vector<Passing> sectors;
  std::vector<std::size_t> strangers;  ///< Where blocks begin that are no sector's.
};

struct Symbol {
  Byte value;
  bool legal;
};

struct Coding {
  Encoding encoding;
  RunLimits limits;
  std::size_t symbol_cells;
  std::size_t check_size;  ///< A data field is a mark, the data, and this many bytes.

  Passings (*find)(const Cells& cells);
  /// The byte at the top of a window of cells.
  Symbol (*symbol)(std::uint64_t window);
  /// Reads a field, and returns whether every symbol was legal.
  bool (*read)(const BitRing& bits, std::size_t at, std::span<Byte> field);
  Status (*judge)(ByteView field);
  /// A data field with its right check bytes.
  BitRing (*write)(ByteView data);

  std::size_t field_size(std::size_t data_size) const { return 1 + data_size + check_size; }
};

extern const Coding gcr_coding;
extern const Coding mfm_coding;

}  // namespace shoebox
