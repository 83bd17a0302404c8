#include "media/status.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

constexpr int first_error = 20;
constexpr int last_error = 29;
constexpr int code_to_error = 18;
constexpr Byte good_code = 1;
constexpr Byte unknown_code = 0x0C;
constexpr Byte not_ready_code = 0x0F;

constexpr std::array<std::string_view, 10> error_names{
    "header not found", "no sync",       "data block not found", "data checksum", "byte decoding",
    "write verify",     "write protect", "header checksum",      "long block",    "disk ID mismatch",
};

bool is_dos_error(int number) {
  return number >= first_error && number <= last_error;
}

}  // namespace

std::string status_text(Status status) {
  const int number = static_cast<int>(status);
  if (is_dos_error(number)) return str("error {} ({})", number, error_names[number - first_error]);
  switch (status) {
    case Status::good:
      return "good";
    case Status::not_ready:
      return "error 74 (drive not ready)";
    case Status::wrong_crc:
      return "wrong CRC";
    case Status::deleted_mark:
      return "marked as deleted";
    case Status::absent:
      return "missing from the image";
    default:
      return "an unknown error";
  }
}

Status status_of_error_byte(Byte code) {
  if (code <= good_code) return Status::good;  // 00 is "not examined"
  if (is_dos_error(code + code_to_error)) return static_cast<Status>(code + code_to_error);
  if (is_dos_error(code)) return static_cast<Status>(code);
  return code == not_ready_code || code == static_cast<Byte>(Status::not_ready) ? Status::not_ready
                                                                                : Status::unknown_fault;
}

Byte error_byte(Status status) {
  if (!is_bad(status)) return good_code;
  const int number = static_cast<int>(status == Status::absent ? Status::no_header : status);
  if (is_dos_error(number)) return static_cast<Byte>(number - code_to_error);
  return status == Status::not_ready ? not_ready_code : unknown_code;
}

bool is_blank(ByteView sector) {
  if (sector.size() < 3) return true;
  // The 1541 fills with 4B 01 01...; a short last block of one repeated byte is a file, not fill.
  const bool lead_is_fill = sector[1] == sector[2] || sector[2] == 0x40;
  return lead_is_fill && sector.clip(2).uniform();
}

}  // namespace shoebox
