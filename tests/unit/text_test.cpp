#include "base/crc.hpp"
#include "report/json.hpp"
#include "report/map_drawing.hpp"
#include "support/testing.hpp"
#include "text/suggest.hpp"

namespace shoebox::test {
namespace {

Name petscii(std::string_view raw) {
  return {bytes(raw), Charset::petscii};
}

TEST(Checksums, MatchTheStandardCheckValues) {
  EXPECT_EQ(crc32(bytes("123456789")), 0xCBF43926);
  EXPECT_EQ(crc16(bytes("123456789")), 0x29B1);
  EXPECT_EQ(crc32({}), 0U);
}

TEST(Numbers, AreReadInEveryNotation) {
  for (const char* text : {"4096", "0x1000", "$1000", "#1000"}) EXPECT_EQ(parse_number(text, 0, 65535, "n"), 4096);
  EXPECT_REFUSED(parse_number("12x", 0, 9, "--load"), "--load must be a number");
  EXPECT_REFUSED(parse_number("99999999999999999999", 0, 9, "n"), "from 0 to 9");
}

TEST(Names, WithoutLowerCaseAreUnshifted) {
  EXPECT_EQ(Name::typed("GAME", Charset::petscii).bytes, bytes("GAME"));
  EXPECT_EQ(Name::typed("game", Charset::petscii).bytes, bytes("GAME"));
  EXPECT_EQ(Name::typed("Game", Charset::petscii).bytes, bytes("\xC7"
                                                               "AME"));
  EXPECT_EQ(petscii("\xC1\xC2").text(), "%C1%C2");
  EXPECT_EQ(petscii("100%\x93").text(), "100%25%93");
  EXPECT_EQ(Name::typed("£♠─", Charset::petscii).bytes, bytes("\x5C\xC1\xC0"));
  EXPECT_REFUSED(Name::typed("café", Charset::petscii), "\"é\" (U+00E9)");
}

TEST(Names, MatchAsInAShell) {
  EXPECT_TRUE(petscii("ABCD").matches("a*d"));
  EXPECT_FALSE(petscii("ABC").matches("a*d"));
  EXPECT_TRUE(petscii("A*C").matches("?%2A?"));
  EXPECT_FALSE(petscii("ABC").matches("?%2A?"));
  EXPECT_TRUE((Name{bytes("A.BIN"), Charset::ascii_upper}).matches("a.*"));
  EXPECT_FALSE((Name{bytes("A.BIN"), Charset::ascii}).matches("a.*"));
}

TEST(HostNames, AreSafeEverywhere) {
  EXPECT_EQ(host_name(petscii("../X"), ".prg"), "%2E.%2Fx.prg");
  EXPECT_EQ(host_name(petscii("CON"), ".prg"), "%43on.prg");
  EXPECT_EQ(host_name(petscii("A~2"), ".seq"), "a%7E2.seq");
  EXPECT_EQ(host_name(petscii(""), ".prg"), "~unnamed.prg");
  EXPECT_EQ(host_name({bytes("END."), Charset::ascii}, ""), "END%2E");
  EXPECT_EQ(safe_component(".."), ".%2E");
  UniqueNames unique;
  EXPECT_EQ(unique.claim("Ab.prg"), "Ab.prg");
  EXPECT_EQ(unique.claim("aB.prg"), "aB~2.prg");
  EXPECT_EQ(unique.claim("Ärger"), "Ärger");
  EXPECT_EQ(unique.claim("ärger"), "ärger~2");
  EXPECT_EQ(HostName::parse("out/aB~2.prg").stem, "aB");
  EXPECT_EQ(HostName::parse("out/aB~02.prg").stem, "aB");
}

TEST(Listings, ShowWhatTheDriveShows) {
  const Medium disk = make("d64", {{"label", "art"}, {"id", "ab 2a"}});
  put(disk, "x.prg", noise(300), {{"name", "go%A0,8,1"}});
  put(disk, "x.del", {}, {{"name", "%12%B0%C0%AE"}});
  set(disk, "go", {{"locked", "true"}, {"closed", "false"}});
  EXPECT_EQ(screen_text(disk.volume()->screen(disk.volume()->list(), LetterCase::upper_and_graphics), {}),
            "0 \"ART             \" AB 2A\n"
            "2    \"GO\",8,1          *PRG<\n"
            "0    \"R┌─┐\"             DEL\n"
            "662 BLOCKS FREE.\n");
}

TEST(Text, FromAFileStaysText) {
  EXPECT_EQ(printable("a\x1b[2J\xC2\x9B\xFF"), "a%1B[2J%C2%9B%FF");
  EXPECT_EQ(petscii_text(bytes("\xC8I\r\x93")), "Hi\n{$93}");
  EXPECT_EQ(to_json(Value("\xC2\x9B\x7F")), "\"\\u009b\\u007f\"");
  EXPECT_EQ(csv_line({"=1+1", " @x", "a\"b,c", -1}), "'=1+1,' @x,\"a\"\"b,c\",-1\r\n");
  const Medium disk = make("d64", {{"label", "<script>"}});
  put(disk, "x.prg", noise(9), {{"name", "</title>&"}});
  const std::string svg = map_svg(map_disk(disk), true);
  EXPECT_TRUE(mentions(svg, "17/0: &#60;/title&#62;&#38;"));
  EXPECT_FALSE(mentions(svg, "<script"));
}

TEST(Suggestions, NameOnlyWhatIsNear) {
  EXPECT_EQ(did_you_mean("chekc", {"cat", "check"}), "; did you mean \"check\"?");
  EXPECT_EQ(did_you_mean("zzzzzz", {"cat", "check"}), "");
}

TEST(Json, ReadsBackAndHoldsNothingThatSteersATerminal) {
  std::string all;
  for (char32_t c = 0; c < 0x120; ++c) append_utf8(all, c);
  const Value value =
      Value().set(all, all + "💾").set("list", Value::list({"[", "{", ""})).set("none", Value()).set("n", -7);
  EXPECT_EQ(from_json(to_json(value)), value);
  EXPECT_EQ(printable(to_json(value)), to_json(value));
  EXPECT_EQ(json_line(Value().set("bad", "a\xFF").set("on", true)), "{\"schema\":1,\"bad\":\"a\uFFFD\",\"on\":true}\n");
}

}  // namespace
}  // namespace shoebox::test
