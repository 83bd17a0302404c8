// Pictures, documents and machine code.
#include "ops/views.hpp"

#include "ops/extract.hpp"
#include "ops/picture_output.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

File program(int load, const Bytes& body) {
  File made{.name = Name::typed("a", Charset::petscii), .data = Bytes(2)};
  put_le16(made.data, 0, load);
  append(made.data, body);
  return made;
}

File oric_file(int load, const Bytes& body) {
  return file(open(oric_tape("A", load, body)), "A");
}

Picture drawn(const File& file, const Options& options = {}) {
  return machine_of(file).picture(file, settings(options));
}

Bytes pixels(const Picture& picture, std::size_t x, std::size_t y, std::size_t count) {
  return ByteView(picture.pixels).sub(y * picture.width + x, count).bytes();
}

std::string shown(const File& file, const std::string& as, const Options& options = {}, const Value& fields = {}) {
  Findings findings;
  std::string text = view_file(file, chosen_view({}, as), settings(options), findings, fields);
  EXPECT_FALSE(findings.has(code::caution));
  return text;
}

TEST(C64Pictures, TakeEachColourFromItsOwnTable) {
  constexpr std::size_t cell = 41;
  Bytes body(10001);
  body[8 * cell + 2] = 0b00'01'10'11;
  body[8000 + cell] = 0x23;
  body[9000 + cell] = 0xF4;
  body[10000] = 0xF6;
  EXPECT_EQ(pixels(drawn(program(0x6000, body)), 8, 10, 8), (Bytes{6, 6, 2, 2, 3, 3, 4, 4}));
  EXPECT_REFUSED(drawn(program(0x0801, body)), "is no picture");
}

TEST(C64Pictures, AreUnpackedOnlyToTheirExactSize) {
  Bytes runs;
  for (int run = 0; run < 40; ++run) append(runs, Bytes{0xFE, 0x55, 251});
  EXPECT_EQ(commodore_machine.kind(program(0x6000, runs)).name, "koala-gg");
  EXPECT_EQ(drawn(program(0x6000, runs)).pixels, Bytes(64000, 5));

  append(runs, Bytes{0xFE, 0x55, 251});
  EXPECT_EQ(commodore_machine.kind(program(0x6000, runs)).name, "");
}

TEST(C64Pictures, IncludeSheetsOnRequest) {
  Bytes body(9 * 64 - 1);
  body[8 * 64 + 4] = 0x80;
  const Picture sheet = drawn(program(0x3000, body), {{"kind", "sprites"}});
  EXPECT_EQ(std::pair(sheet.width, sheet.height), (std::pair<std::size_t, std::size_t>(192, 42)));
  EXPECT_EQ(pixels(sheet, 7, 22, 3), (Bytes{0, 1, 0}));
  EXPECT_EQ(drawn(program(0x3000, body), {{"kind", "charset"}}).height, 24U);
}

TEST(GeosDocuments, KeepEachBandOfAPaintingInItsPlace) {
  const Picture painting = drawn(geos_document("Paint Image V1.1", {{}, {1, 0xC0, 0}}));
  EXPECT_EQ(pixels(painting, 0, 0, 3), (Bytes{15, 15, 15}));
  EXPECT_EQ(pixels(painting, 0, 16, 3), (Bytes{11, 11, 15}));
}

TEST(GeosDocuments, HaveAScrapInEachRecordOfAnAlbumButTheLast) {
  const File album =
      geos_document("photo album V2.1", {{1, 1, 0, 0x81, 0x80}, {1, 4, 0, 0xDE, 2, 2, 0x40}, bytes("names")});
  EXPECT_EQ(pixels(drawn(album), 0, 0, 2), (Bytes{0, 1}));
  EXPECT_EQ(pixels(drawn(album, {{"record", "2"}}), 0, 3, 3), (Bytes{1, 0, 1}));
  EXPECT_REFUSED(drawn(album, {{"record", "3"}}), "the album has 2");
}

TEST(GeosDocuments, ReadWithoutTheirRulersAndStyles) {
  std::vector<Bytes> records(62);
  records[0] = bytes("\x11" + std::string(26, 'r') + "De\x17xyzar\rhalf a \x1B");
  records[1] = bytes("page");
  records[61] = bytes("Top");
  EXPECT_EQ(shown(geos_document("Write Image V2.1", records), "text"), "Dear\nhalf a {$1b}page\n\n[header]\nTop\n");
  EXPECT_EQ(shown(geos_document("Write Image V1.1", {bytes(std::string(20, 'm') + "Old")}), "text"), "Old\n");
}

TEST(OricScreens, FollowTheirAttributesAlongALine) {
  Bytes body(8000, 0x40);
  put_bytes(body, 0, Bytes{0x01, 0x14, 0x60, 0xE0});
  const Picture screen = drawn(oric_file(0xA000, body));
  EXPECT_EQ(pixels(screen, 5, 0, 15), (Bytes{0, 4, 4, 4, 4, 4, 4, 1, 4, 4, 4, 4, 4, 6, 3}));
  EXPECT_EQ(screen.at(12, 1), 0);
  EXPECT_REFUSED(drawn(oric_file(0xA000, noise(1900))), "is no picture");
}

TEST(OricScreens, OfTextAreReadAndDrawn) {
  Bytes body(1000, ' ');
  put_bytes(body, 0, Bytes{0x01, 'T', 'o' | 0x80});
  const File screen = oric_file(0xBBA8, body);
  EXPECT_EQ(shown(screen, "text"), "\n To" + std::string(27, '\n'));
  EXPECT_EQ(pixels(drawn(screen), 6, 8, 6), (Bytes{1, 1, 1, 1, 1, 0}));
}

TEST(Pictures, ShrinkToATerminalByAveraging) {
  const std::array<std::uint32_t, 2> colours{0x000000, 0xC86400};
  Picture picture(2, 4, colours);
  picture.at(0, 0) = 1;
  EXPECT_EQ(to_terminal(picture, 1), "\x1B[38;2;50;25;0;48;2;0;0;0m▀\x1B[0m\n");
}

TEST(Code, StartsAtTheSysAndLeavesTheRestAsData) {
  Bytes body{0x0B, 0x08, 10, 0, 0x9E, '2', '0', '6', '1', 0, 0, 0};
  append(body, Bytes{0xA9, 0x41, 0x20, 0xD2, 0xFF, 0xEE, 0x0E, 0x08, 0x8D, 0x20, 0xD0, 0xD0, 0xF3, 0x60, 0xEA});
  const std::string source = shown(program(0x0801, body), "asm");
  EXPECT_TRUE(mentions(source,
                       "L080D:  lda #$41\n        jsr CHROUT\n        inc L080D+1\n        sta VIC_BORDER\n        bne "
                       "L080D\n        rts\n\n        .byte $EA\n"));
  EXPECT_TRUE(mentions(shown(program(0x0801, body), "asm", {{"entry", "$081B"}}), "L081B:  nop\n"));
}

TEST(Code, StartsAtACartridgesVectorsOrATunesRoutines) {
  const Bytes body{0x0A, 0x80, 0x0A, 0x80, 0xC3, 0xC2, 0xCD, '8', '0', 0xEA, 0x78, 0x60};
  EXPECT_TRUE(mentions(shown(program(0x8000, body), "asm"), "$EA\nL800A:  sei\n"));
  EXPECT_TRUE(
      mentions(shown(program(0x8000, body), "asm", {}, Value().set("init", 0x8009)), "L8009:  nop\n        sei\n"));
  EXPECT_REFUSED(shown(program(0xFFFF, body), "asm"), "do not fit");
}

TEST(ReadableFiles, ArePicturesAndTextsWhereTheyCanBe) {
  const Medium disk = make("d64");
  put(disk, "art.prg", program(0x2000, noise(8000)).data);
  put(disk, "hello.bas", bytes("10 print"), {{"as", "basic"}});
  put(disk, "notes.seq", bytes("HI\r"));
  put(disk, "table.seq", noise(300));
  put(disk, "game.prg", program(0x0801, {0x07, 0x08, 10, 0, 0x9E, 0, 0, 0, 0xA9, 0, 0x60}).data);

  Strings paths;
  for (const HostFile& made : extract(disk, {}, HostForm::readable).files) paths.push_back(made.path);
  EXPECT_EQ(paths, (Strings{"art.png", "hello.txt", "notes.txt", "table.seq", "game.prg"}));
}

TEST(Views, DataWhoseFirstLineNeverEndsIsNoBasic) {
  File file{.data = {0x01, 0x08, 0x20, 0x08, 10, 0}};
  file.data.resize(600, 'A');
  EXPECT_EQ(commodore_machine.likely_view(file), "hex");
  file.data[31] = 0;
  EXPECT_EQ(commodore_machine.likely_view(file), "basic");
}

}  // namespace
}  // namespace shoebox::test
