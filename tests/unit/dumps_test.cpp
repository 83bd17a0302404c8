// Raw dumps, two-sided track images, and merging.
#include <cmath>

#include "ops/check.hpp"
#include "ops/diff.hpp"
#include "ops/map.hpp"
#include "ops/merge.hpp"
#include "support/dumps.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

using Intervals = std::vector<float>;

Medium full_disk(const std::string& format, unsigned seed = 1) {
  const Medium disk = make(format);
  put(disk, "a.prg", noise(static_cast<std::size_t>(blocks_free(disk)) * 250, seed),
      format.starts_with("oric") ? Options{{"type", "sequential"}} : Options{});
  return disk.reopened();
}

/// Only tracks 17 and 18, since wear takes time to undo.
Turns two_tracks(const Medium& disk) {
  const Turns all = turns_of(disk);
  return {{32, all.at(32)}, {34, all.at(34)}};
}

/// The sectors on those two tracks that are called good, and how many of them are not.
std::pair<int, int> good_and_wrong(const Medium& truth, const Medium& dump) {
  std::pair<int, int> counts;
  for (const Address at : truth.sectors().geometry().addresses()) {
    counts.first += dump.sectors().usable(at) ? 1 : 0;
    counts.second += dump.sectors().usable(at) && dump.sectors().sector(at) != truth.sectors().sector(at) ? 1 : 0;
  }
  return counts;
}

void jitter(Intervals& turn, Random& random, float most) {
  for (std::size_t i = 0; i + 1 < turn.size(); ++i) {
    const float move = most * (static_cast<float>(pick(random, 100) + pick(random, 100)) / 100 - 1);
    turn[i] += move;
    turn[i + 1] -= move;
  }
}

/// Every sector gets a dropout on every turn, each time elsewhere, and the clock gains a cell in it.
void spoil_every_sector(Intervals& turn, int number) {
  for (std::size_t at = turn.size() - 300 - 400 * number; at > 1700; at -= 1700) {
    turn[at] += turn[at + 1] + turn[at + 2] + turn[at + 3] + 3.2F;
    turn.erase(turn.begin() + static_cast<std::ptrdiff_t>(at) + 1, turn.begin() + static_cast<std::ptrdiff_t>(at) + 4);
  }
}

class EachFluxFormat : public testing::TestWithParam<std::tuple<const char*, const char*>> {};
INSTANTIATE_TEST_SUITE_P(Dumps, EachFluxFormat,
                         testing::Values(std::tuple("d64", "scp"), std::tuple("d71", "hfe"), std::tuple("d81", "hfe"),
                                         std::tuple("oric-mfm", "scp")));

TEST_P(EachFluxFormat, GivesTheDiskBackAndIsNeverEdited) {
  const Medium disk = full_disk(std::get<0>(GetParam()));
  const Creation made = converted(disk, std::get<1>(GetParam()));
  EXPECT_EQ(all_of(made.outcome.losses), "");

  const Medium dump = open(made.bytes);
  EXPECT_EQ(converted(dump, std::get<0>(GetParam())).bytes.size(), disk.save().size());
  EXPECT_TRUE(compare(disk, dump, true).empty());
  EXPECT_REFUSED(guarded(dump, [](const Medium&) { return Outcome(); }), "never edited");
}

TEST(Dumps, OfNibtoolsAreCutToOneTurn) {
  const Medium disk = full_disk("g64");
  for (const auto& [format, file] :
       {std::pair("nib", nib_of(disk.save(), 1, 35)), std::pair("nbz", nbz_of(nib_of(disk.save(), 1, 35))),
        std::pair("nb2", nib_of(disk.save(), 17, 18, 16))}) {
    const Medium dump = open(file);
    EXPECT_EQ(dump.format().name, format);
    EXPECT_EQ(good_and_wrong(disk, dump), std::pair(dump.format().name == "nb2" ? 40 : 683, 0));
    EXPECT_EQ(track_of(converted(dump, "g64").bytes, 34).size(), 7142U);
  }
}

TEST(Dumps, KeepATrackThatIsNotStandard) {
  Bytes odd = noise(7692);
  for (Byte& byte : odd) byte = byte % 2 == 0 ? 0x5A : 0x6D;
  odd.back() = 0x6D;  // a flux image's turn ends with a pulse
  put_bytes(odd, 100, Bytes{0xFF, 0xFF, 0xFF, 0x69});
  const Medium dump = open(converted(open(with_track(make("g64").save(), 4, odd)), "scp").bytes);
  EXPECT_EQ(track_of(converted(dump, "g64").bytes, 4), odd);
  EXPECT_TRUE(mentions(lost_in(dump, "d64"), "track 3: not standard"));
}

TEST(Dumps, InSeveralStreamsAreOneDisk) {
  const Medium disk = full_disk("d64");
  const Turns tracks = two_tracks(disk);
  Source source{"x17.0.raw"};
  source.siblings = [&](const NameFilter& wanted) {
    EXPECT_FALSE(wanted("y16.0.raw"));
    return Siblings{{"x16.0.raw", [&] { return kryoflux_stream(tracks.at(32)); }}};
  };
  EXPECT_EQ(good_and_wrong(disk, Medium::open(kryoflux_stream(tracks.at(34)), source)), std::pair(40, 0));
}

TEST(Dumps, AreReadAtAnyStepAndSpeedAndOneTrackOut) {
  const Medium disk = full_disk("d64");
  Turns moved;
  for (const auto& [slot, turn] : two_tracks(disk)) moved[2 * slot + 4] = turn;
  const Medium dump = open(scp_of(moved, 1, [](Intervals& turn, int) {
    for (float& interval : turn) interval *= 5.F / 6;
  }));
  EXPECT_EQ(good_and_wrong(disk, dump), std::pair(40, 0));
}

TEST(Dumps, OfAFlippyHoldASecondDisk) {
  const Medium back = full_disk("d64", 2);
  Turns both = two_tracks(full_disk("d64"));
  for (const auto& [slot, turn] : two_tracks(back)) both[slot - 7] = {turn.rbegin(), turn.rend()};
  const Medium dump = Medium::open(scp_of(both, 2), {.options = settings({{"side", "2"}})});
  EXPECT_EQ(good_and_wrong(back, dump), std::pair(40, 0));
  EXPECT_EQ(good_and_wrong(full_disk("d64"), open(scp_of(both, 2))), std::pair(40, 0));
  EXPECT_REFUSED(Medium::open(back.save(), {.options = settings({{"side", "2"}})}), "--side");
}

TEST(Recovery, UndoesPeakShiftUnderJitterAndWow) {
  const Medium disk = full_disk("d64");
  Random random(1);
  const Medium dump = open(scp_of(two_tracks(disk), 2, [&](Intervals& turn, int) {
    const Intervals clean = turn;
    for (std::size_t i = 0; i + 1 < turn.size(); ++i) {
      const float push = 5.2F * (1 / clean[i] - 1 / clean[i + 1]);
      turn[i] += push;
      turn[i + 1] -= push;
    }
    jitter(turn, random, 0.4F);
    for (std::size_t i = 0; i < turn.size(); ++i) turn[i] *= 1 + 0.06F * std::sin(static_cast<float>(i) / 900);
  }));
  EXPECT_EQ(good_and_wrong(disk, dump), std::pair(40, 0));
}

TEST(Recovery, VotesWhereNoCopyIsSoundAndSaysSo) {
  const Medium disk = full_disk("d64");
  const Medium dump = open(scp_of(two_tracks(disk), 3, spoil_every_sector));
  EXPECT_EQ(good_and_wrong(disk, dump), std::pair(40, 0));
  EXPECT_GT(fact(dump, {"mended_sectors"}).number(), 20);
  EXPECT_TRUE(check(dump).has(code::mended_sector));

  const DiskMap map = map_disk(dump);
  EXPECT_EQ(std::count_if(map.cells.begin(), map.cells.end(), [](const auto& cell) { return cell.use == Use::mended; }),
            fact(dump, {"mended_sectors"}).number());
  EXPECT_EQ(describe(dump, true).facts.find("dump_again")->items().size(), 33U);
}

TEST(Recovery, ReportsSoundCopiesThatDiffer) {
  const Turns other = two_tracks(full_disk("d64", 2));
  const Medium dump = open(scp_of({{32, two_tracks(full_disk("d64")).at(32)}}, 2, [&](Intervals& turn, int number) {
    if (number == 1) turn = other.at(32);
  }));
  EXPECT_TRUE(dump.storage().findings().has(code::rival_copies));
}

TEST(Merging, VotesAcrossReadsThatEachLackTheSector) {
  const Medium disk = full_disk("d64");
  std::vector<Medium> reads;
  reads.reserve(3);
  for (int i = 0; i < 3; ++i)
    reads.push_back(open(scp_of(two_tracks(disk), 1, [&](Intervals& turn, int) { spoil_every_sector(turn, i); })));
  EXPECT_LT(good_and_wrong(disk, reads[0]).first, 10);

  const Merged merged = merge(reads, {"a.d64", {}}, {});
  EXPECT_GE(good_and_wrong(disk, open(merged.image.bytes)).first, 38);
  EXPECT_EQ(good_and_wrong(disk, open(merged.image.bytes)).second, 0);
  EXPECT_REFUSED(merge({disk, full_disk("d64", 2)}, {"a.d64", {}}, {}), "different disks");
}

TEST(TwoSides, AreMadeEditedAndConverted) {
  for (const char* format : {"g71", "p64"}) {
    const Medium empty = open(converted(make("d71"), format).bytes);
    const Medium disk = guarded(empty, [](const Medium& copy) {
      return put_files(*copy.volume(), {{"a.prg", noise(900)}}, settings({{"at", "40/0"}}), {});
    });
    EXPECT_EQ(disk.format().name, format);
    EXPECT_EQ(file(open(converted(disk, "d71").bytes), "a").data, noise(900));
  }

  Bytes relabelled = make("g71").save();
  relabelled[6] = '4';
  EXPECT_EQ(open(relabelled).format().name, "g71");
}

TEST(MisplacedTracks, AreReadByTheirHeadersAndNamed) {
  Bytes g64 = full_disk("g64").save();
  for (const std::size_t table : {12, 12 + 4 * 84})
    std::rotate(g64.begin() + table, g64.begin() + table + 4 * 82, g64.begin() + table + 4 * 84);
  EXPECT_EQ(file(open(g64), "a").data, file(full_disk("g64"), "a").data);
  EXPECT_EQ(faults(open(g64)), Codes{"misplaced-tracks"});

  Bytes d81 = full_disk("d81").save();
  for (auto track = d81.begin(); track != d81.end(); track += 10240) std::rotate(track, track + 5120, track + 10240);
  EXPECT_EQ(converted(open(d81), "d81", {{"tracks", "80"}}).bytes, full_disk("d81").save());
}

}  // namespace
}  // namespace shoebox::test
