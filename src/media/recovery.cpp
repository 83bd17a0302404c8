#include "media/recovery.hpp"

#include <list>
#include <set>
#include "media/geometry.hpp"
#include "media/turn.hpp"
#include "media/vote.hpp"

namespace shoebox {

namespace {

/// A pulse this near to the edge of its cell may belong to the next.
constexpr int doubtful = Cells::whole_cell * 36 / 100;
constexpr std::size_t slip_room = 64;
constexpr std::size_t most_copies = 64;
constexpr std::size_t most_sectors = 256;

struct Copy {
  Status header = Status::good;
  Status status = Status::no_data;
  Bytes data;
  bool legal = false;
  bool clear = false;  ///< No pulse of it was doubtful.
  float moment = 0;    ///< When it passed, so that two clockings of one turn count once.
  const Cells* cells = nullptr;
  std::size_t at = 0;

  bool sound() const { return header == Status::good && !is_bad(status); }
};

int progress(Status status) {
  constexpr std::array order{Status::absent,   Status::no_sync, Status::no_header,    Status::header_checksum,
                             Status::wrong_id, Status::no_data, Status::data_checksum};
  return is_bad(status) ? static_cast<int>(std::find(order.begin(), order.end(), status) - order.begin()) % 7 : 7;
}

/// Data whose header was spoiled belongs to the sector that lies there on another turn.
void name_orphans(std::vector<Passing>& passings) {
  const std::size_t turn = turn_length(passings);
  const std::vector<Passing> named = passings;
  const auto is_nameless = [](const Passing& p) { return p.data_at && (!p.id || p.header == Status::header_checksum); };
  for (Passing& orphan : passings) {
    for (auto other = named.begin(); turn > 0 && is_nameless(orphan) && other != named.end(); ++other) {
      if (!other->id || other->header != Status::good || !other->data_at) continue;
      const std::size_t apart = std::max(*other->data_at, *orphan.data_at) - std::min(*other->data_at, *orphan.data_at);
      if (apart > turn / 2 && (apart + turn / 200) % turn < turn / 100)
        orphan = {other->id, Status::good, orphan.header_at, orphan.data_at};
    }
  }
}

class Recoverer {
 public:
  explicit Recoverer(const Coding& coding) : coding_(coding) {}

  /// `read` tells separate reads apart. The cells must outlive this.
  void take(const Cells& cells, int read, bool for_voting) {
    Passings found = coding_.find(cells);
    name_orphans(found.sectors);
    for (const Passing& passing : found.sectors) {
      if (!passing.id || passing.header_at >= cells.fresh ||
          (copies_.size() == most_sectors && !copies_.contains(*passing.id)))
        continue;
      if (const auto copy = copy_of(cells, passing, read); copy && copies_[*passing.id].size() < most_copies)
        copies_[*passing.id].push_back(*copy);
    }

    if (for_voting) voters_.insert(&cells);
    track_.has_syncs = track_.has_syncs || !found.sectors.empty() || !found.strangers.empty();
    if (coding_.encoding == Encoding::gcr && read == 0 && (for_voting || track_.turn.empty()))
      track_.turn = one_turn(cells, found);
    if (read == 0 && track_.sectors.empty()) track_.has_strangers = has_lasting_blocks(cells, found);
  }

  /// Returns whether every sector that the track should have is beyond doubt.
  bool settle() {
    std::map<int, int> tracks;
    std::set<int> certain;
    for (const auto& [id, copies] : copies_) {
      Recovered& sector = track_.sectors[id] = choose(id, copies);
      if (sector.status != Status::no_header && sector.status != Status::header_checksum)
        tracks[id.track] += static_cast<int>(copies.size());
      if (!is_bad(sector.status) && !sector.mended) certain.insert(id.number);
    }
    if (tracks.empty()) return false;

    const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
    track_.track = std::max_element(tracks.begin(), tracks.end(), fewer)->first;
    track_.is_noise = false;
    return static_cast<int>(certain.size()) >= expected_sectors();
  }

  RecoveredTrack finish(bool locked) {
    track_.is_noise = track_.is_noise && !locked;
    return std::move(track_);
  }

 private:
  /// An MFM track has as many as its highest number, and no fewer than fill a turn.
  int expected_sectors() const {
    if (coding_.encoding == Encoding::gcr) {
      const Drive& drive = drive_named("1571");
      return std::max(Geometry::of(drive).sectors_on(*track_.track), 17);
    }
    int highest = 0;
    for (const auto& [id, copies] : copies_) highest = std::max({highest, id.number, id.size == 512 ? 10 : 17});
    return highest;
  }

  /// Nothing if the recording ends inside it.
  std::optional<Copy> copy_of(const Cells& cells, const Passing& passing, int read) const {
    const std::size_t length = coding_.field_size(passing.id->size) * coding_.symbol_cells;
    if (passing.data_at.value_or(passing.header_at) + length > cells.bits.size()) return std::nullopt;

    Copy copy{.header = passing.header,
              .moment = 2.F * static_cast<float>(read) +
                        static_cast<float>(passing.header_at) / static_cast<float>(cells.bits.size())};
    if (!passing.data_at) return copy;

    Bytes field(coding_.field_size(passing.id->size));
    copy.legal = coding_.read(cells.bits, *passing.data_at, field);
    copy.status = coding_.judge(field);
    copy.data = ByteView(field).sub(1, passing.id->size).bytes();
    Byte worst = 0;
    for (const Byte doubt : ByteView(cells.doubt).clip(*passing.data_at + 2, length - 2))
      worst = std::max(worst, doubt);
    copy.clear = copy.legal && worst < doubtful;
    copy.cells = &cells;
    copy.at = *passing.data_at;
    return copy;
  }

  static int turns_among(const std::vector<Copy>& copies, const Copy* like) {
    std::vector<float> moments;
    for (const Copy& copy : copies) {
      const bool counts = like == nullptr || (copy.sound() && copy.data == like->data);
      const auto same_turn = [&](float moment) { return std::abs(moment - copy.moment) < 0.04F; };
      if (counts && std::none_of(moments.begin(), moments.end(), same_turn)) moments.push_back(copy.moment);
    }
    return static_cast<int>(moments.size());
  }

  Recovered choose(const SectorId& id, const std::vector<Copy>& copies) const {
    Recovered best;
    for (const Copy& copy : copies) {
      Recovered one{copy.header != Status::good ? copy.header : copy.status, copy.data};
      if (copy.sound()) {
        one.witnesses = turns_among(copies, &copy);
        one.mended = one.witnesses < 2 && !copy.clear;
        // Some originals have illegal codes. A copy that has them, and that no other turn bears out, is more likely
        // noise.
        if (one.mended && !copy.legal && turns_among(copies, nullptr) > 1) one.status = Status::data_checksum;
      }

      const bool contested = best.contested || (one.data != best.data && !is_bad(one.status) && !is_bad(best.status) &&
                                                !one.mended && !best.mended);
      if (one.beats(best)) best = std::move(one);
      best.contested = contested;
    }
    return !is_bad(best.status) && !best.mended ? best : voted(id, copies, std::move(best));
  }

  /// A vote outweighs one doubtful copy, since it has heard that copy too.
  Recovered voted(const SectorId& id, const std::vector<Copy>& copies, Recovered best) const {
    std::vector<Cells> evidence;
    for (const Copy& copy : copies) {
      if (copy.header == Status::good && voters_.contains(copy.cells))
        evidence.push_back(copy.cells->slice(copy.at, coding_.field_size(id.size) * coding_.symbol_cells + slip_room));
    }
    if (const auto mended = evidence.size() > 1 ? mend(coding_, evidence, id.size) : std::nullopt) return *mended;

    // With a checksum of one byte, a doubtful copy that the others contradict is wrong too often.
    if (!is_bad(best.status) && coding_.check_size == 1 && evidence.size() > 1 &&
        !same(ByteView(vote(coding_, evidence, coding_.field_size(id.size)).field).sub(1, id.size), best.data))
      best.status = Status::data_checksum;
    if (is_bad(best.status)) best = {best.status, best.data, false, false, 0, std::move(evidence)};
    return best;
  }

  const Coding& coding_;
  std::map<SectorId, std::vector<Copy>> copies_;
  std::set<const Cells*> voters_;
  RecoveredTrack track_;
};

/// A sector may cross the index. Only a turn that is known to be whole can be joined to its own start.
bool close_single_turn(Flux& flux) {
  if (flux.indexes.size() != 2) return false;
  const std::size_t first = flux.indexes[0];
  const std::size_t last = flux.indexes[1];
  if (flux.intervals.size() - (last - first) > (last - first) / 6) return false;

  std::vector<float> closed(flux.intervals.begin() + static_cast<std::ptrdiff_t>(first),
                            flux.intervals.begin() + static_cast<std::ptrdiff_t>(last));
  closed.insert(closed.end(), flux.intervals.begin() + static_cast<std::ptrdiff_t>(first),
                flux.intervals.begin() + static_cast<std::ptrdiff_t>(first + (last - first) / 4));
  flux = {std::move(closed), {0, last - first}};
  return true;
}

/// Further settings are tried only while sectors are missing.
RecoveredTrack recover_flux(const Coding& coding, Flux flux) {
  const bool closed = close_single_turn(flux);
  Recoverer recoverer(coding);
  std::list<Cells> clockings;
  const auto settles = [&](Cells cells, bool for_voting) {
    // The first sync may lie across the index, so its sector is taken from the repeated start too.
    if (closed && cells.indexes.size() == 2) cells.fresh = cells.indexes[1] + slip_room;
    recoverer.take(clockings.emplace_back(std::move(cells)), 0, for_voting);
    return recoverer.settle();
  };

  const ClockSettings rough = find_cell(flux, coding.limits);
  if (settles(clock_quickly(flux, coding.limits, rough), false)) return recoverer.finish(true);

  ClockSettings fitted = fit_clock(flux, coding.limits, rough);
  if (!fitted.locks() || settles(clock_carefully(flux, coding.limits, fitted), true))
    return recoverer.finish(fitted.error < 0.02F);

  // What suits the track may not suit one sector that another drive wrote.
  fitted.gain = fitted.gain < 0.2F ? 0.35F : 0.1F;
  settles(clock_carefully(flux, coding.limits, fitted), false);
  return recoverer.finish(fitted.error < 0.02F);
}

}  // namespace

bool Recovered::beats(const Recovered& other) const {
  const auto rank = [](const Recovered& r) {
    return std::tuple(progress(r.status), !r.mended, r.witnesses, !r.data.empty());
  };
  return rank(*this) > rank(other);
}

std::optional<Recovered> mend(const Coding& coding, const std::vector<Cells>& copies, std::size_t size) {
  const Verdict verdict = vote(coding, copies, coding.field_size(size));
  const Status status = coding.judge(verdict.field);
  if (is_bad(status) || (!verdict.believable && coding.check_size == 1)) return std::nullopt;
  return Recovered{status, ByteView(verdict.field).sub(1, size).bytes(), true};
}

RecoveredTrack recover_track(const Coding& coding, Recording recording) {
  if (Flux* const flux = std::get_if<Flux>(&recording)) return recover_flux(coding, std::move(*flux));

  std::vector<Cells>& reads = std::get<std::vector<Cells>>(recording);
  Recoverer recoverer(coding);
  const bool is_written = !reads.empty() && repeats(reads[0]);
  for (std::size_t i = 0; i < reads.size(); ++i) {
    close_read(reads[i], coding.find(reads[i]));
    recoverer.take(reads[i], static_cast<int>(i), true);
  }
  recoverer.settle();
  RecoveredTrack track = recoverer.finish(is_written);
  if (track.turn.empty() && !reads.empty()) track.uncut = reads[0].bits;
  return track;
}

Passings glance_at(const Coding& coding, const Recording& recording) {
  constexpr std::size_t enough = 16000;
  const Flux* const whole = std::get_if<Flux>(&recording);
  if (whole == nullptr) return std::get<1>(recording).empty() ? Passings() : coding.find(std::get<1>(recording)[0]);

  const Flux part{{whole->intervals.begin(),
                   whole->intervals.begin() + static_cast<std::ptrdiff_t>(std::min(enough, whole->intervals.size()))}};
  const ClockSettings rough = find_cell(part, coding.limits);
  Passings found = coding.find(clock_quickly(part, coding.limits, rough));
  if (found.sectors.size() > 2) return found;

  const ClockSettings fitted = fit_clock(part, coding.limits, rough);
  return fitted.locks() ? coding.find(clock_carefully(part, coding.limits, fitted)) : found;
}

}  // namespace shoebox
