#pragma once

#include <cstdint>
#include <string>

#include "base/bytes.hpp"

namespace shoebox {

/// How a sector reads. Commodore faults have the DOS's error number, named here or not.
enum class Status : std::uint8_t {
  good = 0,
  no_header = 20,
  no_sync = 21,
  no_data = 22,
  data_checksum = 23,
  header_checksum = 27,
  wrong_id = 29,
  not_ready = 74,
  unknown_fault = 252,  ///< An error byte that no drive defines.
  deleted_mark = 253,   ///< Sound, but under the data mark F8, which some emulators cannot read.
  wrong_crc = 254,      ///< Common on working Oric disks, so the sector counts as usable.
  absent = 255,         ///< The image has no bytes for it.
};

inline bool is_bad(Status status) {
  return status != Status::good && status != Status::wrong_crc && status != Status::deleted_mark;
}

std::string status_text(Status status);

/// An image's error byte is the controller's code; some dumps hold the DOS's number in its place.
Status status_of_error_byte(Byte code);
Byte error_byte(Status status);

/// Whether a sector holds only what a format leaves: one value, but for the first two bytes.
bool is_blank(ByteView sector);
/// Whether it holds more than that, and more than a link.
inline bool holds_data(ByteView sector) {
  return !sector.clip(2).uniform();
}

}  // namespace shoebox
