// Hashes and threads, which the portable layers get handed.
#pragma once

#include "base/services.hpp"

namespace shoebox::host {

using Sha256 = std::array<Byte, 32>;

Sha256 sha256(ByteView bytes);
std::string sha256_hex(ByteView bytes);
std::string md5_hex(ByteView bytes);

/// Runs the jobs on all cores, and throws the first exception once all have ended.
void run_in_parallel(std::size_t count, const Job& job);

Services services();

/// From now on, long work shows how far it is on standard error, if that is a terminal. Only the program may ask.
void show_progress();

}  // namespace shoebox::host
