// Lynx, Zipcode, raw tapes, CMD disks, D67, D90, FT-DOS and CP/M.
#include "image/zipcode.hpp"
#include "media/tape.hpp"
#include "ops/check.hpp"
#include "ops/edit.hpp"
#include "ops/undelete.hpp"
#include "support/old_media.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Bytes program(std::size_t size, unsigned seed = 1) {
  Bytes data{0x00, 0xC0};
  append(data, noise(size, seed));
  return data;
}

Medium inside(Medium medium, const Strings& folders) {
  for (const std::string& folder : folders) medium.enter(folder);
  return medium;
}

Medium edited(const Medium& medium, const Change& change) {
  return medium.reopened(guarded(medium, change).save());
}

TEST(Drives, HaveTheirFreeBlocksWhenBlank) {
  EXPECT_EQ(blocks_free(make("d67")), 670);
  EXPECT_EQ(blocks_free(make("d90", {{"drive", "9060"}})), 19441);
  EXPECT_EQ(blocks_free(make("d90")), 29162);
  EXPECT_EQ(blocks_free(make("d1m").at_home()), 3008);
  EXPECT_EQ(blocks_free(make("oric-mfm", {{"fs", "ftdos"}})), 1392);
}

TEST(Drives, PlaceBlocksAsTheirDosDoes) {
  const Medium hard = make("d90", {{"drive", "9060"}});
  put(hard, "a.prg", noise(1000));
  EXPECT_EQ(chain(hard, "a"), (Addresses{{77, 10}, {77, 20}, {77, 30}, {77, 8}}));

  const Medium native = make("dnp");
  put(native, "a.prg", noise(300));
  EXPECT_EQ(chain(native, "a"), (Addresses{{1, 64}, {1, 65}}));
  EXPECT_REFUSED(put(make("d67"), "a.rel", noise(10), {{"record-length", "5"}}), "relative file");
}

TEST(CmdDisks, AreNotTakenForOthersOfTheirSize) {
  EXPECT_EQ(open(make("d1m", {{"partitions", "1581"}}).save(), "a.d81").format().name, "d1m");
  EXPECT_EQ(open(make("d81", {{"tracks", "81"}}).save(), "a.d1m").format().name, "d81");
  EXPECT_EQ(open(make("dnp", {{"tracks", "3"}}).save(), "a.d64").format().name, "dnp");
}

TEST(CmdDisks, NestDirectoriesThatGrowAndComeBack) {
  Medium disk = make("d1m").at_home();
  for (const char* name : {"a", "b"})
    disk = inside(edited(disk, [&](const Medium& copy) { return make_directory(*copy.volume(), name, {}); }), {name});
  for (int i = 0; i < 9; ++i)
    disk = edited(disk, [&](const Medium& copy) {
      return put_files(*copy.volume(), {{str("{}.prg", i), noise(300, i)}}, {}, {});
    });

  const Medium root = open(disk.save());
  EXPECT_EQ(entry(inside(root, {"partition 1", "a"}), "b").blocks, 3);
  EXPECT_EQ(faults(root), Codes{});
  EXPECT_EQ(file(inside(open(converted(root.at_home(), "dnp").bytes), {"a", "b"}), "8").data, noise(300, 8));

  const Medium emptied =
      edited(root.at_home(), [](const Medium& copy) { return remove_entries(*copy.volume(), {{"a"}, {}}, true); });
  EXPECT_EQ(blocks_free(emptied), 3008);
  std::vector<LostFile> lost = find_lost(emptied, {}, false, {});
  EXPECT_TRUE(entry(edited(emptied, [&](const Medium& copy) { return restore_in_place(copy, lost); }), "a").directory);
}

TEST(CmdDisks, DoNotEnterADirectoryThatHoldsItself) {
  const Medium disk = make("dnp");
  make_directory(*disk.volume(), "a", {});
  make_directory(*inside(disk, {"a"}).volume(), "b", {});
  poke(disk, {1, 65}, 3, {1, 64});
  EXPECT_FALSE(entry(inside(disk.reopened(), {"a"}), "b").directory);
  EXPECT_TRUE(check(disk.reopened()).has(code::bad_directory));
}

TEST(CmdDisks, TakePartitionsOfEveryDrive) {
  Medium disk = make("d2m", {{"partitions", "none"}});
  for (const char* drive : {"1541", "1571", "1581", "native"})
    disk = edited(
        disk, [&](const Medium& copy) { return make_directory(*copy.volume(), drive, settings({{"drive", drive}})); });
  EXPECT_EQ(blocks_free(inside(disk, {"1571"})), 1328);
  EXPECT_EQ(blocks_free(inside(disk, {"native"})), 4 * 256 - 64);
  EXPECT_REFUSED(make_directory(*disk.volume(), "more", settings({{"drive", "1541"}})), "is full");
}

TEST(CmdDisks, TakeANewPartitionWithoutAWarning) {
  const Creation made = edit(make("d2m", {{"partitions", "none"}}), [](const Medium& copy) {
    return make_directory(*copy.volume(), "small", settings({{"drive", "1541"}}));
  });
  EXPECT_FALSE(made.outcome.findings.has(code::caution));
}

TEST(CmdDisks, KeepTheirPartitionsAtAnotherSize) {
  const Medium disk = make("d2m", {{"partitions", "1581"}});
  put(inside(disk, {"partition 2"}), "a.prg", program(900));

  const Creation larger = convert(disk, {"a.d4m", {}}, {});
  EXPECT_TRUE(larger.outcome.losses.empty());
  EXPECT_EQ(names(open(larger.bytes)), (Strings{"partition 1", "partition 2"}));
  EXPECT_EQ(blocks_free(inside(open(larger.bytes), {"partition 2"})), 3156);

  EXPECT_REFUSED(convert(disk, {"a.d1m", {}}, {}), "to convert one partition");
  const Losses losses = convert(disk, {"a.dnp", {}}, settings({{"tracks", "4"}})).outcome.losses;
  ASSERT_FALSE(losses.empty());
  EXPECT_EQ(losses[0].what, "\"partition 1\": that it is a partition; it becomes a directory");
}

TEST(CmdDisks, SayInWhichPartitionAFileIs) {
  const Medium disk = make("d1m");
  put(disk.at_home(), "a.prg", program(9));
  EXPECT_REFUSED(remove(disk, "a"), "write IMAGE/partition 1");
}

TEST(Lynx, KeepsRelativeAndEmptyFiles) {
  const Medium archive = make("lynx");
  add(archive, relative_file("rel", 200, 160));
  put(archive, "empty.seq", {});
  put(archive, "full.prg", noise(508));
  EXPECT_EQ(file(archive.reopened(), "rel").data, relative_file("rel", 200, 160).data);
  EXPECT_EQ(file(archive.reopened(), "empty").data, Bytes());

  Bytes cut = archive.save();
  cut.pop_back();
  EXPECT_EQ(faults(open(cut)), Codes{"short-file"});
  EXPECT_REFUSED(remove(open(cut), "empty"), "cut off");
}

TEST(Lynx, WithoutItsLastLengthEndsWithTheArchive) {
  Bytes archive = bytes(" 1   LYNX IX\r 1 \rA\r 2 \rP\r");
  archive.resize(254);
  append(archive, noise(300));
  EXPECT_EQ(file(open(archive), "a").data, noise(300));
}

TEST(OldArchives, NeedTheirWholeStructure) {
  EXPECT_EQ(file(open(ark_archive()), "one").data, noise(300));
  EXPECT_EQ(file(open(lbr_archive()), "two").data, bytes("xyz"));

  Bytes longer = ark_archive();
  longer.resize(longer.size() + 600);
  EXPECT_EQ(open(longer).format().name, "bin");
  EXPECT_REFUSED(names(open(bytes(std::string_view("\2\0\0\0\0\0\0\1\0P\1AXXXX", 16)))), "ARC archive");
}

TEST(Zipcode, OpensInsideADiskAndOwnsUpToAMissingPart) {
  const Medium packed = make("zipcode", {{"tracks", "40"}});
  put(packed, "game.prg", noise(5000));
  const Medium disk = make("d64");
  for (const auto& [name, part] : zipcode::parts(packed.save(), "side")) put(disk, name + ".prg", part);
  EXPECT_EQ(file(disk.inside("3!side"), "game").data, noise(5000));
  EXPECT_EQ(fact(disk.inside("1!side"), {"tracks"}).number(), 40);

  remove(disk, "2!side");
  EXPECT_TRUE(disk.inside("1!side").storage().findings().damage());
}

TEST(Sixpack, IsReadFromItsGcr) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(600));
  const Medium set = open(sixpack_third_part(disk), "3!!a");
  EXPECT_EQ(file(set, "a").data, noise(600));
  EXPECT_EQ(set.sectors().status({1, 0}), Status::absent);
}

TEST(RawTapes, HoldProgramsAndDataForEachMachine) {
  for (const char* machine : {"c64", "vic20", "plus4"}) {
    const Medium tape = make("cbm-tap", {{"machine", machine}});
    put(tape, "header.prg", program(192));
    put(tape, "text.seq", Bytes(382, 'A'));
    EXPECT_EQ(file(tape.reopened(), "header").data, program(192)) << machine;
    EXPECT_EQ(file(tape.reopened(), "text").data, Bytes(382, 'A')) << machine;
    EXPECT_EQ(faults(tape.reopened()), Codes{}) << machine;
  }
  EXPECT_REFUSED(put(make("cbm-tap"), "a.seq", Bytes(3)), "zero byte");
}

TEST(RawTapes, MendOneCopyFromTheOther) {
  const Medium tape = make("cbm-tap");
  put(tape, "a.prg", program(500));
  Bytes worn = tape.save();
  const auto drop_out = [&](std::size_t from_end) {
    const auto at = worn.end() - static_cast<std::ptrdiff_t>(from_end);
    *at = static_cast<Byte>(at[0] + at[1] + at[2]);
    worn.erase(at + 1, at + 3);
    put_le32(worn, 16, worn.size() - 20);
  };

  drop_out(15010);
  drop_out(3010);
  EXPECT_EQ(file(open(worn), "a").data, program(500));
  EXPECT_EQ(faults(open(worn)), Codes{"mended-sector"});
  drop_out(3010 + 510 * 20 + 81 - 2);
  EXPECT_TRUE(check(open(worn)).damage());
}

TEST(RawTapes, KeepAndCountWhatTheyDoNotUnderstand) {
  const Medium plain = make("cbm-tap");
  put(plain, "boot.prg", program(20));
  Bytes loader = noise(3000);
  for (Byte& pulse : loader) pulse = pulse % 2 == 0 ? 120 : 200;
  Bytes whole = plain.save();
  append(whole, loader);
  append(whole, turbo_recording("FAST", program(100)));

  const Medium tape = open(whole);
  EXPECT_EQ(file(tape, "fast").data, program(100));
  EXPECT_EQ(fact(tape, {"pulses_not_understood"}).number(), 3000);
  const Medium renamed =
      guarded(tape, [](const Medium& copy) { return rename_entry(*copy.volume(), {{"fast"}, {}}, "quick", false); });
  EXPECT_EQ(names(renamed), (Strings{"boot", "quick"}));
  EXPECT_EQ(
      ByteView(guarded(renamed, [](const Medium& copy) { return remove_entries(*copy.volume(), {{"*"}, {}}, false); })
                   .save())
          .clip(24)
          .bytes(),
      loader);  // after the header and a pause
}

TEST(RawTapes, MentionCodeInAHeader) {
  Bytes header = noise(192);
  put_bytes(header, 0, Bytes{3, 0x00, 0xC0, 0x02, 0xC0});
  Bytes whole = make("cbm-tap").save();
  for (const Bytes& block : {header, Bytes{1, 2}}) {
    for (const std::uint32_t cycles : tape::kernal_pulses(block, {{384, 528, 688}}, block == header))
      whole.push_back(cycles / 8);
  }
  const Medium tape = open(whole);
  EXPECT_TRUE(tape.volume()->read(tape.volume()->list().entries.at(0)).findings.has(code::remark));
}

TEST(RawTapes, StayTheirMachinesInACopy) {
  const Medium tape = make("cbm-tap", {{"machine", "plus4"}});
  put(tape, "a.prg", program(9));
  const auto machine = [&](const Settings& options) {
    return std::string(fact(open(convert(tape, {"b.tap", {}}, options).bytes), {"machine"}).text());
  };
  EXPECT_EQ(machine({}), "plus4");
  EXPECT_EQ(machine(settings({{"machine", "vic20"}})), "vic20");
}

TEST(RawTapes, AreWhatCommodoreFilesBecome) {
  const auto made = [](const Medium& source) { return open(convert(source, {"a.tap", {}}, {}).bytes).format().name; };
  EXPECT_EQ(made(open(program(9), "a.prg")), "cbm-tap");
  EXPECT_EQ(made(open(oric_tape("A", 0x1000, noise(9)))), "oric-tap");
  EXPECT_EQ(
      open(create_image({"a.tap", {}}, settings({{"load", "0x1000"}}), {{"a.prg", noise(9)}}, {}).bytes).format().name,
      "oric-tap");
}

TEST(FtDos, SavesBasicFromTheZeroBeforeIt) {
  const Medium disk = make("oric-mfm", {{"fs", "ftdos"}});
  put(disk, "hello.bas", bytes("10 END"), {{"as", "basic"}});
  EXPECT_EQ(entry(disk, "HELLO.BAS").load, 0x500);
  EXPECT_EQ(view(disk, "HELLO.BAS", {{"as", "basic"}}), "   10 END\n");
}

TEST(FtDos, BringsADeletedFileBackByName) {
  const Medium disk = make("oric-raw", {{"fs", "ftdos"}});
  put(disk, "big.bin", noise(40000), {{"load", "0x1000"}});
  remove(disk, "BIG.BIN");
  std::vector<LostFile> lost = find_lost(disk, {}, true, {});
  ASSERT_EQ(lost.size(), 1U);

  const Medium restored = guarded(disk, [&](const Medium& copy) { return restore_in_place(copy, lost); });
  EXPECT_EQ(file(restored, "BIG.BIN").data, noise(40000));
  EXPECT_EQ(faults(restored), Codes{});
}

TEST(FtDos, AnEntryThatPointsAtAnotherFilesDataSharesNothing) {
  const Medium disk = make("oric-raw", {{"fs", "ftdos"}});
  for (const char* name : {"a.bin", "b.bin"}) put(disk, name, Bytes(256, 0xFF), {{"load", "0x1000"}});
  const Entry strayed = entry(disk, "A.BIN");
  const Address data = disk.volume()->map()->where([](const SectorMap::Cell& cell) { return cell.owned(); }).at(3);
  ASSERT_EQ(disk.sectors().read(data).bytes(), Bytes(256, 0xFF));
  poke(disk, strayed.page, strayed.slot, {static_cast<Byte>(data.track), static_cast<Byte>(data.sector)});

  EXPECT_FALSE(check(disk.reopened()).has(code::cross_link));
  EXPECT_TRUE(check(disk.reopened()).has(code::bad_directory));
}

TEST(Cpm, IsReadAndNeverHarmed) {
  const Medium disk = open(cpm_disk());
  EXPECT_REFUSED(put(disk, "a.prg", noise(10)), "is full");
  EXPECT_REFUSED(
      guarded(disk, [](const Medium& copy) { return change_settings(copy, {}, settings({{"label", "x"}})); }),
      "hide the disk's cpm volume");

  const Medium volume = Medium::open(disk.save(), {.options = settings({{"fs", "cpm"}})});
  EXPECT_EQ(names(volume), (Strings{"READ.ME", "3"}));
  EXPECT_EQ(view(volume, "READ.ME", {{"as", "text"}}), "Hello\n");
  EXPECT_EQ(file(inside(volume, {"3"}), "A").data.size(), 1152U);
  EXPECT_REFUSED(remove(volume, "READ.ME"), "CP/M");
}

}  // namespace
}  // namespace shoebox::test
