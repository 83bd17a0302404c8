// Cartridges, tunes and BASIC listings.
#include "content/cartridge_types.hpp"
#include "machine/basic/listing.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Medium cartridge(const Bytes& rom, const Options& options) {
  return open(converted(open(rom, "rom.bin"), "crt", options).bytes);
}

/// A program of one line, number 10.
std::string listed(const Bytes& line, basic::Dialect dialect) {
  Bytes program = dialect == basic::Dialect::oric ? Bytes{9, 5, 10, 0} : Bytes{1, 8, 9, 8, 10, 0};
  append(program, line);
  append(program, Bytes{0, 0, 0});
  return basic::list_program(program, dialect, {}).text;
}

Codes faults_after(std::size_t at, const Bytes& values, bool rsid = false) {
  Bytes image = tune();
  if (rsid) {
    image[0] = 'R';
    put_be16(image, 0x0C, 0);
  }
  put_bytes(image, at, values);
  return faults(open(image));
}

TEST(Cartridges, OfEveryTypeGiveTheirRomBack) {
  for (const crt::Hardware& hardware : crt::all_hardware()) {
    for (const std::size_t size : hardware.size_list()) {
      if (size > 1 << 20 || size == 24576) continue;
      Options options{{"type", std::string(hardware.word)}};
      if (hardware.cut == crt::Cut::linear) options["load"] = "0x4000";
      const Medium built = cartridge(noise(size), options);
      EXPECT_EQ(fact(built, {"cartridge", "type"}).number(), hardware.id);
      EXPECT_TRUE(converted(built, "bin").bytes == noise(size)) << hardware.name;
      EXPECT_EQ(faults(built), Codes{}) << hardware.name;
    }
  }
}

TEST(Cartridges, ARomAsLongAsADiskIsStillARom) {
  EXPECT_EQ(open(noise(196608), "rom.bin").format().name, "bin");
  EXPECT_EQ(open(make("d64", {{"tracks", "40"}}).save(), "disk.bin").format().name, "d64");
}

TEST(Cartridges, HaveTheirIrregularLayouts) {
  EXPECT_EQ(names(cartridge(noise(20480), {{"type", "Zaxxon"}})),
            (Strings{"bank00-8000.bin", "bank00-a000.bin", "bank01-a000.bin"}));
  EXPECT_EQ(names(cartridge(noise(4096), {{"type", "ultimax"}})), Strings{"bank00-f000.bin"});
  EXPECT_EQ(names(cartridge(noise(131072), {{"type", "7"}}))[9], "bank09-8000.bin");
  EXPECT_EQ(names(cartridge(noise(9000), {{"type", "easy"}, {"pad", "true"}})),
            (Strings{"bank00-8000.bin", "bank00-a000.bin"}));
}

TEST(Cartridges, ShowHowTheyStart) {
  Bytes rom = noise(8192);
  put_bytes(rom, 0, Bytes{0x09, 0x80, 0x5E, 0xFE, 0xC3, 0xC2, 0xCD, '8', '0'});
  const Medium built = cartridge(rom, {{"name", "Test"}});
  EXPECT_EQ(fact(built, {"cartridge", "mode"}).text(), "8K");
  EXPECT_EQ(fact(built, {"cartridge", "cold_start"}).number(), 0x8009);
  set(built, "", {{"type", "rgcd"}, {"subtype", "1"}, {"game", "0"}});
  EXPECT_EQ(ByteView(built.save()).sub(0x14, 7).bytes(), (Bytes{1, 1, 0, 57, 0, 0, 1}));
  set(built, "", {{"type", "ultimax"}});
  EXPECT_EQ(fact(built, {"cartridge", "mode"}).text(), "Ultimax");
  EXPECT_EQ(names(cartridge(rom, {{"type", "mb"}, {"pad", "true"}})).size(), 128U);
  EXPECT_REFUSED(cartridge(noise(9000), {}), "4K, 8K, 12K, 16K; --pad fills it up to 12K");
  EXPECT_REFUSED(cartridge(rom, {{"type", "ocaen"}}), "did you mean \"ocean\"");
}

TEST(Cartridges, WithWrongLengthsAreReadAndRepaired) {
  const Bytes sound = cartridge(noise(32768), {{"type", "md"}}).save();
  Bytes image = sound;
  put_be32(image, 0x10, 0x20);
  put_be32(image, 0x44, 0x22010);
  EXPECT_EQ(converted(open(image), "bin").bytes, noise(32768));
  EXPECT_EQ(faults(open(image)), (Codes{"header-length", "packet-length"}));
  EXPECT_EQ(plan_repair(open(image), false).bytes, sound);
}

TEST(Tunes, ShowTheirEnvironment) {
  const Medium sid = open(tune());
  set(sid, "", {{"clock", "ntsc"}, {"speed", "2"}, {"play", "0xE000"}, {"author", "Zoë €"}});
  EXPECT_EQ(ByteView(sid.save()).sub(0x36, 6).bytes(), (Bytes{'Z', 'o', 0xEB, ' ', 0x80, 0}));
  EXPECT_EQ(fact(sid, {"tune", "author"}).text(), "Zoë €");
  EXPECT_EQ(fact(sid, {"tune", "environment", "timer"}).number(), 0x4295);
  EXPECT_EQ(fact(sid, {"tune", "environment", "play_bank"}).number(), 0x35);
  EXPECT_EQ(fact(sid, {"tune", "environment", "speeds"}).items().at(1).find("driven_by")->text(), "cia");
}

TEST(Tunes, RaiseTheirVersionWhereAFieldNeedsIt) {
  Bytes first = tune();
  first.erase(first.begin() + 0x76, first.begin() + 0x7C);
  put_be16(first, 4, 1);
  put_be16(first, 6, 0x76);
  const Medium sid = open(first);
  set(sid, "", {{"name", "x"}});
  EXPECT_EQ(fact(sid, {"tune", "version"}).number(), 1);
  set(sid, "", {{"sid_addresses", "$D400,$D420,$DE00"}, {"sid_models", "6581,8580,any"}});
  EXPECT_EQ(fact(sid, {"tune", "version"}).number(), 4);
  EXPECT_EQ(ByteView(sid.save()).sub(0x76, 6).bytes(), (Bytes{0x03, 0x90, 0, 0, 0x42, 0xE0}));
  EXPECT_EQ(converted(sid, "prg").bytes, converted(open(tune()), "prg").bytes);
  EXPECT_REFUSED(set(sid.reopened(), "", {{"start_song", "4"}}), "from 1 to 3");
  EXPECT_REFUSED(set(sid.reopened(), "", {{"magic", "rsid"}}), "play field must be 0");
}

TEST(Tunes, BreakEachRuleWithAFinding) {
  EXPECT_EQ(faults_after(0, {}, true), Codes{});
  EXPECT_EQ(faults_after(0x05, {5}), Codes{"sid-version"});
  EXPECT_EQ(faults_after(0x07, {0x70}), Codes{"sid-data-offset"});
  EXPECT_EQ(faults_after(0x0A, {0x20}), Codes{"sid-entry-point"});
  EXPECT_EQ(faults_after(0x0E, {2}), Codes{"sid-songs"});
  EXPECT_EQ(faults_after(0x11, {9}), Codes{"sid-start-song"});
  EXPECT_EQ(faults_after(0x76, {0x80}), Codes{"sid-flags"});
  EXPECT_EQ(faults_after(0x78, {0x0F, 2}), Codes{"sid-relocation"});
  EXPECT_EQ(faults_after(0x7A, {0x42}), Codes{"sid-address"});
  EXPECT_EQ(faults_after(0x7D, {0xFF}), (Codes{"sid-data", "sid-entry-point"}));
  EXPECT_EQ(faults_after(0x15, {1}, true), Codes{"sid-rsid-field"});
  EXPECT_EQ(faults_after(0x77, {2}, true), Codes{"sid-init"});
  EXPECT_EQ(faults_after(0x7D, {0x04}, true), (Codes{"sid-entry-point", "sid-load"}));
}

TEST(Basic, ListsEachDialect) {
  using basic::Dialect;
  EXPECT_EQ(listed({0x99, '"', 0x93, 0xC8, 'I', 0x0D, '"', 0xFF, 0xCC}, Dialect::v2),
            "   10 print\"{clr}Hi{$0d}\"~{$cc}\n");
  EXPECT_EQ(listed({0xCC, 0xDA}, Dialect::v4), "   10 concatdirectory\n");
  EXPECT_EQ(listed({0xCE, '"', 0x1F}, Dialect::v3_5), "   10 rlum\"{dblu}\n");
  EXPECT_EQ(listed({0xCE, 0x02, 0xFE, 0x26, 0xFE, 0x20}, Dialect::v7), "   10 potslow{$fe} \n");
  EXPECT_EQ(listed({0x91, 0xBA, ':', 0xBA, '"', 0x81, '"', 0x9D, 0xBA}, Dialect::oric),
            "   10 DATA{$ba}:PRINT\"{$81}\"REM{$ba}\n");
}

TEST(Basic, NotesMachineCodeAndABrokenEnd) {
  const Bytes program{1, 8, 11, 8, 10, 0, 0x9E, '2', '0', '6', '1', 0, 0, 0, 0xA9, 0, 0x60};
  EXPECT_EQ(basic::list_program(program, basic::Dialect::v2, {}).findings.begin()->message,
            "3 bytes of machine code or data follow the listing, from $080D; the program enters it with SYS 2061");
  const basic::Program broken = basic::list_program(ByteView(program).sub(0, 9), basic::Dialect::v2, {});
  EXPECT_EQ(broken.text, "   10 sys20\n");
  EXPECT_TRUE(broken.findings.has(code::basic_broken));
  EXPECT_EQ(basic::guess_dialect(Bytes{0x01, 0x1C, 0, 0}), basic::Dialect::v7);
  EXPECT_EQ(basic::guess_dialect(Bytes{0x07, 0x05, 10, 0, 0x80, 0, 0, 0}), basic::Dialect::oric);
}

}  // namespace
}  // namespace shoebox::test
