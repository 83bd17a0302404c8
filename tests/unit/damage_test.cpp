// Edits and rescues of images that are damaged, or hold data outside their files.
#include "ops/undelete.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Medium undeleted(const Medium& medium, Findings* findings = nullptr) {
  std::vector<LostFile> lost = find_lost(medium, {}, true, {});
  return guarded(medium, [&](const Medium& copy) { return restore_in_place(copy, lost); }, findings);
}

Medium written(const Medium& medium, Address at, const Bytes& data) {
  return guarded(medium, [&](const Medium& copy) { return write_sector(copy.sectors(), at, data); });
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
  EXPECT_TRUE(mentions(lost_in(disk, "d81"), "outside any file (5 blocks"));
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

}  // namespace
}  // namespace shoebox::test
