#pragma once

#include <optional>

#include "base/address.hpp"

namespace shoebox {

struct GeosRecord {
  std::optional<Bytes> data;
  Byte marker = 0;  ///< Without data: FF for an empty record, 00 for an unused one.

  bool operator==(const GeosRecord&) const = default;
};

struct GeosFile {
  static constexpr std::size_t record_count = 127;

  Byte type = 0;
  bool vlir = false;
  Bytes info;  ///< The info block without its link.
  std::vector<GeosRecord> records;

  bool operator==(const GeosFile&) const = default;
};

/// Year, month, day, hour and minute, which GEOS and later drives keep in an entry.
using Timestamp = std::array<Byte, 5>;

/// Whether an entry has blocks, or else what it points at.
enum class Body : std::uint8_t { blocks, nothing, directory };

struct CommodoreAttributes {
  bool closed = true;
  int record_length = 0;
  Body body = Body::blocks;
  std::optional<int> shown_blocks;  ///< A listed size that is not the true one.
  Timestamp timestamp{};
  std::optional<Address> partition_start;
  std::optional<GeosFile> geos;
};

}  // namespace shoebox
