// A conversion carries each thing, or lists it as lost.
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

TEST(ReadBack, ListsWhatTheBamDoesNotCoverAndWhatTracksDrops) {
  const Medium wide = with_files("d64", {{"tracks", "40"}});
  poke(wide, {36, 0}, 0, noise(256));
  EXPECT_TRUE(mentions(lost_in(wide, "d81"), "1 block, at 36/0"));
  EXPECT_TRUE(mentions(all_of(copy_between(wide, {}, make("d81"), {}).losses), "1 block, at 36/0"));
  EXPECT_EQ(compare(wide, open(converted(wide, "d81").bytes), true).at(0).kind, "outside");

  const Medium half = open(with_track(converted(wide, "g64").bytes, 81, noise(6000)));
  EXPECT_TRUE(mentions(lost_in(half, "g64", {{"tracks", "35"}}), "track 41.5: a half track"));
}

TEST(ReadBack, CarriesOrListsIdsDatesAndDirectories) {
  const Medium disk = with_files("d81", {{"id", "2024!"}});
  poke(disk, {40, 3}, 0x19, {94, 7, 4, 13, 5});
  EXPECT_EQ(lost_in(disk, "d64"), "");
  EXPECT_TRUE(compare(disk, open(converted(disk, "d64").bytes), false).empty());
  EXPECT_EQ(lost_in(disk, "t64"), "\"one\": the date\nthe disk's setting id=2024!\n");

  make_directory(*disk.volume(), "sub", settings({{"id", "xy"}}));
  set(disk, "sub", {{"locked", "true"}});
  const Medium copy =
      guarded(make("d81", {{"id", "2024!"}}), [&](const Medium& m) { return copy_between(disk, {}, m, {}); });
  EXPECT_TRUE(compare(disk, copy, false).empty());
  set(copy, "sub", {{"locked", "false"}});
  EXPECT_EQ(compare(disk, copy, false).at(0).name, "sub");
}

TEST(ReadBack, TextInTheHeaderSectorIsCarriedAndNeverOverwritten) {
  const Medium disk = with_files("d64");
  poke(disk, {18, 0}, 0xAB, bytes("CRACKED IN 1987"));
  EXPECT_REFUSED(set(disk, "", {{"geos", "true"}}), "header_text=");
  EXPECT_EQ(fact(open(converted(disk, "d81").bytes), {"header_text"}).text(), "cracked in 1987");
  EXPECT_TRUE(mentions(lost_in(disk, "t64"), "header_text"));
}

TEST(ReadBack, DiffSeesOtherBytesInHalfTracksAndDamage) {
  const Bytes g64 = with_files("g64").save();
  EXPECT_EQ(compare(open(with_track(g64, 3, noise(6000))), open(with_track(g64, 3, noise(6000, 2))), true).size(), 1);

  Bytes image = with_files("d64").save();
  image.resize(683 * 257, 1);
  image[683 * 256 + 16 * 21] = 5;
  append(image, bytes("and some text"));
  EXPECT_EQ(compare(with_files("d64"), open(image), false).at(0).message, "damaged only in B");
}

}  // namespace
}  // namespace shoebox::test
