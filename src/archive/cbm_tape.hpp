// Raw Commodore tapes (TAP): every pulse, of which the KERNAL's and Turbo Tape's recordings are understood.
#pragma once

#include "base/source.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbm_tape {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
Bytes blank(const Settings& settings);

}  // namespace shoebox::cbm_tape
