// The track codecs, each on one full track of 21 sectors of random bytes.
#include <benchmark/benchmark.h>

#include <random>

#include "media/gcr_track.hpp"
#include "media/range_coder.hpp"

namespace shoebox {
namespace {

std::vector<gcr::TrackSector> random_sectors() {
  std::minstd_rand random(1541);
  std::vector<gcr::TrackSector> sectors(21, {.status = Status::good});
  for (gcr::TrackSector& sector : sectors)
    std::generate(sector.data.begin(), sector.data.end(), [&] { return static_cast<Byte>(random() >> 8); });
  return sectors;
}

BitRing random_track() {
  return BitRing(gcr::build_track(1, 3, random_sectors(), 1));
}

template <typename Work>
void measure(benchmark::State& state, const Work& work) {
  while (state.KeepRunning()) {
    auto result = work();
    benchmark::DoNotOptimize(result);
  }
}

void gcr_encode(benchmark::State& state) {
  measure(state, [sectors = random_sectors()] { return gcr::build_track(1, 3, sectors, 1); });
}

void gcr_decode(benchmark::State& state) {
  measure(state, [track = random_track()] { return gcr::scan_track(track, 1, 21, 1); });
}

void range_encode(benchmark::State& state) {
  measure(state, [pulses = pulses_from_bits(random_track())] { return compress_pulses(pulses); });
}

void range_decode(benchmark::State& state) {
  const Pulses pulses = pulses_from_bits(random_track());
  measure(state, [&, stream = compress_pulses(pulses)] { return expand_pulses(stream, pulses.size()); });
}

BENCHMARK(gcr_encode)->Unit(benchmark::kMicrosecond);
BENCHMARK(gcr_decode)->Unit(benchmark::kMicrosecond);
BENCHMARK(range_encode)->Unit(benchmark::kMicrosecond);
BENCHMARK(range_decode)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace shoebox
