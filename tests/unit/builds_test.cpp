// What release disks need: placement, loop files, art and a chosen free count.
#include "ops/batch.hpp"
#include "ops/check.hpp"
#include "ops/edit.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Medium with_loop_file() {
  const Medium disk = make("d64");
  put(disk, "game.prg", noise(600));
  return guarded(
      disk, [](const Medium& copy) { return put_loop(*copy.volume(), "game", settings({{"name", "again"}}), {}); });
}

TEST(RisingLayout, CarriesOnFromFileToFileAtAnExactInterleave) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(700), {{"layout", "rising"}});
  put(disk, "b.prg", noise(300), {{"layout", "rising"}, {"interleave", "4"}});
  put(disk, "c.prg", noise(300), {{"start-on", "empty-track"}});
  put(disk, "d.prg", noise(300), {{"from-track", "18"}, {"start-sector", "4"}});
  EXPECT_EQ(chain(disk, "a"), (Addresses{{1, 0}, {1, 10}, {1, 20}}));
  EXPECT_EQ(chain(disk, "b"), (Addresses{{1, 9}, {1, 13}}));
  EXPECT_EQ(chain(disk, "c"), (Addresses{{2, 17}, {2, 6}}));
  EXPECT_EQ(chain(disk, "d"), (Addresses{{19, 4}, {19, 14}}));
  EXPECT_EQ(faults(disk), Codes{});
}

TEST(RisingLayout, NeverTurnsBack) {
  EXPECT_REFUSED(put(make("d64"), "a.prg", noise(5000), {{"from-track", "35"}}), "needs 20 blocks, and 17 are free");
}

TEST(LoopFiles, AreNoDamageAndSurviveRepair) {
  const Medium disk = with_loop_file();
  EXPECT_EQ(chain(disk, "again"), chain(disk, "game"));
  EXPECT_EQ(faults(disk), Codes{});
  EXPECT_TRUE(check(disk).has(code::loop_file));
  EXPECT_FALSE(plan_repair(disk, true).changes_anything());
}

TEST(LoopFiles, KeepTheBlocksWhenTheOtherEntryGoes) {
  for (const auto& [gone, kept] : {std::pair("game", "again"), std::pair("again", "game")}) {
    const Medium disk = guarded(with_loop_file(), [name = gone](const Medium& copy) {
      return put_files(*copy.volume(), {{std::string(name) + ".prg", noise(10, 2)}}, settings({{"wipe", "true"}}),
                       {.replace = true});
    });
    EXPECT_EQ(file(disk, kept).data, noise(600));
    EXPECT_EQ(blocks_free(disk), 660);
  }
}

TEST(Batches, RefuseAFileThatWouldReplaceAnotherOfTheirs) {
  const BatchFile one{Name::typed("a", Charset::petscii), noise(10)};
  EXPECT_REFUSED(put_batch(*make("d64").volume(), {one, one}), "the second would destroy the first");
}

TEST(ShadowDirectory, MirrorsTrueSizesAndIsNotGivenToFiles) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(600));
  set(disk, "a", {{"blocks", "0"}});
  set(disk, "", {{"shadow_track", "19"}});
  EXPECT_EQ(disk.sectors().read({19, 1}).le16(30), 3);
  set(disk, "", {{"label", "new"}});
  EXPECT_EQ(fact(disk, {"shadow_track"}).number(), 19);
  EXPECT_FALSE(check(disk).has(code::orphan_blocks));
}

TEST(BlocksFree, ShowsAnyFigureAndARepairBringsTheTrueOneBack) {
  for (const int figure : {0, 5, 2026}) {
    const Medium disk = guarded(make("d64"), [&](const Medium& copy) {
      return change_settings(copy, {}, settings({{"blocks_free", std::to_string(figure)}}));
    });
    EXPECT_EQ(blocks_free(disk), figure);
    EXPECT_EQ(blocks_free(open(plan_repair(disk, false).bytes)), 664);
  }
  EXPECT_REFUSED(set(make("d64"), "", {{"blocks_free", "9999"}}), "can show is 8670");
}

TEST(Art, ComesFromTextScreensAndDisks) {
  const auto rows = [](const Bytes& drawing) {
    const Medium disk =
        guarded(make("d64"), [&](const Medium& copy) { return put_art(*copy.volume(), {"art", drawing}); });
    Strings found;
    for (const Entry& row : disk.volume()->list().entries)
      found.push_back(hex(ByteView(row.name.bytes).without_trailing(' ')));
    return found;
  };
  EXPECT_EQ(rows(bytes("╭─╮\r\n\r\nHi")), (Strings{"d5c0c9", "", "4849"}));
  EXPECT_EQ(rows(with_loop_file().save()), (Strings{"47414d45", "414741494e"}));

  Bytes screen(1002, ' ');
  put_bytes(screen, 0, Bytes{0, 4, 0x55, 0x01, 0x81});
  EXPECT_EQ(rows(screen), Strings{"d54101"});
  EXPECT_REFUSED(rows(bytes("seventeen letters")), "line 1, column 17");
}

TEST(HostText, BecomesTheMachines) {
  const Medium disk = make("d64");
  put(disk, "note.txt", bytes("Hello £\r\n{clr}{x}"), {{"as", "text"}});
  EXPECT_EQ(hex(file(disk, "note.txt").data), "c8454c4c4f205c0d935b585d");
  EXPECT_EQ(entry(disk, "note.txt").type, FileType::seq);
  EXPECT_REFUSED(put(disk, "b.txt", bytes("a\n€"), {{"as", "text"}}), "b.txt: line 2, column 1");
}

TEST(OricNames, CanFollowTap2dsk) {
  Bytes tape = oric_tape("Ga.me", 0x1000, noise(9), true);
  append(tape, oric_tape("my_long_font", 0xB500, noise(9)));
  const Medium disk = make("oric-mfm");
  put(disk, "a.tap", tape, {{"naming", "tap2dsk"}});
  EXPECT_EQ(names(disk), (Strings{"GAME.COM", "MYLONGFON.BIN"}));
}

}  // namespace
}  // namespace shoebox::test
