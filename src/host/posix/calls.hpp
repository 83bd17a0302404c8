// What the POSIX files share.
#pragma once

#include <cerrno>

#include "host/system.hpp"

namespace shoebox::host::sys {

inline Failure last_failure() {
  return {errno, std::generic_category()};
}

/// For a call that returns 0 or sets errno.
inline Failure checked(int result) {
  return result == 0 ? Failure() : last_failure();
}

Failure write_all(int descriptor, ByteView bytes);
/// The descriptor that a path such as "-" or /dev/fd/3 names; -1 for any other.
int descriptor_named(const std::string& path, bool for_reading);

}  // namespace shoebox::host::sys
