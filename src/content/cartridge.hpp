// CRT: a cartridge's ROMs and what hardware they sit in. Its entries are its CHIP packets.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::crt {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
/// Builds a cartridge from a ROM, by `type`, `name`, `subtype` and `pad`.
Bytes wrap(File file, const Settings& settings, Losses& losses);

/// A row for each hardware type that can be built.
Value describe_types();

}  // namespace shoebox::crt
