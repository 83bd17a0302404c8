// MFM_DISK: whole Oric tracks, marks and gaps included.
#pragma once

#include "image/disk.hpp"

namespace shoebox::oric_mfm {

Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);

}  // namespace shoebox::oric_mfm
