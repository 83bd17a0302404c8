// CVT: a GEOS file flattened into 254-byte blocks: its entry, its info block, and its data or records.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::cvt {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
/// In cbmconvert's form: addresses zeroed, the true block count, and zeros for padding.
Bytes wrap(File file, const Settings& settings, Losses& losses);

}  // namespace shoebox::cvt
