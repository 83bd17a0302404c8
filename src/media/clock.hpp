// From flux to bit cells. Nothing here knows of sectors, so no checksum can be tried until it passes.
#pragma once

#include "media/flux.hpp"

namespace shoebox {

/// What an encoding allows: the shortest interval in cells, of three lengths, and the cells that drives use.
struct RunLimits {
  int shortest;
  float least_cell;  ///< In microseconds.
  float most_cell;
};

struct ClockSettings {
  float cell = 0;
  float gain = 0.25F;  ///< The share of each pulse's error by which the clock moves towards it.
  float shift = 0;     ///< How far the closest pulses push each other apart, in cells.
  float reach = 2;     ///< The power of the distance by which that falls off.
  float error = 1;     ///< The mean square distance of a sample's pulses from their places, in cells.

  /// Pulses at random would give a twelfth.
  bool locks() const { return error < 0.055F; }
};

/// The cell that fits a sample of the track best.
ClockSettings find_cell(const Flux& flux, RunLimits limits);

/// Decides each pulse as it comes. Enough for a sound disk.
Cells clock_quickly(const Flux& flux, RunLimits limits, const ClockSettings& settings);

/// The settings under which `clock_carefully` explains a sample of the track best.
ClockSettings fit_clock(const Flux& flux, RunLimits limits, ClockSettings start);

/// Follows several readings side by side, each with its own clock, since where a pulse lies depends on the next.
Cells clock_carefully(const Flux& flux, RunLimits limits, const ClockSettings& settings);

}  // namespace shoebox
