// Which file a name means, and when two names clash.
#include "ops/undelete.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

TEST(Names, AnExactOneWinsOverAPattern) {
  const Medium disk = with_files("d64");
  put(disk, "", {}, {{"type", "del"}, {"name", "%2A%2A"}});
  EXPECT_EQ(list_matching(disk, {"**"}).entries.size(), 1);
  remove(disk, "**");
  EXPECT_EQ(names(disk), (Strings{"one", "two"}));
  EXPECT_EQ(match_lost(disk, {"**"}, false).size(), 0);
}

TEST(Names, ClashAsTheDriveMatchesThem) {
  const Medium disk = with_files("d64");
  rename_entry(*disk.volume(), {{"one"}, {}}, "one%A0,8,1", false);
  EXPECT_REFUSED(put(disk, "one.prg", noise(9)), "is there already");
  EXPECT_REFUSED(rename_entry(*disk.volume(), {{"two"}, {}}, "one", false), "is there already");
  put(disk, "one.prg", noise(9), {}, {.replace = true});
  EXPECT_EQ(names(disk), (Strings{"one%A0,8,1", "two"}));
  EXPECT_EQ(file(disk, "one").data, noise(9));
}

TEST(Names, AnExtensionTakesTheCaseOfItsStem) {
  const Medium disk = make("d64");
  for (const char* name : {"LEVEL1.bin", "level2.BIN", "Level3.prg"}) put(disk, name, noise(9));
  EXPECT_EQ(names(disk), (Strings{"level1.bin", "level2.bin", "Level3"}));
}

TEST(Names, CopyingTwiceWithReplaceChangesNothing) {
  const Medium source = with_files("d64");
  for (int i = 0; i < 2; ++i) put(source, "line.del", {});
  put(source, "one.prg", noise(9), {}, {.duplicate = true});
  const auto copy = [&](const Medium& target) { return copy_between(source, {}, target, {.replace = true}); };
  EXPECT_TRUE(compare(source, guarded(guarded(make("d64"), copy), copy), false).empty());
}

}  // namespace
}  // namespace shoebox::test
