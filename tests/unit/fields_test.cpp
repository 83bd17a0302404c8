// Fields that the specifications describe and few files use.
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

TEST(Fields, A1581HasItsIoByteAndNeedsItsBootFile) {
  const Medium disk = make("d81");
  set(disk, "", {{"verify", "false"}, {"autoboot", "true"}});
  EXPECT_EQ(disk.sectors().read({40, 1})[6], 0x40);
  EXPECT_EQ(disk.sectors().read({40, 2})[6], 0x40);
  EXPECT_TRUE(check(disk).has(code::will_not_run));
  put(disk, "copyright cbm 86.usr", noise(10));
  EXPECT_FALSE(check(disk).has(code::will_not_run));
}

TEST(Fields, ABootSectorSaysWhatItPrintsAndLoads) {
  const Medium disk = make("d64");
  poke(disk, {1, 0}, 0, bytes(std::string_view("CBM\0\x13\0\0HI\0GAME\0", 15)));
  EXPECT_EQ(fact(disk, {"boot", "message"}).text(), "hi");
  EXPECT_EQ(fact(disk, {"boot", "file"}).text(), "game");
  EXPECT_EQ(fact(disk, {"boot", "load"}).number(), 0x1300);
  EXPECT_TRUE(check(disk).has(code::will_not_run));
}

TEST(Fields, AnIllegalTypeByteIsFound) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(10));
  poke(disk, {18, 1}, 2, {0x8A});
  EXPECT_TRUE(check(disk).has(code::illegal_value));
  EXPECT_EQ(entry(disk, "a").details.find("type_byte")->number(), 0x8A);
}

TEST(Fields, AnX64HasADescription) {
  const Medium disk = make("x64");
  set(disk, "", {{"description", "side one"}});
  EXPECT_EQ(fact(disk.reopened(), {"description"}).text(), "side one");
}

TEST(Fields, ASpeedMapIsDecodedAndCarried) {
  Bytes image = make("g64").save();
  put_le32(image, 12 + 4 * 84, image.size());
  append(image, Bytes(1000, 0xFF));
  append(image, Bytes(982, 0xAA));
  const Creation copy = converted(open(image), "g64", {{"tracks", "40"}});
  EXPECT_TRUE(copy.outcome.losses.empty());
  const RawTrack track = open(copy.bytes).tracks().raw_track({0, 0});
  EXPECT_EQ(track.speeds.zone(3999), 3);
  EXPECT_EQ(track.speeds.zone(4000), 2);
  EXPECT_EQ(converted(open(image), "d64").outcome.losses.at(0).what, "track 1: a speed map");

  const Pulses pulses = pulses_from_bits(BitRing(Bytes(8, 0xFF)), {{0xFF, 0x00}});
  EXPECT_NEAR((pulses[63].position - pulses[62].position) / double(pulses[1].position - pulses[0].position), 64.0 / 52,
              0.001);
}

TEST(Fields, AT64FileMayHaveItsTapeHeader) {
  const Medium made = make("t64");
  put(made, "a.prg", noise(2 + 192 + 50));
  Bytes image = made.save();
  image[64] = 2;
  put_le16(image, 64 + 4, ByteView(image).le16(64 + 2) + 50);
  const Medium tape = open(image);
  EXPECT_EQ(ByteView(file(tape, "a").data).clip(2).bytes(), ByteView(image).clip(image.size() - 50).bytes());
  EXPECT_EQ(converted(tape, "d64").outcome.losses.at(0).what, "\"a\": its tape header");
  image[64] = 5;
  EXPECT_EQ(entry(open(image), "a").details.find("entry_kind")->text(), "digitized stream");
}

TEST(Fields, OricDriveTablesAreSet) {
  const Medium sedoric = make("oric-mfm");
  set(sedoric, "", {{"drives", "80x2,40x1"}, {"renum_start", "1000"}, {"renum_step", "5"}});
  EXPECT_EQ(sedoric.sectors().read({20, 1}).sub(0, 9).bytes(), (Bytes{0xD0, 40, 0, 0, 0x40, 0xE8, 3, 5, 0}));
  const Medium oricdos = make("oric-mfm", {{"fs", "oricdos"}});
  set(oricdos, "", {{"drives", "80x2,0,40x1"}, {"step_rate", "3"}});
  EXPECT_EQ(oricdos.sectors().read({0, 1}).sub(0, 9).bytes(), (Bytes{80, 0, 40, 0, 80, 0, 0, 0, 3}));
  EXPECT_REFUSED(set(oricdos, "", {{"drives", "80"}}), "TRACKSxSIDES");
}

TEST(Fields, AMasterNeedsItsDos) {
  const Medium disk = make("oric-mfm");
  poke(disk, {20, 2}, 10, {0});
  EXPECT_TRUE(check(disk).has(code::will_not_run));
}

TEST(Fields, AStartSongOfZeroIsNoted) {
  Bytes image = tune();
  put_be16(image, 0x10, 0);
  EXPECT_TRUE(check(open(image)).has(code::sid_start_zero));
}

TEST(Fields, OtherMachinesHaveCartridges) {
  const Medium made = open(converted(open(noise(32768), "a.bin"), "crt", {{"type", "c128"}}).bytes);
  EXPECT_EQ(fact(made, {"cartridge", "machine"}).text(), "C128");
  EXPECT_EQ(names(made), (Strings{"bank00-8000.bin", "bank00-c000.bin"}));
  EXPECT_REFUSED(converted(open(noise(32768), "a.bin"), "crt", {{"type", "plus4"}, {"load", "0xC000"}}), "past $FFFF");
}

}  // namespace
}  // namespace shoebox::test
