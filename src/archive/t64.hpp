// T64: a table of records, then the files' bytes.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::t64 {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
Bytes blank(const Settings& settings);

}  // namespace shoebox::t64
