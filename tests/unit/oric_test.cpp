#include "base/crc.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Options at_1000() {
  return {{"load", "0x1000"}};
}

Medium sedoric(const Options& options = {{"sides", "1"}}) {
  return make("oric-mfm", options);
}

Medium oricdos() {
  return make("oric-mfm", {{"fs", "oricdos"}, {"sides", "1"}});
}

std::string text_of(const Medium& medium, const std::string& name) {
  return oric_machine.text(file(medium, name));
}

/// A master with stand-in bytes where the DOS would be.
Medium master_disk() {
  const Medium master = sedoric();
  for (int i = 0; i < 99; ++i) poke(master, {i / 17, i % 17 + 1}, 0, noise(256, i));
  poke(master, {0, 1}, 0x40, bytes("SEDORIC V3.006 "));
  poke(master, {20, 2}, 10, {0});
  return master.reopened();
}

TEST(Mfm, LaysOutTracksAsTheRealFormatters) {
  const Bytes image = sedoric().save();
  EXPECT_EQ(image.size(), 256 + 42 * 6400U);
  const ByteView second_track = ByteView(image).sub(256 + 6400, 6400);
  EXPECT_EQ(second_track.sub(108, 8).bytes(), (Bytes{0xA1, 0xA1, 0xA1, 0xFE, 1, 0, 14, 1}));  // skewed by 13
  EXPECT_EQ(crc16(second_track.sub(108, 10)), 0);
  EXPECT_EQ(second_track.without_trailing(0x4E).size(), 6142U);
}

TEST(Mfm, ReadsTheSecondGeometryAndWrongCrcs) {
  const Medium disk = sedoric({});
  put(disk, "a.bin", bytes("\xA1\xA1\xA1\xFE marks in the data"), at_1000());
  const Bytes first = disk.save();
  Bytes second(first.begin(), first.begin() + 256);
  second[16] = 2;
  for (std::size_t i = 0; i < 84; ++i) append(second, ByteView(first).sub(256 + (i % 2 * 42 + i / 2) * 6400, 6400));
  EXPECT_EQ(compare(disk, open(second), true).size(), 0U);
  second[ByteView(second).chars().find("marks")] = 'M';
  EXPECT_EQ(file(open(second), "a.bin").data[5], 'M');
  EXPECT_EQ(faults(open(second)), Codes{"bad-crc"});
}

TEST(OricContainers, ConvertBothWaysAndToADump) {
  const Medium disk = well_used("oric-mfm", {{"sectors", "19"}});
  const Bytes raw = converted(disk, "oric-raw").bytes;
  EXPECT_EQ(ByteView(raw).clip(256).bytes(), converted(disk, "sectors").bytes);
  EXPECT_EQ(compare(disk, open(converted(open(raw), "oric-mfm").bytes), true).size(), 0U);
}

TEST(Sedoric, TakesSectorsInTheDosOrder) {
  const Medium disk = sedoric();
  EXPECT_EQ(blocks_free(disk), 698);
  put(disk, "a.bin", noise(std::size_t{123} * 256), at_1000());
  EXPECT_EQ(disk.sectors().read({20, 4}).sub(16, 16).bytes(),
            bytes(std::string_view("A        BIN\x00\x09\x7D\x40", 16)));
  EXPECT_EQ(disk.sectors().read({0, 9}).sub(0, 14).bytes(),
            (Bytes{7, 13, 0xFF, 0x40, 0, 0x10, 0xFF, 0x8A, 0, 0, 123, 0, 0, 10}));
  EXPECT_EQ(disk.sectors().read({7, 13}).sub(0, 4).bytes(), (Bytes{0, 0, 7, 14}));
}

TEST(Sedoric, UsesTheSecondBitmapAndGivesEverythingBack) {
  const Medium disk = make("oric-raw", {{"tracks", "82"}, {"sectors", "19"}});
  const int blank = blocks_free(disk);
  for (int i = 0; i < 80; ++i) put(disk, str("f{}.bin", i), noise(9000, i), at_1000());
  EXPECT_EQ(entry(disk, "f15.bin").page, (Address{20, 7}));
  EXPECT_EQ(file(disk, "f79.bin").data, noise(9000, 79));
  EXPECT_TRUE(check(disk).empty());
  remove(disk, "*");
  EXPECT_EQ(blocks_free(disk), blank);
  EXPECT_TRUE(check(disk).empty());
}

TEST(Sedoric, FillsHolesFromTheLastPageInOrder) {
  const Medium disk = sedoric();
  for (int i = 0; i < 17; ++i) put(disk, str("n{}", i), noise(1), at_1000());
  remove(disk, "n2");
  remove(disk, "n3");
  const Strings left = names(disk);
  EXPECT_EQ((Strings{left[2], left[3], left[13], left[14]}), (Strings{"N14.COM", "N13.COM", "N15.COM", "N16.COM"}));
  EXPECT_EQ(address_at(disk.sectors().read({20, 4}), 0), Address{});
}

TEST(Sedoric, KnowsTwoSidesThatVersionOneDoesNotFlag) {
  const Medium disk = sedoric({});
  poke(disk, {20, 2}, 9, {42});
  EXPECT_TRUE(mentions(fact(disk, {"formatted_as"}).text(), "2 sides"));
  EXPECT_EQ(faults(disk), Codes{});
}

TEST(Sedoric, HasDirectoriesAsVersionFourMakesThem) {
  Medium disk = sedoric();
  make_directory(*disk.volume(), "games", {});
  EXPECT_EQ(disk.sectors().read({20, 4}).sub(16, 16).bytes(),
            bytes(std::string_view("GAMES    ...\x00\x0A\x02\x60", 16)));
  EXPECT_EQ(disk.sectors().read({0, 9}).sub(2, 14).bytes(),
            bytes(std::string_view("\x10GAMES    \x00\x09\x14\x04", 14)));
  const Medium root = disk;
  disk.enter("games");
  put(disk, "a.bin", noise(10), at_1000());
  EXPECT_EQ(extract(root, {}, HostForm::natural).files.at(0).path, "GAMES/A.BIN");
  remove_entries(*root.volume(), {{"games"}, {}}, true);
  EXPECT_EQ(blocks_free(root), 698);
  EXPECT_TRUE(check(root).empty());
}

TEST(Sedoric, BootsFromTheUsersMaster) {
  const Medium master = master_disk();
  const Medium disk =
      open(create_image({"a.dsk", {}}, settings({{"sectors", "16"}, {"init", "GAME"}}), {}, {}, &master).bytes);
  EXPECT_EQ(disk.sectors().read({6, 3}).bytes(), noise(256, 98));
  EXPECT_EQ(disk.sectors().read({0, 2})[0x15], 17);
  EXPECT_EQ(fact(disk, {"init"}).text(), "GAME");
  EXPECT_EQ(fact(disk, {"disk_kind"}).text(), "master");
  EXPECT_EQ(blocks_free(disk), 2 * 42 * 16 - 99 - 8);
  const Medium slave = sedoric();
  EXPECT_REFUSED(create_image({"a.dsk", {}}, {}, {}, {}, &slave), "not a Sedoric master");
}

TEST(Sedoric, ChangesItsSystemSector) {
  const Medium disk = sedoric();
  set(disk, "", {{"label", "Jeux"}, {"keyboard", "azerty"}});
  EXPECT_EQ(disk.sectors().read({20, 1}).sub(4, 10).bytes(), (Bytes{0xC0, 100, 0, 10, 0, 'J', 'e', 'u', 'x', ' '}));
  EXPECT_REFUSED(set(disk, "", {{"init", std::string(61, 'x')}}), "at most 60");
}

TEST(OricDos, TakesBlocksFromTheFreeListAndReusesHoles) {
  const Medium disk = oricdos();
  EXPECT_EQ(blocks_free(disk), 638);
  put(disk, "a.bin", noise(246), {{"load", "0x1000"}, {"exec", "0x1005"}});
  put(disk, "b", noise(1), {{"type", "basic"}, {"auto", "true"}});
  EXPECT_EQ(disk.sectors().read({0, 7}).sub(0, 11).bytes(), (Bytes{0, 10, 0xFF, 0, 0, 0x10, 0xF5, 0x10, 5, 0x10, 245}));
  EXPECT_EQ(entry(disk, "b").exec, 2);
  remove(disk, "a.bin");
  put(disk, "c", noise(1), at_1000());
  set(disk, "c", {{"hidden", "true"}, {"locked", "true"}});
  EXPECT_EQ(disk.sectors().read({0, 4}).sub(3, 16).bytes(),
            bytes(std::string_view("c        \x01\x00\x07\x00\x07\x00\xC0", 16)));
  EXPECT_TRUE(check(disk).empty());
}

TEST(OricFiles, ShowTheirItems) {
  const Medium first = sedoric();
  put(first, "s.dat", Bytes{0x80, 2, 'H', 'I', 0, 5, 0x84, 0xC8, 0, 0, 0, 0xFF, 9}, {{"type", "sequential"}});
  put(first, "d.dat", Bytes{9, 9, 9, 9, 1, 2, 42, 0}, {{"type", "direct"}, {"record-length", "4"}});
  EXPECT_EQ(text_of(first, "s.dat"), "HI\n-12.5\n");
  EXPECT_EQ(text_of(first, "d.dat"), "1\t42\n");
  const Medium second = oricdos();
  put(second, "s", Bytes{65, 2, 'H', 'I'}, {{"type", "sequential"}});
  put(second, "a", Bytes{4, 0x80, 0x80, 4, 0, 0xFF, 0xFE, 1, 0}, {{"type", "array"}});
  EXPECT_EQ(text_of(second, "s"), "65\nHI\n");
  EXPECT_EQ(text_of(second, "a"), "-2\n256\n");
  EXPECT_TRUE(mentions(all_of(copy_between(first, {}, second, {}).losses), "OricDOS cannot read this sequential file"));
}

TEST(OricFiles, KeepTheirPartsBetweenSystems) {
  File merged{.name = Name::typed("M.BIN", Charset::ascii), .type = FileType::data, .data = noise(800)};
  merged.attributes = OricAttributes{
      .parts = {{FileType::data, 0x1000, 0x112B, 0x1000, true, 300}, {FileType::data, 0x3000, 0x31F3, 0, false, 500}}};
  const Medium first = sedoric();
  add(first, merged);
  const Medium second = open(converted(first, "oric-mfm", {{"fs", "oricdos"}}).bytes);
  EXPECT_EQ(second.filesystem(), "oricdos");
  EXPECT_EQ(oric_of(file(second, "M.BIN")).parts, oric_of(merged).parts);
  EXPECT_EQ(file(second, "M.BIN").data, merged.data);
}

TEST(OricFiles, AreRefusedWithAWayOut) {
  EXPECT_REFUSED(put(oricdos(), "a", noise(9), {{"type", "array"}}), "!STORE");
  EXPECT_REFUSED(put(sedoric(), "a.bin", noise(9)), "--load 0x1000");
  EXPECT_REFUSED(put(sedoric(), "my_long-game.bin", noise(9), at_1000()), "\"MYLONGGAM.BIN\" would do");
  EXPECT_REFUSED(put(sedoric(), "a.bin", noise(9), {{"load", "0xFFFF"}}), "past $FFFF");
}

TEST(OricTapes, GoOntoADiskAndBack) {
  Bytes tape = oric_tape("ONE", 0x1000, noise(300), true);
  append(tape, Bytes(4));
  append(tape, oric_tape("", 0x2000, noise(20)));
  const Medium disk = sedoric();
  put(disk, "demo.tap", tape);
  EXPECT_EQ(names(disk), (Strings{"ONE.COM", "DEMO.COM"}));
  const Medium back = open(extract(disk, {}, HostForm::tap).files.at(0).data);
  EXPECT_EQ(entry(back, "ONE.COM").exec, 0x1000);
  EXPECT_EQ(file(back, "ONE.COM").data, noise(300));
}

TEST(OricTapes, ThatEndOneByteEarlyCanBeAddedTo) {
  Bytes image = oric_tape("ONE", 0x1000, noise(300));
  image.pop_back();
  const Medium tape = open(image);
  EXPECT_EQ(faults(tape), Codes{"one-byte-short"});
  put(tape, "two", noise(5), at_1000());
  EXPECT_EQ(file(tape.reopened(), "ONE").data, noise(299));
  EXPECT_EQ(file(tape.reopened(), "two").data, noise(5));
}

TEST(OricTapes, ThatRepeatANameGetOthersProposedAndAreReplacedWhole) {
  Bytes parts = oric_tape("GAMEPARTS", 0x1000, noise(30));
  append(parts, oric_tape("GAMEPARTS", 0x2000, noise(20)));
  EXPECT_REFUSED(put(sedoric(), "a.tap", parts), "\"GAMEPART2.COM\" would do");
  const Medium tape = open(parts);
  put(tape, "a.tap", parts, {}, {.replace = true});
  EXPECT_EQ(names(tape), (Strings{"GAMEPARTS", "GAMEPARTS"}));
}

TEST(OtherSystems, AreNamedAndNeverMisread) {
  const Medium disk = sedoric();
  poke(disk, {20, 2}, 0, noise(256));
  poke(disk, {0, 1}, 100, bytes("XL DOS"));
  EXPECT_REFUSED(disk.reopened().volume(), "XL DOS");
  EXPECT_TRUE(mentions(fact(open(bytes("EXTENDED CPC DSK File")), {"looks_like"}).text(), "Amstrad"));
}

}  // namespace
}  // namespace shoebox::test
