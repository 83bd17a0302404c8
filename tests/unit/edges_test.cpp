// Edits, rescues and conversions of images that are odd, damaged or hold data outside their files.
#include "base/crc.hpp"
#include "machine/basic/listing.hpp"
#include "ops/undelete.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

const Bytes& oric_program() {
  static const Bytes program = bytes(std::string_view("\x09\x05\x0A\x00\x41\xD4\x31\x00\x00\x00", 10));
  return program;
}

Medium with_files(const std::string& format, const Options& options = {}) {
  const Medium medium = make(format, options);
  for (const char* name : {"one", "two"}) put(medium, str("{}.prg", name), noise(1200, name[0]), {{"load", "0x1000"}});
  return medium.reopened();
}

Medium repaired(const Medium& medium, bool free_orphans = false) {
  return medium.reopened(plan_repair(medium.reopened(), free_orphans).bytes);
}

Medium undeleted(const Medium& medium, Findings* findings = nullptr) {
  std::vector<LostFile> lost = find_lost(medium, {}, true, {});
  return guarded(medium, [&](const Medium& copy) { return restore_in_place(copy, lost); }, findings);
}

Medium written(const Medium& medium, Address at, const Bytes& data) {
  return guarded(medium, [&](const Medium& copy) { return write_sector(copy.sectors(), at, data); });
}

std::string losses(const Medium& medium, const std::string& format, const Options& options = {}) {
  return all_of(converted(medium, format, options).outcome.losses);
}

std::size_t data_offset(const Medium& mfm, Address at) {
  const Bytes file = mfm.save();
  const Bytes id{0xA1, 0xFE, static_cast<Byte>(at.track), 0, static_cast<Byte>(at.sector), 1};
  return ByteView(file).chars().find("\xA1\xFB", ByteView(file).chars().find(ByteView(id).chars())) + 2;
}

TEST(Ownership, UndeleteLeavesALoaderAloneMarkedOrNot) {
  for (const bool marked : {true, false}) {
    const Medium disk = with_files("d64");
    const Addresses blocks = chain(disk, "one");
    remove(disk, "one");
    poke(disk, blocks[2], 0, {0xA9, 0x37});
    if (marked) mark_used(disk, blocks[2]);
    const Medium after = undeleted(disk);
    EXPECT_EQ(after.sectors().sector(blocks[2]), disk.sectors().sector(blocks[2]));
    EXPECT_EQ(file(after, "one").data.size(), 2 * 254);
  }
}

TEST(Ownership, ArtDoesNotOwnTheChainThatItPointsAt) {
  const Medium disk = with_files("d64");
  const int free = blocks_free(disk);
  set(disk, "one", {{"type", "del"}, {"blocks", "0"}});
  EXPECT_TRUE(mentions(losses(disk, "d81"), "outside any file (5 blocks"));
  remove(disk, "one");
  EXPECT_EQ(blocks_free(disk), free);
}

TEST(Ownership, AnEntryThatStraysIntoALoadersChainDoesNotFreeIt) {
  const Medium disk = with_files("d64");
  const int free = blocks_free(disk);
  const Address middle = chain(disk, "one")[2];
  poke(disk, {18, 1}, 3, {static_cast<Byte>(middle.track), static_cast<Byte>(middle.sector)});
  remove(disk, "one");
  EXPECT_EQ(blocks_free(disk), free);
}

TEST(Ownership, RestoringOneFileSparesTheNext) {
  const Medium disk = make("oric-raw");
  for (int i = 0; i < 84; ++i) put(disk, str("F{}.BIN", i), noise(300, i), {{"load", "0"}});
  remove(disk, "F?.BIN");
  EXPECT_EQ(names(undeleted(disk)).size(), 84);

  const Medium commodore = with_files("d64");
  const Entry second = entry(commodore, "two");
  remove(commodore, "*");
  poke(commodore, second.page, second.slot, Bytes(32));
  std::vector<LostFile> lost = find_lost(commodore, {{"found*"}, {}}, true, {});
  restore_in_place(commodore, lost);
  EXPECT_EQ(find_lost(commodore, {}, false, {}).at(0).entry.name.text(), "one");
}

TEST(Guesses, ARepairEndsADoubtfulChainInACopy) {
  const Medium disk = with_files("d64");
  const Address third = chain(disk, "one")[2];
  poke(disk, third, 0, {0xA9, 0x37});
  const Medium after = repaired(disk);
  EXPECT_EQ(faults(after), Codes{});
  EXPECT_EQ(after.sectors().sector(third), disk.sectors().sector(third));
  EXPECT_EQ(file(after, "one").data, file(disk, "one").data);
}

TEST(Guesses, ARepairCutsAnUnlikelyDirectoryOnlyWhenAsked) {
  const Medium disk = with_files("d64");
  poke(disk, {19, 0}, 0, noise(256));
  poke(disk, {18, 1}, 0, {19, 0});
  EXPECT_EQ(address_at(repaired(disk).sectors().read({18, 1}), 0), (Address{19, 0}));
  EXPECT_EQ(faults(repaired(disk, true)), Codes{});

  Bytes art(256);
  put_bytes(art, 0, Bytes{0, 0xFF, 0x80, 0xFF, 0xFF, '-'});
  poke(disk, {19, 0}, 0, art);
  EXPECT_EQ(names(disk.reopened()).size(), 3);
}

TEST(Guesses, AGeosFileWithoutItsInfoBlockIsDamagedAndKeepsItsRecords) {
  const Medium disk = make("d64");
  add(disk, geos_file("Paint", true));
  poke(disk, address_at(disk.sectors().read({18, 1}), 0x15), 0, noise(256));
  EXPECT_EQ(faults(disk), Codes{"bad-info-block"});
  EXPECT_EQ(commodore_of(disk.volume()->read(disk.volume()->list().entries.at(0)).file).geos.value().records,
            commodore_of(geos_file("", true)).geos.value().records);
}

TEST(Guesses, ADestroyedDirectoryIsDamageAndItsFilesComeBack) {
  struct Case {
    Medium disk;
    Addresses destroyed;
  };
  for (const auto& [disk, destroyed] :
       {Case{with_files("d64"), {{18, 1}}}, Case{with_files("g64"), {{18, 0}, {18, 1}}},
        Case{with_files("d81"), {{40, 0}, {40, 1}, {40, 3}}}, Case{with_files("oric-mfm"), {{20, 2}, {20, 4}}},
        Case{with_files("oric-raw", {{"fs", "oricdos"}}), {{0, 1}, {0, 4}}}}) {
    const Bytes data = disk.volume()->read(disk.volume()->list().entries[0]).file.data;
    for (const Address at : destroyed) poke(disk, at, 0, Bytes(256, destroyed.size() == 1 ? 0 : 0xEE));
    const Medium ruin = disk.reopened();
    EXPECT_TRUE(faults(ruin).contains("bad-directory")) << ruin.format().name;

    const Medium after = undeleted(ruin);
    std::set<Bytes> found;
    for (const Entry& each : after.volume()->list().entries) found.insert(after.volume()->read(each).file.data);
    EXPECT_EQ(found.size(), 2);
    EXPECT_TRUE(found.contains(data));
  }
}

TEST(Guesses, BlankBlocksAreNoLostFiles) {
  const Medium disk = make("d81");
  poke(disk, {1, 0}, 0, {0, 0xFF});
  poke(disk, {1, 1}, 0, {1, 0});
  EXPECT_TRUE(find_lost(disk, {}, true, {}).empty());
}

TEST(Checksums, AnEditLeavesAWrongOneWrong) {
  Bytes dsk = with_files("oric-mfm").save();
  dsk[data_offset(open(dsk), {20, 4}) + 256] ^= 1;
  const Medium disk = open(dsk);
  rename_entry(*disk.volume(), {{}, 1}, "other", false);
  EXPECT_EQ(disk.sectors().status({20, 4}), Status::wrong_crc);
  EXPECT_EQ(written(disk, {20, 4}, disk.sectors().read({20, 4}).bytes()).sectors().status({20, 4}), Status::good);

  Bytes p64 = with_files("p64").save();
  p64[20] ^= 1;
  const Medium flux = open(p64);
  set(flux, "", {{"label", "x"}});
  EXPECT_EQ(faults(flux), Codes{"bad-checksum"});
  p64[ByteView(p64).chars().find("HTP\x24") + 8] ^= 1;
  EXPECT_REFUSED(set(open(p64), "", {{"label", "x"}}), "CRC of track 18 is wrong");
}

TEST(Names, AnExactOneWinsOverAPattern) {
  const Medium disk = with_files("d64");
  put(disk, "", {}, {{"type", "del"}, {"name", "%2A%2A"}});
  EXPECT_EQ(list_matching(disk, {"**"}).entries.size(), 1);
  remove(disk, "**");
  EXPECT_EQ(names(disk), (Strings{"one", "two"}));
  EXPECT_EQ(match_lost(disk, {"**"}, false).size(), 0);
}

TEST(Names, ClashAsTheDriveMatchesThem) {
  const Medium disk = with_files("d64");
  rename_entry(*disk.volume(), {{"one"}, {}}, "one%A0,8,1", false);
  EXPECT_REFUSED(put(disk, "one.prg", noise(9)), "is there already");
  EXPECT_REFUSED(rename_entry(*disk.volume(), {{"two"}, {}}, "one", false), "is there already");
  put(disk, "one.prg", noise(9), {}, {.replace = true});
  EXPECT_EQ(names(disk), (Strings{"one%A0,8,1", "two"}));
  EXPECT_EQ(file(disk, "one").data, noise(9));
}

TEST(Names, AnExtensionTakesTheCaseOfItsStem) {
  const Medium disk = make("d64");
  for (const char* name : {"LEVEL1.bin", "level2.BIN", "Level3.prg"}) put(disk, name, noise(9));
  EXPECT_EQ(names(disk), (Strings{"level1.bin", "level2.bin", "Level3"}));
}

TEST(Names, CopyingTwiceWithReplaceChangesNothing) {
  const Medium source = with_files("d64");
  for (int i = 0; i < 2; ++i) put(source, "line.del", {});
  put(source, "one.prg", noise(9), {}, {.duplicate = true});
  const auto copy = [&](const Medium& target) { return copy_between(source, {}, target, {.replace = true}); };
  EXPECT_TRUE(compare(source, guarded(guarded(make("d64"), copy), copy), false).empty());
}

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
  EXPECT_TRUE(mentions(losses(tape, "oric-mfm"), "9 bytes outside any file"));
  EXPECT_EQ(compare(tape, open(oric_tape("A", 0x1000, noise(9))), true).at(0).kind, "outside");
  put(tape, "B", noise(9), {{"load", "1"}});
  remove(tape, "B");
  EXPECT_EQ(tape.save(), image);
  EXPECT_REFUSED(remove(tape, "A"), "add another file first");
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

TEST(DeadEnds, WritingASectorMendsItInEveryContainer) {
  for (const Byte error : {2, 4, 5, 9, 11}) {
    Bytes image = with_files("d64").save();
    image.resize(683 * 257, 1);
    image[683 * 256 + 3] = error;
    for (const char* format : {"d64", "x64", "g64"}) {
      const Medium after = written(open(converted(open(image), format).bytes), {1, 3}, noise(256));
      EXPECT_EQ(after.sectors().status({1, 3}), Status::good) << format << int{error};
      EXPECT_EQ(after.sectors().read({1, 3}).bytes(), noise(256));
    }
  }
}

TEST(DeadEnds, ProtectionCanBeLiftedAgain) {
  Medium disk = make("d81");
  make_directory(*disk.volume(), "sub", {});
  disk.enter("sub");
  set(disk, "", {{"protected", "true"}});
  EXPECT_EQ(refusal([&] { set(disk.reopened(), "", {{"protected", "false"}}); }), "");

  const Medium flux = make("p64");
  set(flux, "", {{"label", "x"}, {"protected", "true"}});
  EXPECT_REFUSED(set(flux.reopened(), "", {{"label", "y"}}), "write-protected");
}

TEST(DeadEnds, AFullSpeederBamCanBeBroughtBack) {
  Medium disk = make("d64", {{"bam", "dolphin"}});
  put(disk, "big.prg", noise(749 * 254));
  Findings findings;
  disk = guarded(
      disk.reopened(), [](const Medium& m) { return remove_entries(*m.volume(), {{"big"}, {}}, false); }, &findings);
  EXPECT_TRUE(mentions(findings.begin()->message, "bam=dolphin"));
  EXPECT_EQ(blocks_free(
                guarded(disk, [](const Medium& m) { return change_settings(m, {}, settings({{"bam", "dolphin"}})); })),
            749);
}

TEST(DeadEnds, TheAdviceForAMarkedDirectoryTrackWorks) {
  const Medium disk = make("d64");
  poke(disk, {18, 0}, 72, Bytes(4));
  for (int i = 0; i < 8; ++i) put(disk, str("{}.prg", i), noise(9));
  EXPECT_REFUSED(put(disk, "ninth.prg", noise(9)), "--free-orphans");
  EXPECT_TRUE(put(repaired(disk, true), "ninth.prg", noise(9)).empty());
}

TEST(ReadBack, ListsWhatTheBamDoesNotCoverAndWhatTracksDrops) {
  const Medium wide = with_files("d64", {{"tracks", "40"}});
  poke(wide, {36, 0}, 0, noise(256));
  EXPECT_TRUE(mentions(losses(wide, "d81"), "1 block, at 36/0"));
  EXPECT_TRUE(mentions(all_of(copy_between(wide, {}, make("d81"), {}).losses), "1 block, at 36/0"));
  EXPECT_EQ(compare(wide, open(converted(wide, "d81").bytes), true).at(0).kind, "outside");

  const Medium half = open(with_track(converted(wide, "g64").bytes, 81, noise(6000)));
  EXPECT_TRUE(mentions(losses(half, "g64", {{"tracks", "35"}}), "track 41.5: a half track"));
}

TEST(ReadBack, CarriesOrListsIdsDatesAndDirectories) {
  const Medium disk = with_files("d81", {{"id", "2024!"}});
  poke(disk, {40, 3}, 0x19, {94, 7, 4, 13, 5});
  EXPECT_EQ(losses(disk, "d64"), "");
  EXPECT_TRUE(compare(disk, open(converted(disk, "d64").bytes), false).empty());
  EXPECT_EQ(losses(disk, "t64"), "\"one\": the date\nthe disk's setting id=2024!\n");

  make_directory(*disk.volume(), "sub", settings({{"id", "xy"}}));
  set(disk, "sub", {{"locked", "true"}});
  const Medium copy =
      guarded(make("d81", {{"id", "2024!"}}), [&](const Medium& m) { return copy_between(disk, {}, m, {}); });
  EXPECT_TRUE(compare(disk, copy, false).empty());
  set(copy, "sub", {{"locked", "false"}});
  EXPECT_EQ(compare(disk, copy, false).at(0).name, "sub");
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

TEST(ReadBack, TextInTheHeaderSectorIsCarriedAndNeverOverwritten) {
  const Medium disk = with_files("d64");
  poke(disk, {18, 0}, 0xAB, bytes("CRACKED IN 1987"));
  EXPECT_REFUSED(set(disk, "", {{"geos", "true"}}), "header_text=");
  EXPECT_EQ(fact(open(converted(disk, "d81").bytes), {"header_text"}).text(), "cracked in 1987");
  EXPECT_TRUE(mentions(losses(disk, "t64"), "header_text"));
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
