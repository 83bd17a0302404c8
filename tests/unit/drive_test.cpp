// The expected blocks follow from the rules of each drive's ROM, in docs/commodore-disks.md.
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

struct DriveCase {
  std::string format;
  std::size_t size;
  int free;
  std::size_t entries;
  Addresses first_blocks;
  Addresses directory;
};

class EachDrive : public testing::TestWithParam<DriveCase> {};

INSTANTIATE_TEST_SUITE_P(
    Drives, EachDrive,
    testing::Values(
        DriveCase{
            "d64", 174848, 664, 144, {{17, 0}, {17, 10}, {17, 20}, {17, 8}, {17, 18}}, {{18, 1}, {18, 4}, {18, 7}}},
        DriveCase{
            "d71", 349696, 1328, 144, {{17, 0}, {17, 6}, {17, 12}, {17, 18}, {17, 2}}, {{18, 1}, {18, 4}, {18, 7}}},
        DriveCase{"d81", 819200, 3160, 296, {{39, 0}, {39, 1}, {39, 2}, {39, 3}, {39, 4}}, {{40, 3}, {40, 4}, {40, 5}}},
        DriveCase{
            "d80", 533248, 2052, 224, {{38, 1}, {38, 6}, {38, 11}, {38, 16}, {38, 21}}, {{39, 1}, {39, 4}, {39, 7}}},
        DriveCase{
            "d82", 1066496, 4133, 224, {{38, 1}, {38, 7}, {38, 12}, {38, 17}, {38, 22}}, {{39, 1}, {39, 4}, {39, 7}}}),
    [](const auto& row) { return row.param.format; });

TEST_P(EachDrive, FormatsASoundBlankDisk) {
  const Medium disk = make(GetParam().format);
  EXPECT_EQ(disk.save().size(), GetParam().size);
  EXPECT_EQ(disk.format().name, GetParam().format);
  EXPECT_EQ(blocks_free(disk), GetParam().free);
  EXPECT_TRUE(check(disk).empty());
}

TEST_P(EachDrive, PlacesBlocksAsItsRomDoes) {
  const Medium disk = make(GetParam().format);
  put(disk, "a.prg", noise(1270));
  EXPECT_EQ(chain(disk, "a"), GetParam().first_blocks);
  EXPECT_EQ(blocks_free(disk), GetParam().free - 5);  // the ROM would leak a sixth
}

TEST_P(EachDrive, FillsToTheLastBlockAndNoFurther) {
  const Medium disk = make(GetParam().format);
  const std::size_t room = 254 * static_cast<std::size_t>(GetParam().free);
  EXPECT_REFUSED(put(disk, "a.prg", noise(room + 1)),
                 str("needs {} blocks, and {} are free", GetParam().free + 1, GetParam().free));
  put(disk, "a.prg", noise(room));
  EXPECT_EQ(file(disk.reopened(), "a").data, noise(room));
  EXPECT_EQ(blocks_free(disk), 0);
  EXPECT_EQ(faults(disk), Codes{});
}

TEST_P(EachDrive, FillsItsDirectoryTrack) {
  const Medium disk = make(GetParam().format);
  for (std::size_t i = 0; i < GetParam().entries; ++i) put(disk, str("{}.del", i), {});
  EXPECT_EQ((Addresses{entry(disk, "0").page, entry(disk, "8").page, entry(disk, "16").page}), GetParam().directory);
  EXPECT_REFUSED(put(disk, "more.prg", noise(1)),
                 str("the directory is full: it holds {} entries", GetParam().entries));
}

TEST_P(EachDrive, KeepsErrorBytesAndAvoidsBadSectors) {
  const Medium blank = make(GetParam().format);
  Bytes errors(GetParam().size / 256, 1);
  errors[blank.sectors().geometry().index(GetParam().first_blocks[0])] = 23;  // the DOS's number, as some dumps have
  errors.back() = 0;
  Bytes image = blank.save();
  append(image, errors);
  const Medium disk = open(image);
  put(disk, "a.prg", noise(1));
  EXPECT_NE(chain(disk, "a")[0], GetParam().first_blocks[0]);
  EXPECT_EQ(disk.sectors().status(GetParam().first_blocks[0]), Status::data_checksum);
  EXPECT_EQ(ByteView(disk.save()).clip(GetParam().size).bytes(), errors);
  EXPECT_EQ(converted(open(converted(disk, "x64").bytes), GetParam().format).bytes, disk.save());
}

TEST_P(EachDrive, ReadsCutOffAndPaddedImages) {
  const Medium disk = make(GetParam().format);
  put(disk, "a.prg", noise(999));
  for (const int change : {-5000, 1024}) {
    Bytes image = disk.save();
    image.resize(image.size() + change, 0x1A);
    const Medium odd = open(image);
    EXPECT_EQ(odd.format().name, GetParam().format);
    EXPECT_TRUE(odd.storage().findings().has(change < 0 ? code::cut_off : code::trailing_bytes));
    put(odd, "b.prg", noise(10));
    EXPECT_EQ(file(odd, "a").data, noise(999));
    EXPECT_EQ(odd.save().size(), image.size());
  }
}

TEST_P(EachDrive, IndexesRelativeFilesOfEverySize) {
  const bool super = GetParam().format == "d81" || GetParam().format == "d82";
  for (const int blocks : {1, 120, 121, 122, 241}) {
    const Medium disk = make(GetParam().format);
    add(disk, relative_file("r", 254, blocks));
    EXPECT_EQ(entry(disk, "r").blocks, blocks + (blocks + 119) / 120 + (super ? 1 : 0));
    EXPECT_EQ(file(disk, "r").data, relative_file("r", 254, blocks).data);
    EXPECT_TRUE(check(disk).empty());
    remove(disk, "r");
    EXPECT_EQ(blocks_free(disk), GetParam().free);
  }
}

TEST(FortyTracks, EachSpeederHasItsOwnBam) {
  for (const auto& [bam, at] : std::map<std::string, int>{{"speeddos", 0xC0}, {"dolphin", 0xAC}, {"prologic", 0x90}}) {
    for (const char* format : {"d64", "g64"}) {
      const Medium disk = make(format, {{"bam", bam}, {"label", "fast"}});
      EXPECT_EQ(disk.sectors().read({18, 0}).sub(at, 4).bytes(), (Bytes{0x11, 0xFF, 0xFF, 0x01}));
      EXPECT_EQ(blocks_free(disk), 749);
      EXPECT_EQ(fact(disk, {"label"}).text(), "fast");
    }
  }
  EXPECT_EQ(blocks_free(make("d64", {{"tracks", "42"}})), 664);
}

TEST(OneSidedDisks, AreKnownInTwoSidedImages) {
  Bytes image = make("d80").save();
  image.resize(1066496);
  EXPECT_EQ(open(image).format().name, "d82");
  EXPECT_EQ(blocks_free(open(image)), 2052);
  image = make("d64").save();
  image.resize(349696);
  EXPECT_EQ(blocks_free(open(image)), 664);
}

TEST(Placement, FollowsInterleaveAndStart) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(700), {{"at", "20/3"}, {"interleave", "4"}});
  EXPECT_EQ(chain(disk, "a"), (Addresses{{20, 3}, {20, 7}, {20, 11}}));
  EXPECT_REFUSED(put(disk, "b.prg", noise(1), {{"at", "20/7"}}), "block 20/7 is not free");
}

TEST(Writing, DistrustsTheBam) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(3000));
  poke(disk, {18, 0}, 68, {21, 0xFF, 0xFF, 0x1F});
  put(disk, "b.prg", noise(3000, 2));
  EXPECT_EQ(file(disk, "a").data, noise(3000));
}

TEST(Writing, RefusesWhatWouldSurprise) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(10));
  put(disk, "b.prg", noise(10));
  EXPECT_REFUSED(put(disk, "A.PRG", noise(1)), "use --replace");
  EXPECT_REFUSED(put(disk, "seventeen letters.prg", noise(1)), "\"seventeen letter\" would do");
  EXPECT_REFUSED(rename_entry(*disk.volume(), {{"a"}, {}}, "b", false), "is there already");
  EXPECT_REFUSED(remove(disk, "aa"), "did you mean \"a\"?");
  set(disk, "a", {{"locked", "true"}});
  EXPECT_REFUSED(remove(disk, "a"), "is locked");
  EXPECT_REFUSED(set(disk, "a", {{"colour", "red"}}), "does not apply");
}

TEST(Writing, ReplacesInPlaceAndReorders) {
  const Medium disk = make("d64");
  for (const char* name : {"a.prg", "b.prg", "c.prg"}) put(disk, name, noise(10));
  put(disk, "b.seq", noise(300), {}, {.replace = true});
  EXPECT_EQ(entry(disk, "b").type, FileType::seq);
  set(disk, "c", {{"index", "1"}, {"blocks", "64"}});
  EXPECT_EQ(names(disk), (Strings{"c", "a", "b"}));
  EXPECT_EQ(entry(disk, "c").blocks, 64);
}

TEST(Writing, StoresAnEmptyFileAsTheDriveDoes) {
  const Medium disk = make("d64");
  EXPECT_TRUE(put(disk, "a.seq", {}).has(code::caution));
  EXPECT_EQ(file(disk, "a").data, Bytes{'\r'});
}

TEST(Writing, KeepsBlocksThatAnotherEntryShares) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(600));
  put(disk, "b.del", {});
  poke(disk, {18, 1}, 34, {0x82, 17, 0});
  remove(disk, "a");
  EXPECT_EQ(blocks_free(disk), 661);
}

TEST(SoftProtection, BlocksWritesUntilLifted) {
  const Medium disk = make("d64");
  set(disk, "", {{"protected", "true"}});
  EXPECT_REFUSED(put(disk, "a.prg", noise(1)), "protected=false");
  set(disk, "", {{"protected", "false"}});
  EXPECT_EQ(disk.save(), make("d64").save());
}

TEST(Header, ShowsBootSectorAndAutoBoot) {
  const Medium disk = make("d81");
  poke(disk, {1, 0}, 0, bytes("CBM"));
  set(disk, "", {{"autoboot", "true"}});
  EXPECT_EQ(fact(disk, {"boot_sector"}).number(), 1);
  EXPECT_EQ(disk.sectors().read({40, 1})[7], 1);
  EXPECT_EQ(faults(disk), Codes{"boot-sector-free"});
  EXPECT_REFUSED(put(disk, "a.prg", noise(1), {{"at", "1/0"}}), "not free");
}

TEST(Detection, CallsGarbageNoFileSystem) {
  const Medium disk = open(noise(174848));
  EXPECT_EQ(disk.format().name, "d64");
  EXPECT_EQ(disk.filesystem(), "none");
  EXPECT_REFUSED(open(bytes("<html>")).volume()->list(), "a web page");
}

TEST(Drives, MayHaveATrack0And256SectorsOnEach) {
  const Drive drive{.name = "made",
                    .family = Family::commodore,
                    .encoding = Encoding::none,
                    .sides = 1,
                    .first_track = 0,
                    .usual_tracks = 3,
                    .most_tracks = 3,
                    .zones = {{{255, 256}}}};
  const Geometry geometry = Geometry::of(drive);
  EXPECT_EQ(geometry.sector_count(), 768U);
  EXPECT_EQ(geometry.index({0, 255}), 255U);
  EXPECT_EQ(geometry.index({2, 0}), 512U);
  EXPECT_FALSE(geometry.has({3, 0}));
}

}  // namespace
}  // namespace shoebox::test
