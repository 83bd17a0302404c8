// Dumps of a disk, as tests need them: worn, packed, or as another drive would have read it.
#pragma once

#include "media/flux.hpp"
#include "support/images.hpp"

namespace shoebox::test {

/// One turn of intervals in microseconds, by SCP slot.
using Turns = std::map<int, std::vector<float>>;

Turns turns_of(const Medium& disk);
/// `wear` gets each turn of each track to change.
Bytes scp_of(const Turns& tracks, int turns, const std::function<void(std::vector<float>&, int turn)>& wear = nullptr);
Bytes kryoflux_stream(const std::vector<float>& turn);
/// Of a G64's tracks from `first` to `last`, each read `passes` times.
Bytes nib_of(const Bytes& g64, int first, int last, int passes = 1);
/// With runs of one byte as copies from just before.
Bytes nbz_of(const Bytes& nib);

}  // namespace shoebox::test
