#include "fs/cbmdos/rising.hpp"

#include "fs/cbmdos/shadow.hpp"
#include "machine/commodore/files.hpp"
#include "volume/volume.hpp"

namespace shoebox::cbmdos {

namespace {

constexpr int usual_step = 10;
constexpr std::size_t optimistic_block = 258;  // what cc1541 reckons a block to hold, and so must we

class Placer {
 public:
  Placer(const Dos& dos, const Allocator& allocator, const RisingRules& rules, RisingCursor& cursor)
      : dos_(dos),
        allocator_(allocator),
        rules_(rules),
        cursor_(cursor),
        at_(cursor.next.value_or(Address{1, first_sector(1)})) {
    set_apart_ = {dos.directory_track(), shadow_track(dos).value_or(0), second_bam_track()};
  }

  /// Fewer than `count` if the disk ends first.
  std::vector<Address> place(std::size_t size) {
    find_start(size);
    std::vector<Address> blocks;
    while (static_cast<int>(blocks.size()) < commodore_blocks(size) && at_.track <= dos_.last_track) {
      if (const auto found = free_from(at_)) {
        blocks.push_back(*taken_.insert(*found).first);
        at_.sector = (found->sector + rules_.step) % sectors_on(at_.track);
        continue;
      }

      next_track();
      if (rules_.unbroken && is_skipped(at_.track)) {
        blocks.clear();
        taken_.clear();
      }
      while (is_skipped(at_.track)) step_track();
    }

    cursor_ = {at_, at_.track, rules_.from_track};
    return blocks;
  }

 private:
  int sectors_on(int track) const { return dos_.disk->geometry().sectors_on(track); }
  /// With no track before it, cc1541 takes a skew for a sector below zero, which wraps at 32 bits.
  int first_sector(int track) const {
    if (!rules_.track_skew) return rules_.track_start;
    return static_cast<int>(static_cast<std::uint32_t>(-*rules_.track_skew) % sectors_on(track));
  }

  bool is_skipped(int track) const { return !rules_.directory_keeps && set_apart_.contains(track); }

  /// The directory keeps the sectors that it would take first.
  bool is_kept(Address at) const {
    if (!set_apart_.contains(at.track)) return false;
    if (!rules_.directory_keeps) return true;

    if (at.track == second_bam_track()) return false;

    std::set<int> kept;
    for (int sector = 0; static_cast<int>(kept.size()) < std::min(*rules_.directory_keeps, sectors_on(at.track));) {
      while (!kept.insert(sector).second) sector = (sector + 1) % sectors_on(at.track);
      sector = sector == 0 ? 1 : (sector + dos_.drive->dos.directory_step) % sectors_on(at.track);
    }
    return kept.contains(at.sector);
  }

  int second_bam_track() const { return dos_.bam.back().counts_at != 0 ? dos_.bam.back().sector.track : 0; }
  bool is_free(Address at) const { return allocator_.available(at) && !taken_.contains(at) && !is_kept(at); }

  std::optional<Address> free_from(Address from) const {
    for (int i = 0; i < sectors_on(from.track); ++i) {
      const Address at{from.track, (from.sector + i) % sectors_on(from.track)};
      if (is_free(at)) return at;
    }
    return std::nullopt;
  }

  int free_on(int track) const {
    int count = 0;
    for (int sector = 0; sector < sectors_on(track); ++sector) count += is_free({track, sector}) ? 1 : 0;
    return count;
  }

  /// With both sides, the head moves only after the track beneath has been filled.
  void step_track() {
    const int side = dos_.last_track / 2;
    if (!rules_.both_sides || at_.track == dos_.last_track) {
      ++at_.track;
    } else {
      at_.track += at_.track > side ? 1 - side : side;
    }
  }

  void next_track() {
    step_track();
    at_.sector = rules_.track_skew ? at_.sector + *rules_.track_skew : rules_.track_start;
  }

  void find_start(std::size_t size) {
    if (dos_.drive->dos.file_step == 1) at_.sector = 0;
    if (rules_.from_track && rules_.from_track != cursor_.from_track) {
      at_.track = *rules_.from_track;
      if (std::abs(at_.track - cursor_.last_track) > 1) at_.sector = first_sector(at_.track);
    }
    while (is_skipped(at_.track)) next_track();
    if (rules_.start_sector) at_.sector = *rules_.start_sector;
    if (rules_.start == RisingRules::Start::anywhere) return;

    for (; at_.track <= dos_.last_track && free_on(at_.track) < sectors_on(at_.track); step_track()) {
      const bool fits = free_on(at_.track) > 0 && free_on(at_.track) * optimistic_block >= size;
      if (rules_.start == RisingRules::Start::one_track && fits) {
        at_ = *free_from({at_.track, 0});
        return;
      }
      if (at_.track == cursor_.last_track + 2) at_.sector = 0;
    }
  }

  const Dos& dos_;
  const Allocator& allocator_;
  const RisingRules& rules_;
  RisingCursor& cursor_;
  Address at_;
  std::set<int> set_apart_;  ///< The tracks of the directory, its shadow and a second BAM.
  std::set<Address> taken_;
};

}  // namespace

std::optional<RisingRules> RisingRules::of(const Dos& dos, const Settings& settings) {
  constexpr std::array keys{"track-start", "track-skew",      "from-track", "start-sector",
                            "start-on",    "directory-keeps", "unbroken",   "both-sides"};
  const bool has_rule = std::any_of(keys.begin(), keys.end(), [&](const char* key) { return settings.has(key); });
  if (settings.choice("layout", {"drive", "rising"}).value_or(has_rule ? 1 : 0) == 0) return std::nullopt;

  const int most = dos.disk->geometry().sectors_on(dos.first_track);
  const auto start = settings.choice("start-on", {"empty-track", "one-track"});
  RisingRules rules{
      .step = settings.number("interleave", 1, most).value_or(dos.drive->dos.file_step == 1 ? 1 : usual_step),
      .track_start = settings.number("track-start", 0, most - 1).value_or(0),
      .track_skew = settings.number("track-skew", 0, most),
      .from_track = settings.number("from-track", dos.first_track, dos.last_track),
      .start_sector = settings.number("start-sector", 0, most - 1),
      .start = static_cast<Start>(start.value_or(-1) + 1),
      .directory_keeps = settings.number("directory-keeps", 0, most),
      .unbroken = settings.flag("unbroken").value_or(false),
      .both_sides = settings.flag("both-sides").value_or(false),
  };
  if (rules.both_sides && dos.drive->sides != 2)
    fail("a {} disk has one side, so a file cannot alternate between two", dos.drive->name);
  return rules;
}

std::vector<Address> place_rising(const Dos& dos, Allocator& allocator, const RisingRules& rules, RisingCursor& cursor,
                                  const Name& name, std::size_t size) {
  const std::vector<Address> blocks = Placer(dos, allocator, rules, cursor).place(size);
  require_room(name, commodore_blocks(size), blocks.size(), "block", " from where this layout has got to");
  for (const Address at : blocks) allocator.take(at);
  return blocks;
}

}  // namespace shoebox::cbmdos
