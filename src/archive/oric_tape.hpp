// Oric tapes: files one after another, each with a leader, a header and a name.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::oric_tape {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
Bytes blank(const Settings& settings);
Bytes wrap(File file, const Settings& settings, Losses& losses);

}  // namespace shoebox::oric_tape
