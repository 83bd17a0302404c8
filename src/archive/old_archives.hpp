// The archives of the bulletin boards. None packs its files or has a checksum.
#pragma once

#include "base/source.hpp"
#include "volume/volume.hpp"

namespace shoebox {

namespace lynx {
Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
Bytes blank(const Settings& settings);
}  // namespace lynx

namespace ark {
Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
}  // namespace ark

namespace lbr {
Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
}  // namespace lbr

}  // namespace shoebox
