// Checking, repair, undelete, diff and map.
#include "ops/map.hpp"
#include "ops/undelete.hpp"
#include "support/exercise.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

using State = LostFile::State;

void link(const Medium& medium, Address from, Address to) {
  poke(medium, from, 0, {static_cast<Byte>(to.track), static_cast<Byte>(to.sector)});
}

void undelete(const Medium& medium, bool orphans) {
  std::vector<LostFile> lost = find_lost(medium, {}, orphans, {});
  restore_in_place(medium, lost);
}

std::multiset<Bytes> contents(const Medium& medium) {
  std::multiset<Bytes> all;
  for (const Entry& each : medium.volume()->list().entries) all.insert(medium.volume()->read(each).file.data);
  return all;
}

class EachDisk : public testing::TestWithParam<std::string> {
 protected:
  void expect_mended(const std::string& code) const {
    EXPECT_TRUE(faults(disk_).contains(code));
    EXPECT_EQ(broken_repair_promise(disk_.reopened()), "");
    EXPECT_EQ(faults(repaired(disk_)), Codes{});
  }

  Medium disk_ = well_used(GetParam());
};
INSTANTIATE_TEST_SUITE_P(Rescue, EachDisk, testing::Values("d64", "d71", "d81", "d80", "d82", "g64"),
                         [](const auto& row) { return row.param; });

TEST_P(EachDisk, IsQuietWhenSound) {
  EXPECT_EQ(faults(disk_), Codes{});
  EXPECT_FALSE(plan_repair(disk_, true).changes_anything());
}

TEST_P(EachDisk, EndsALoop) {
  link(disk_, chain(disk_, "f5").back(), chain(disk_, "f5")[2]);
  expect_mended("chain-loop");
}

TEST_P(EachDisk, EndsABrokenDirectory) {
  link(disk_, entry(disk_, "art").page, chain(disk_, "f3")[4]);
  expect_mended("chain-broken");
}

TEST_P(EachDisk, SeparatesCrossLinkedFiles) {
  const Addresses kept = chain(disk_, "f6");
  link(disk_, chain(disk_, "f5").back(), kept[1]);
  expect_mended("cross-link");
  EXPECT_EQ(chain(repaired(disk_), "f6"), kept);
}

TEST_P(EachDisk, RebuildsSideSectorsInPlace) {
  const Bytes sound = disk_.save();
  const Entry rel = entry(disk_, "records");
  const Address second =
      address_at(disk_.sectors().read(address_at(disk_.sectors().read(rel.page), rel.slot + 0x15)), 0);
  poke(disk_, second, 18, {1, 1});
  expect_mended("side-sectors");
  EXPECT_EQ(repaired(disk_).save(), sound);
}

TEST_P(EachDisk, UndeletesEveryKindOfFileExactly) {
  const Bytes before = disk_.save();
  for (const char* name : {"f4", "records", "Paint", "Clock"}) remove(disk_, name);
  undelete(disk_, false);
  EXPECT_EQ(disk_.save(), before);
}

TEST(Repair, FreesOrphansOnlyWhenAsked) {
  const Medium disk = make("d64");
  poke(disk, {18, 0}, 4, {20, 0xFE});
  EXPECT_EQ(faults(disk), Codes{});
  EXPECT_EQ(blocks_free(repaired(disk)), 663);
  EXPECT_EQ(blocks_free(repaired(disk, true)), 664);
}

TEST(Repair, KeepsUnclosedFilesAndReachesSubDirectories) {
  const Medium disk = well_used("d81");
  set(disk, "f1", {{"closed", "false"}});
  Medium inner = disk;
  inner.enter("sub");
  link(disk, chain(inner, "inner").back(), {30, 0});
  EXPECT_EQ(faults(disk), (Codes{"chain-broken", "unclosed"}));
  EXPECT_EQ(faults(repaired(disk)), Codes{"unclosed"});
}

TEST(Repair, RebuildsADestroyedSedoricBitmap) {
  const Medium disk = well_used("oric-mfm");
  const int free = blocks_free(disk);
  poke(disk, {20, 2}, 0, Bytes(256, 0xFF));
  EXPECT_TRUE(faults(disk).contains("used-marked-free"));
  EXPECT_EQ(faults(repaired(disk)), Codes{});
  EXPECT_EQ(blocks_free(repaired(disk)),
            free + 8 + 1);  // the directory's room stays reserved, but not the blank boot sectors
}

TEST(Repair, RebuildsOricDosFreeList) {
  const Medium disk = well_used("oric-mfm", {{"fs", "oricdos"}});
  const int free = blocks_free(disk);
  poke(disk, {0, 1}, 0x10, {7, 0});
  EXPECT_TRUE(faults(disk).contains("used-marked-free"));
  EXPECT_REFUSED(put(disk.reopened(), "a", noise(9), {{"load", "1"}}), "free list is damaged");
  EXPECT_EQ(broken_repair_promise(disk), "");
  EXPECT_EQ(blocks_free(repaired(disk)), free);
}

TEST(Repair, KeepsAnOricDosFileFromSwallowingTheFreeList) {
  const Medium disk = make("oric-raw", {{"fs", "oricdos"}});
  put(disk, "a", noise(300), {{"load", "1"}});
  const Bytes sound = disk.save();
  link(disk, {0, 10}, {5, 1});
  EXPECT_EQ(file(disk, "a").data, noise(300));
  EXPECT_EQ(repaired(disk).save(), sound);
}

TEST(Undelete, TellsWholeFromOverwritten) {
  const Medium disk = make("d64");
  for (const char* name : {"keep.del", "keep2.del"}) put(disk, name, {});
  for (const char* name : {"whole.prg", "part.prg", "gone.prg"}) put(disk, name, noise(1000));
  const Addresses part = chain(disk, "part");
  const Address gone = chain(disk, "gone")[0];
  remove(disk, "*");
  put(disk, "x.prg", noise(1), {{"at", part[2].text()}});
  put(disk, "y.prg", noise(1), {{"at", gone.text()}});
  const std::vector<LostFile> lost = find_lost(disk, {}, false, {});
  EXPECT_EQ((std::vector{lost.at(0).state, lost.at(1).state, lost.at(2).state}),
            (std::vector{State::whole, State::partial, State::gone}));
  undelete(disk, false);
  EXPECT_EQ(file(disk, "part").data, noise(508));
  EXPECT_EQ(faults(disk), Codes{});
}

TEST(Undelete, FindsFilesAfterAQuickFormat) {
  const Medium disk = make("d64");
  add(disk, relative_file("records", 50, 30));
  for (unsigned i = 0; i < 9; ++i) put(disk, str("f{}.prg", i), noise(100 + 300 * i, i));
  const std::multiset<Bytes> before = contents(disk);
  for (const Address at : {Address{18, 0}, Address{18, 1}}) disk.sectors().store(at, make("d64").sectors().sector(at));
  undelete(disk, true);
  EXPECT_EQ(contents(disk), before);
  EXPECT_EQ(file(disk, "f8").data, noise(2500, 8));  // its directory sector survived
  EXPECT_EQ(entry(disk, "found-17-0").record_length, 50);
  EXPECT_EQ(faults(disk), Codes{});
}

TEST(Undelete, FindsOricFilesWithoutEntries) {
  for (const char* system : {"sedoric", "oricdos"}) {
    const Medium disk = well_used("oric-mfm", {{"fs", system}});
    const std::multiset<Bytes> before = contents(disk);
    remove(disk, system[0] == 's' ? "F3*" : "f3*");
    remove(disk, system[0] == 's' ? "F7*" : "f7*");
    undelete(disk, true);
    EXPECT_EQ(contents(disk), before) << system;
    EXPECT_EQ(faults(disk), Codes{}) << system;
  }
}

TEST(Undelete, RestoresAPlainPartition) {
  for (const bool unused : {true, false}) {
    const Medium disk = make("d81");
    put(disk, "raw.cbm", noise(2560));
    if (unused) poke(disk, {1, 0}, 0, {0, 2, 0});
    const Bytes before = disk.save();
    remove(disk, "raw");
    std::vector<LostFile> lost = find_lost(disk, {}, false, settings(unused ? Options{} : Options{{"type", "cbm"}}));
    restore_in_place(disk, lost);
    EXPECT_EQ(disk.save(), before);
  }
}

TEST(Undelete, FindsASedoricFileThatLayInAReservedSector) {
  const Medium disk = make("oric-raw");
  put(disk, "a", noise(600), {{"load", "1"}});
  poke(disk, {0, 9}, 14, {20, 7});  // as tap2dsk places them
  const std::multiset<Bytes> before = contents(disk);
  remove(disk, "a");
  undelete(disk, true);
  EXPECT_EQ(contents(disk), before);
}

TEST(Diff, ComparesAcrossContainers) {
  const Medium disk = well_used("d64");
  const Medium bits = open(converted(disk, "g64").bytes);
  EXPECT_EQ(compare(disk, bits, true).size(), 0U);
  poke(bits, chain(bits, "f2")[1], 10, {static_cast<Byte>(~bits.sectors().read(chain(bits, "f2")[1])[10])});
  const std::vector<Difference> found = compare(disk, bits, true);
  ASSERT_EQ(found.size(), 2U);
  EXPECT_TRUE(mentions(found[0].message, "at byte 262"));
  EXPECT_EQ(found[1].address, chain(bits, "f2")[1]);
}

TEST(Map, ShowsEachUse) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(600));
  put(disk, "b.prg", noise(1));
  link(disk, {17, 1}, {17, 20});
  poke(disk, {18, 0}, 4, {20, 0xFE});
  const DiskMap map = map_disk(disk);
  EXPECT_EQ(map.describe({17, 0}), "17/0: a");
  EXPECT_EQ(map.describe({17, 20}), "17/20: a, b, shared");
  EXPECT_EQ((std::vector{map[{1, 0}].use, map[{1, 1}].use, map[{18, 0}].use, map[{18, 1}].use}),
            (std::vector{Use::orphan, Use::free, Use::system, Use::directory}));
}

}  // namespace
}  // namespace shoebox::test
