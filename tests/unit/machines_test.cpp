// What we write must suit the real machine, and other programs.
#include "base/crc.hpp"
#include "machine/basic/listing.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

const Bytes& oric_program() {
  static const Bytes program = bytes(std::string_view("\x09\x05\x0A\x00\x41\xD4\x31\x00\x00\x00", 10));
  return program;
}

TEST(Machines, ABasicProgramGetsItsSpareByte) {
  for (const char* format : {"oric-tap", "oric-mfm"}) {
    const Medium medium = make(format);
    put(medium, "A", oric_program(), {{"type", "basic"}});
    EXPECT_EQ(entry(medium, "A").end, 0x501 + 10);
  }
}

TEST(Machines, ASequentialFileGetsItsEndMark) {
  const Medium disk = make("oric-raw");
  EXPECT_TRUE(put(disk, "A", {0x80, 1, 'x'}, {{"type", "sequential"}}).empty());
  EXPECT_EQ(file(disk, "A").data.at(3), 0xFF);
  put(disk, "B", {}, {{"type", "sequential"}});
  EXPECT_EQ(file(disk, "B").data.at(0), 0xFF);
  EXPECT_TRUE(put(disk, "C", bytes("plain text"), {{"type", "sequential"}}).has(code::caution));
}

TEST(Machines, WhatCannotStartIsSaidSo) {
  Bytes rom = noise(8192);
  const auto warning = [&](const char* type) {
    const Findings findings = converted(open(rom, "a.bin"), "crt", {{"type", type}}).outcome.findings;
    return findings.empty() ? "" : findings.begin()->message;
  };
  EXPECT_TRUE(mentions(warning("normal"), "no CBM80"));
  put_le16(rom, 8188, 0xFFFF);
  EXPECT_TRUE(mentions(warning("ultimax"), "no reset vector"));
  put_bytes(rom, 4, bytes("A0\xC3\xC2\xCD"));
  EXPECT_TRUE(mentions(warning("normal"), "VIC-20"));
  put_bytes(rom, 4, Bytes{0xC3, 0xC2, 0xCD, '8', '0'});
  EXPECT_EQ(warning("normal"), "");

  EXPECT_TRUE(mentions(
      create_image({"a.dsk", {}}, settings({{"init", "GO"}}), {}, {}).outcome.findings.begin()->message, "--system"));
  EXPECT_REFUSED(make("oric-mfm", {{"fs", "oricdos"}, {"init", "GO"}}), "BOOTUP.COM");
}

TEST(Machines, EveryCopyOfASectorIsRewritten) {
  constexpr std::size_t sector_bytes = 354 + 17;
  const Bytes plain = with_files("g64").save();
  Bytes track = track_of(plain, 34);
  append(track, ByteView(Bytes(track)).sub(sector_bytes, sector_bytes));
  const Medium disk = open(with_track(plain, 34, track));
  rename_entry(*disk.volume(), {{}, 1}, "new", false);
  const Bytes edited = track_of(disk.save(), 34);
  EXPECT_TRUE(
      same(ByteView(edited).sub(sector_bytes, sector_bytes), ByteView(edited).clip(edited.size() - sector_bytes)));

  put_bytes(track, sector_bytes, ByteView(edited).sub(sector_bytes, sector_bytes));
  EXPECT_REFUSED(remove(open(with_track(plain, 34, track)), "two"), "differing copies");
}

TEST(Machines, ARepairMendsWhatOtherProgramsTripOver) {
  const Bytes sound = make("oric-mfm").save();
  Bytes dsk = sound;
  const std::size_t at = data_offset(open(dsk), {20, 4});
  dsk[at - 1] = 0xF8;
  put_be16(dsk, at + 256, crc16(ByteView(dsk).sub(at - 4, 260)));
  EXPECT_EQ(faults(open(dsk)), Codes{"deleted-mark"});
  EXPECT_EQ(repaired(open(dsk)).save(), sound);

  const Bytes clean = converted(open(noise(8192), "a.bin"), "crt").bytes;
  Bytes padded = clean;
  padded.resize(clean.size() + 96, 0x1A);
  EXPECT_EQ(repaired(open(padded)).save(), clean);
}

TEST(Machines, SedoricFourLeavesItsPageCountHigh) {
  const Medium disk = make("oric-raw");
  poke(disk, {20, 2}, 8, {3});
  EXPECT_EQ(faults(disk), Codes{});
}

TEST(Machines, AProgramMayBeginBeforeBasic) {
  const Bytes program = bytes(std::string_view("\x00\x04\x00\x08\x04\x0A\x00\x9E\x31\x00\x00\x00", 12));
  EXPECT_EQ(basic::list_program(program, basic::guess_dialect(program), {}).text, "   10 sys1\n");
}

}  // namespace
}  // namespace shoebox::test
