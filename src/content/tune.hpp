// SID: a C64 tune and how to play it. Its one entry is its program.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::sid {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
/// Makes a PSID of a program, by `init`, `play`, `songs` and any other key of `set`.
Bytes wrap(File file, const Settings& settings, Losses& losses);

}  // namespace shoebox::sid
