#include "media/clock.hpp"

#include <cmath>
#include <span>

namespace shoebox {

namespace {

using Intervals = std::span<const float>;

constexpr int longest_silence = 250;  // in cells; nothing is read across more
constexpr float speed_range = 0.22F;  // how far the clock may stray from the track's mean
constexpr std::size_t most_cells = 1 << 23;
constexpr float largest_step = 0.3F;                   // noise must not drag the clock further than a real pulse could
constexpr int outlier = Cells::whole_cell * 45 / 100;  // an error beyond this says nothing more about a setting
constexpr int illegal_doubt = 0xFF;

bool is_legal(int cells, RunLimits limits) {
  return static_cast<unsigned>(cells - limits.shortest) < 3;
}

/// Where stretches of a length begin, all round the track and out of step with its sectors.
template <std::size_t count>
std::array<std::size_t, count> sample(const Flux& flux, std::size_t length) {
  const std::size_t room = flux.intervals.size() - length;
  std::array<std::size_t, count> starts{};
  for (std::size_t i = 0; i < count; ++i) starts[i] = std::min(room / count * i + i * i * 37, room);
  return starts;
}

/// The period follows at a rate that keeps the loop from ringing.
float period_gain(float gain, RunLimits limits) {
  return gain * gain / (4 * (static_cast<float>(limits.shortest) + 0.6F));
}

/// An interval in cells, and the doubt about the pulse that ends it.
struct Decision {
  Byte cells;
  Byte doubt;
};

using Decisions = std::vector<Decision>;

// A clock must wait for its last result at every pulse, so several run side by side, each on its own stretch.
constexpr std::size_t lanes = 8;
using Floats = float __attribute__((vector_size(16)));
using Integers = std::int32_t __attribute__((vector_size(16)));

Floats at_most(Floats value, float limit) {
  return value < limit ? value : Floats{} + limit;
}

/// Four clocks. They count in cells for each microsecond, so that no pulse costs a division.
class Clocks {
 public:
  Clocks(RunLimits limits, const ClockSettings& settings, float range)
      : rate_(Floats{} + 1 / settings.cell),
        least_((1 - range) / settings.cell),
        most_((1 + range) / settings.cell),
        rate_gain_(period_gain(settings.gain, limits) / settings.cell),
        kept_(1 - settings.gain),
        shortest_(limits.shortest) {}

  /// Each result has the cells in its low byte, and the doubt above them.
  Integers step(Floats intervals) {
    const Floats position = at_most(intervals * rate_, longest_silence) + lag_;
    const Integers cells = __builtin_convertvector(position + 0.5F, Integers);
    const Floats error = position - __builtin_convertvector(cells, Floats);
    lag_ = error * kept_;
    rate_ = -at_most(-at_most(rate_ - error * rate_gain_, most_), -least_);

    const Integers doubt =
        __builtin_convertvector((error < 0 ? -error : error) * float{Cells::whole_cell} + 1, Integers);
    return cells | ((doubt | (cells < shortest_) | (cells > shortest_ + 2)) & illegal_doubt) << 8;
  }

 private:
  Floats rate_;
  Floats lag_{};
  float least_;
  float most_;
  float rate_gain_;
  float kept_;
  int shortest_;
};

/// Follows `length` intervals from each start. The first `run_in` only settle the clocks, but for those of lane 0.
void follow(const float* intervals, const std::array<std::size_t, lanes>& starts, std::size_t length,
            std::size_t run_in, const Clocks& fresh, const std::array<Decision*, lanes> results) {
  Clocks low = fresh;
  Clocks high = fresh;
  const std::array<std::size_t, lanes> at = starts;
  for (std::size_t i = 0; i < length; ++i) {
    const float* const next = intervals + i;
    const Integers first = low.step(Floats{next[at[0]], next[at[1]], next[at[2]], next[at[3]]});
    const Integers second = high.step(Floats{next[at[4]], next[at[5]], next[at[6]], next[at[7]]});

    const auto keep = [&](std::size_t lane, std::int32_t both) {
      results[lane][i] = {static_cast<Byte>(both), static_cast<Byte>(both >> 8)};
    };
    keep(0, first[0]);
    if (i < run_in) continue;
    for (std::size_t lane = 1; lane < lanes; ++lane) keep(lane, lane < 4 ? first[lane] : second[lane - 4]);
  }
}

/// Every pulse has a doubt above zero, which is how the bits are found, eight at a time.
BitRing bits_of(const Bytes& doubt, std::size_t count) {
  Bytes bits(pieces(count, 8));
  for (std::size_t i = 0; i < bits.size(); ++i) {
    using Word = std::uint64_t;
    constexpr Word low_bits = 0x7F7F7F7F7F7F7F7F;
    const Byte* const p = &doubt[8 * i];
    const Word eight = Word{p[0]} | Word{p[1]} << 8 | Word{p[2]} << 16 | Word{p[3]} << 24 | Word{p[4]} << 32 |
                       Word{p[5]} << 40 | Word{p[6]} << 48 | Word{p[7]} << 56;
    bits[i] =
        static_cast<Byte>((((((eight & low_bits) + low_bits) | eight) & ~low_bits) >> 7) * 0x8040201008040201 >> 56);
  }
  return {std::move(bits), count};
}

Cells lay_out(std::span<const Decision> decisions, const std::vector<std::size_t>& indexes) {
  std::size_t total = 0;
  for (const Decision decision : decisions) total += decision.cells;
  if (total > most_cells) return {};

  Cells cells{{}, Bytes(total + 8)};
  Byte* const start = cells.doubt.data();
  Byte* at = start;
  for (std::size_t part = 0, done = 0; part <= indexes.size(); ++part) {
    const std::size_t end =
        part < indexes.size() ? std::clamp(indexes[part], done, decisions.size()) : decisions.size();
    for (const Decision decision : decisions.subspan(done, end - done)) *(at += decision.cells) = decision.doubt;
    if (part < indexes.size()) cells.indexes.push_back(at - start);
    done = end;
  }
  cells.bits = bits_of(cells.doubt, total + 1);
  return cells;
}

/// A search for the likeliest lengths of all intervals. Each reading holds a guess at the next interval too.
class Search {
 public:
  Search(RunLimits limits, const ClockSettings& settings) : limits_(limits), settings_(settings) {
    for (int cells = 1; cells < static_cast<int>(push_.size()); ++cells)
      push_[cells] =
          settings.shift *
          std::pow(std::min(1.F, static_cast<float>(limits.shortest) / static_cast<float>(cells)), settings.reach);
  }

  Decisions run(Intervals intervals) {
    Decisions decisions(intervals.size());
    if (intervals.empty()) return decisions;
    steps_.assign(intervals.size() * width, {});
    readings_[0] = {.rate = 1 / settings_.cell,
                    .cells = std::min(static_cast<int>(std::lround(std::min(intervals[0], 1e4F) / settings_.cell)),
                                      longest_silence)};
    count_ = 1;
    unrest_ = unlocked * 2;
    for (std::size_t i = 0; i < intervals.size(); ++i)
      advance(intervals[i], intervals[std::min(i + 1, intervals.size() - 1)], &steps_[i * width]);

    for (std::size_t i = intervals.size(), best = 0; i-- > 0; best = steps_[i * width + best].parent)
      decisions[i] = steps_[i * width + best].decision;
    return decisions;
  }

 private:
  static constexpr std::size_t width = 4;
  static constexpr float illegal_cost = 0.2F;
  static constexpr float hopeless = 0.22F;  // a reading this far behind the best is dropped
  static constexpr float unlocked = 0.05F;

  struct Reading {
    float rate = 0;  ///< Cells for each microsecond.
    float lag = 0;   ///< Of the last pulse behind its cell.
    float cost = 0;
    int cells = 0;     ///< In the coming interval.
    int position = 0;  ///< Of that interval's start.
    float error = 0;
    Byte parent = 0;
  };

  struct Step {
    Decision decision;
    Byte parent = 0;
  };

  float push(int cells) const { return push_[std::min<std::size_t>(cells, push_.size() - 1)]; }

  void advance(float interval, float following, Step* steps) {
    // A clock that has lost the track must be quick to find it again.
    const float gain = unrest_ > unlocked ? std::max(settings_.gain, 0.35F) : settings_.gain;
    const float rate_gain = period_gain(gain, limits_) / settings_.cell;

    std::array<Reading, 2 * width> next;
    std::size_t made = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const Reading& old = readings_[i];
      const float lag = old.lag + std::min(interval * old.rate, float{longest_silence}) - static_cast<float>(old.cells);
      const float ahead = std::max(lag + std::min(following * old.rate, float{longest_silence}), 0.F);

      for (const int cells : {static_cast<int>(ahead), static_cast<int>(ahead) + 1}) {
        if (std::abs(ahead - static_cast<float>(cells)) > 0.72F + settings_.shift / 2) continue;
        const float error = lag - (push(old.cells) - push(cells));
        const float step = is_legal(old.cells, limits_) ? std::clamp(error, -largest_step, largest_step) : 0;
        insert(next, made,
               {old.rate - rate_gain * step, lag - gain * step,
                old.cost + error * error + (is_legal(cells, limits_) ? 0 : illegal_cost), cells,
                old.position + old.cells, error, static_cast<Byte>(i)});
      }
    }

    for (count_ = 0; count_ < std::min(made, width) && next[count_].cost <= next[0].cost + hopeless + illegal_cost;
         ++count_) {
      const Reading& kept = next[count_];
      const int cells = readings_[kept.parent].cells;
      const int doubt = is_legal(cells, limits_)
                            ? 1 + static_cast<int>(std::min(std::abs(kept.error), 1.F) * Cells::whole_cell)
                            : illegal_doubt;
      steps[count_] = {{static_cast<Byte>(std::min(cells, 0xFF)), static_cast<Byte>(doubt)}, kept.parent};
    }
    unrest_ += (std::min(next[0].error * next[0].error, 0.15F) - unrest_) / 64;

    const float least = next[0].cost;
    for (std::size_t i = 0; i < count_; ++i) {
      readings_[i] = next[i];
      readings_[i].cost -= least;
      readings_[i].rate =
          std::clamp(next[i].rate, (1 - speed_range) / settings_.cell, (1 + speed_range) / settings_.cell);
    }
  }

  /// Keeps them in order of cost. Of two that agree on the latest pulses, only the better can ever win.
  static void insert(std::array<Reading, 2 * width>& readings, std::size_t& count, const Reading& fresh) {
    std::size_t at = 0;
    while (at < count && (readings[at].cells != fresh.cells || readings[at].position != fresh.position)) ++at;
    if (at < count && readings[at].cost <= fresh.cost) return;

    count = std::max(count, at + 1);
    for (; at > 0 && readings[at - 1].cost > fresh.cost; --at) readings[at] = readings[at - 1];
    readings[at] = fresh;
  }

  RunLimits limits_;
  ClockSettings settings_;
  std::array<float, 9> push_{};
  std::array<Reading, width> readings_;
  std::size_t count_ = 0;
  float unrest_ = 0;
  std::vector<Step> steps_;
};

/// The mean square error, in cells.
float misfit(const Decisions& decisions) {
  int total = 0;
  for (const Decision decision : decisions)
    total += std::min<int>(decision.doubt, outlier) * std::min<int>(decision.doubt, outlier);
  return decisions.empty() ? 1
                           : static_cast<float>(total) / static_cast<float>(decisions.size()) /
                                 (Cells::whole_cell * Cells::whole_cell);
}

float careful_error(const Flux& flux, RunLimits limits, const ClockSettings& settings) {
  constexpr std::size_t count = 3;
  const std::size_t length = std::min<std::size_t>(700, flux.intervals.size());
  Search search(limits, settings);
  float total = 0;
  for (const std::size_t start : sample<count>(flux, length))
    total += misfit(search.run(Intervals(flux.intervals).subspan(start, length)));
  return total / count;
}

}  // namespace

ClockSettings find_cell(const Flux& flux, RunLimits limits) {
  constexpr double step = 1.07;
  const std::size_t length = std::min<std::size_t>(160, flux.intervals.size());
  const std::array<std::size_t, lanes> starts = sample<lanes>(flux, length);
  Decisions decisions(lanes * length);
  std::array<Decision*, lanes> results{};
  float duration = 0;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    results[lane] = decisions.data() + lane * length;
    for (std::size_t i = 0; i < length; ++i)
      duration += std::min(flux.intervals[starts[lane] + i], limits.most_cell * longest_silence);
  }

  ClockSettings best{.cell = limits.most_cell};
  for (int i = 0; limits.least_cell * std::pow(step, i) < limits.most_cell; ++i) {
    const ClockSettings tried{.cell = limits.least_cell * static_cast<float>(std::pow(step, i)), .gain = 0.45F};
    follow(flux.intervals.data(), starts, length, 0, Clocks(limits, tried, speed_range * 2 / 3), results);

    int cells = 1;
    for (const Decision decision : decisions) cells += decision.cells;
    if (const float error = misfit(decisions); error < best.error)
      best = {.cell = std::clamp(duration / static_cast<float>(cells), tried.cell * 0.85F, tried.cell * 1.15F),
              .error = error};
  }
  return best;
}

Cells clock_quickly(const Flux& flux, RunLimits limits, const ClockSettings& settings) {
  const std::size_t count = flux.intervals.size();
  const std::size_t run_in = std::min<std::size_t>(count, 256);
  const std::size_t share = pieces(count - run_in, lanes);

  Decisions decisions(count);
  std::array<std::size_t, lanes> starts{};
  std::array<Decision*, lanes> results{};
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    starts[lane] = std::min(lane * share, count - run_in - share);
    results[lane] = decisions.data() + starts[lane];
  }
  follow(flux.intervals.data(), starts, run_in + share, run_in, Clocks(limits, settings, speed_range), results);
  return lay_out(decisions, flux.indexes);
}

ClockSettings fit_clock(const Flux& flux, RunLimits limits, ClockSettings start) {
  ClockSettings best = start;
  best.error = 1;
  const auto try_each = [&](float ClockSettings::* field, std::initializer_list<float> values) {
    for (const float value : values) {
      ClockSettings tried = best;
      tried.*field = value;
      tried.error = careful_error(flux, limits, tried);
      if (tried.error < best.error) best = tried;
    }
  };

  try_each(&ClockSettings::shift, {0, 0.12F, 0.24F, 0.36F, 0.48F, -0.12F});
  try_each(&ClockSettings::gain, {0.07F, 0.13F, 0.42F});
  try_each(&ClockSettings::shift, {best.shift - 0.05F, best.shift + 0.05F});
  if (best.shift > 0.1F) try_each(&ClockSettings::reach, {1.2F, 3.5F});
  return best;
}

Cells clock_carefully(const Flux& flux, RunLimits limits, const ClockSettings& settings) {
  return lay_out(Search(limits, settings).run(flux.intervals), flux.indexes);
}

}  // namespace shoebox
