// Edits of T64 files and Oric tapes that are cut short, or hold more than their files.
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

TEST(T64, ACutOffRecordTakesNoOtherFilesData) {
  for (const std::size_t cut : {1200, 100}) {
    Bytes image = with_files("t64").save();
    image.resize(image.size() - cut);
    const Medium tape = open(image);
    put(tape, "new.prg", noise(2000));
    const Medium after = tape.reopened();
    EXPECT_EQ(file(after, "two").data.size(), 1202 - cut);
    EXPECT_TRUE(after.volume()->read(entry(after, "two")).findings.damage());
    EXPECT_EQ(file(after, "new").data, noise(2000));
  }
}

TEST(T64, AnEmptyRecordOwnsNoRoomAndSlackIsReported) {
  Bytes image = with_files("t64").save();
  put_le16(image, 96 + 4, 0x1000);
  put_le32(image, 96 + 8, ByteView(image).le32(64 + 8) + 10);
  const Medium tape = open(image);
  EXPECT_EQ(file(tape, "one").data.size(), 1202);
  EXPECT_EQ(faults(tape), Codes{"stray-bytes"});
}

TEST(T64, AnEditKeepsALastByteAWrongEndAndAType) {
  Bytes image = with_files("t64").save();
  image[64 + 1] = 0xC1;
  put_le16(image, 64 + 4, 0x1000 + 1500);
  put_le16(image, 96 + 4, 0x1000 + 1199);
  image.back() = 0x60;
  const Medium tape = open(image);
  set(tape, "", {{"label", "x"}});
  EXPECT_TRUE(same(ByteView(tape.save()).clip(64), ByteView(image).clip(64)));
}

TEST(Tapes, AreKnownByTheirStructure) {
  Bytes t64 = with_files("t64").save();
  put_padded(t64, 0, 32, bytes("Made by another tool"), 0);
  EXPECT_EQ(names(open(t64)), (Strings{"one", "two"}));

  Bytes tape = ByteView(oric_tape("A", 0x1000, noise(9))).clip(2).bytes();
  append(tape, Bytes(tape));
  EXPECT_EQ(names(open(tape)), (Strings{"A", "A"}));
  EXPECT_EQ(open(bytes("\x16$ is how this text begins")).format().name, "bin");
}

TEST(Tapes, BytesWithoutAHeaderStayAndCountAsLoss) {
  Bytes image = oric_tape("A", 0x1000, noise(9));
  append(image, bytes("raw block"));
  const Medium tape = open(image);
  EXPECT_TRUE(mentions(lost_in(tape, "oric-mfm"), "9 bytes outside any file"));
  EXPECT_EQ(compare(tape, open(oric_tape("A", 0x1000, noise(9))), true).at(0).kind, "outside");
  put(tape, "B", noise(9), {{"load", "1"}});
  remove(tape, "B");
  EXPECT_EQ(tape.save(), image);
  EXPECT_REFUSED(remove(tape, "A"), "add another file first");
}

TEST(Tapes, ReplacingTakesOnlyTheFirstOfAName) {
  const Medium tape = make("oric-tap");
  for (const unsigned seed : {1, 2}) put(tape, "A", noise(9, seed), {{"load", "1"}});
  put(tape, "A", noise(9, 3), {{"load", "1"}}, {.replace = true});
  EXPECT_EQ(names(tape).size(), 2);
  EXPECT_EQ(file(tape, "A").data, noise(9, 3));
}

TEST(Tapes, AnEditKeepsOtherHeaderBytesAndACutHeaderIsDamage) {
  Bytes image = oric_tape("A", 0x1000, noise(9));
  put_bytes(image, 4, Bytes{0x12, 0x34, 0x81, 0x80});
  const Medium tape = open(image);
  set(tape, "A", {{"load", "0x2000"}});
  EXPECT_TRUE(same(ByteView(tape.save()).sub(0, 8), ByteView(image).sub(0, 8)));

  append(image, ByteView(oric_tape("B", 0x1000, noise(9))).sub(0, 8));
  EXPECT_EQ(faults(open(image)), Codes{"short-file"});
}

}  // namespace
}  // namespace shoebox::test
