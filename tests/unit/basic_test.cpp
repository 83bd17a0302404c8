// BASIC from text, and listings that read back.
#include "machine/basic/listing.hpp"
#include "machine/basic/osdk_source.hpp"
#include "support/property.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

using basic::Dialect;

Lines lines_of(std::string_view text) {
  return HostText::decode(as_bytes(text)).lines;
}

std::string first_line(std::string_view source, Dialect dialect = Dialect::v2) {
  Findings findings;
  return hex(basic::read_listing(lines_of(source), dialect, findings).at(0).text);
}

Bytes program(const Bytes& source, const std::string& format = "prg", const Options& options = {}) {
  return converted(open(source, "a.bas"), format, options).bytes;
}

/// Mostly letters and tokens, which run together in the most ways.
Bytes random_line(Random& random) {
  constexpr std::string_view awkward = "TOGIFNREMDAtoe \":?$#'(\x83\x8F\x91\x9D\xCB\xCE\xFE\x02\x03";
  Bytes line(pick(random, 12));
  for (Byte& code : line) code = pick(random, 3) == 0 ? 1 + pick(random, 255) : awkward[pick(random, awkward.size())];
  return line;
}

TEST(Properties, EveryListingTokenisesBackInEveryDialect) {
  EXPECT_TRUE(holds(600, [](Random& random) {
    const auto dialect = static_cast<Dialect>(pick(random, basic::dialects().size()));
    const int start = basic::row_of(dialect).start;
    std::vector<basic::ProgramLine> lines(1 + pick(random, 4));
    for (basic::ProgramLine& line : lines) line = {static_cast<int>(pick(random, 0x10000)), random_line(random)};

    Bytes file(dialect == Dialect::oric ? 0 : 2, 1);
    append(file, basic::link_lines(lines, start));
    const std::string listing = basic::list_program(file, dialect, {}).text;
    Findings findings;
    const Bytes back = basic::link_lines(basic::read_listing(lines_of(listing), dialect, findings), start);
    return back == basic::link_lines(lines, start) ? "" : listing;
  }));
}

TEST(Basic, IsLinkedFromItsDialectsAddress) {
  EXPECT_EQ(hex(program(bytes("10 end\n20 stop"))),
            "010807080a0080000d0814009000"
            "0000");
  EXPECT_EQ(hex(program(bytes("1 bank"), "prg", {{"dialect", "65"}})), "012008200100fe02000000");
  EXPECT_EQ(hex(program(bytes(";a ==1c01==\n1 fast"))), "011c081c0100fe25000000");
  EXPECT_EQ(view(open(program(bytes("1 vsync"), "d81", {{"load", "0x2001"}})), "a", {{"as", "basic"}}),
            "    1 vsync\n");
  EXPECT_EQ(hex(file(open(program(bytes("10 print pi"), "oric-tap")), "A").data), "09050a00ba20ee00000000");
}

TEST(Basic, SourcesAsPeopleSaveThemGiveOneProgram) {
  const Bytes clean = program(bytes("10 print \"hi\";~:poke 1,2^3\n20 next\n"));
  for (const char* source : {"\xEF\xBB\xBF"
                             "10 print \"hi\";~:poke 1,2^3\r\n20 next\r\n\x1A",
                             "10 PRINT \"HI\";π:POKE 1,2↑3\r20 NEXT", "\t10 ? “hi”;~:pO 1,2^3\n\n20\tnE\n",
                             "10 Print \"hi\";~:POKE 1,2^3\r\r\n20 NEXT"}) {
    EXPECT_EQ(hex(program(bytes(source))), hex(clean)) << source;
  }

  Bytes wide;
  for (const char c : std::string_view("10 print \"hi\";~:poke 1,2^3\r\n20 next\r\n"))
    append(wide, Bytes{static_cast<Byte>(c), 0});
  EXPECT_EQ(hex(program(wide)), hex(clean));
}

TEST(Basic, KeepsCommentsDataAndStringsAsText) {
  EXPECT_EQ(first_line("1 rem to?"), "8f20544f3f");
  EXPECT_EQ(first_line("1 thEN gOTO pOs"), "a72089209753");
  EXPECT_EQ(first_line("1 data\"a:to\",to:to"), "8322413a544f222c544f3aa4");
  EXPECT_EQ(first_line("1 PRINT\"Hi{2 down}{CLR}\""), "9922c84911119322");
  EXPECT_EQ(first_line("1 $def:def", Dialect::v65), "244445463a96");
}

TEST(Basic, ErrorsGiveLineAndColumn) {
  EXPECT_REFUSED(first_line("1 end\n2 print\"{nope}\""), "line 2, column 9: there is no code {nope}");
  EXPECT_REFUSED(first_line("1 end\n  print"), "line 2, column 3");
  EXPECT_REFUSED(first_line("70000 end"), "at most 65535");
  EXPECT_REFUSED(first_line("1 \"é\""), "line 1, column 4: the machine has no character");
  EXPECT_REFUSED(first_line("1 \"{0}\""), "zero byte");
  EXPECT_REFUSED(program(bytes("1 end"), "prg", {{"load", "0xFFFC"}}), "past $FFFF");
}

TEST(Basic, AProgramThatIsTokenisedAlreadyIsCopied) {
  const Bytes tokenised = program(bytes("1 end"));
  EXPECT_EQ(program(tokenised), tokenised);
}

TEST(Basic, TheOsdksLabelsAndDefinitionsAreReplaced) {
  const Lines source =
      lines_of("#labels\n#define Max 12\nstart\n GOTO fin ' Max\nfin:100\n PRINT\"~m~A\";Max;§:GOTOstart\n");
  const Bytes made = basic::link_lines(basic::read_osdk_source(source, {}), 0x501);
  EXPECT_EQ(basic::list_program(made, Dialect::oric, {}, basic::Spelling::as_shown).text,
            "    5 GOTO 105 ' Max\n  105 PRINT\"{$0d}{$1b}A\";12;105:GOTO5\n");
  EXPECT_EQ(hex(basic::read_osdk_source(lines_of("#define X 5\n1 DATA'REM:X"), {}).at(0).text), "912752454d3a35");
  EXPECT_REFUSED(basic::read_osdk_source(lines_of("20 END\n10 END"), {}), "line 2");
}

}  // namespace
}  // namespace shoebox::test
