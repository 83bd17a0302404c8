// GEOS, partitions, T64 and PC64, and what copying between them keeps.
#include "archive/pc64.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Strings host_names(const Medium& medium, HostForm form = HostForm::natural) {
  Strings paths;
  for (const HostFile& each : extract(medium, {}, form).files) paths.push_back(each.path);
  return paths;
}

Medium inside(Medium medium, const std::string& folder) {
  medium.enter(folder);
  return medium;
}

Medium two_file_tape() {
  const Medium tape = make("t64");
  put(tape, "one.prg", noise(100), {{"load", "0x801"}});
  put(tape, "two.prg", noise(50, 2), {{"load", "0xC000"}});
  return tape.reopened();
}

TEST(Relative, TooLargeForTheDriveIsRefusedWithTheLimit) {
  EXPECT_REFUSED(add(make("d80"), relative_file("r", 254, 721)), "at most 720 data blocks");
  const Medium disk = make("d82");
  add(disk, relative_file("r", 254, 721));
  EXPECT_TRUE(check(disk).empty());
}

TEST(Relative, GivesOneRecord) {
  const Medium disk = make("d64");
  put(disk, "r.rel", bytes("ONE..TWO..THREE"), {{"record-length", "5"}});
  EXPECT_EQ(view(disk, "r", {{"record", "2"}}), "TWO..");
  EXPECT_REFUSED(view(disk, "r", {{"record", "4"}}), "records 1 to 3");
}

TEST(Geos, IsListedAndFreedWhole) {
  const Medium disk = make("d64");
  add(disk, geos_file("Paint", true));
  const Value geos = *entry(disk, "Paint").details.find("geos");
  const auto text = [&](const char* key) { return geos.find(key)->text(); };
  EXPECT_EQ((Strings{text("type"), text("class"), text("author"), text("date")}),
            (Strings{"application", "Paint V1.0", "Shoebox", "1988-07-04 13:05"}));
  EXPECT_EQ(entry(disk, "Paint").blocks, 7);
  remove(disk, "Paint");
  EXPECT_EQ(blocks_free(disk), 664);
}

TEST(Geos, CvtHasItsRecordsInBlocksAndIsReadInBothForms) {
  const Medium disk = make("d64");
  add(disk, geos_file("Paint", true));
  Bytes cvt = extract(disk, {}, HostForm::natural).files.at(0).data;
  EXPECT_EQ(ByteView(cvt).sub(508, 10).bytes(), (Bytes{3, 93, 0, 0xFF, 1, 0xFF, 1, 2, 0, 0}));
  EXPECT_EQ(cvt.size(), 762 + 4 * 254 + 1U);
  put_bytes(cvt, 1, Bytes{17, 3});  // c1541 keeps the addresses, and has another signature
  put_bytes(cvt, 30, bytes("SEQ"));
  const Medium other = make("d81");
  put(other, "any name.prg", cvt);
  EXPECT_EQ(commodore_of(file(other, "Paint")).geos, commodore_of(geos_file("Paint", true)).geos);
}

TEST(Geos, ARecordTooLongForCvtComesOutAndGoesBackWhole) {
  File large = geos_file("Large", true);
  commodore_in(large).geos.value().records[0].data = noise(std::size_t{256} * 254);
  const Medium disk = make("d64");
  add(disk, large);
  const Bytes cvt = extract(disk, {}, HostForm::natural).files.at(0).data;
  EXPECT_FALSE(mentions(std::string(ByteView(cvt).sub(0, 254).chars()), "formatted GEOS file"));
  const Medium other = make("d81");
  put(other, "large.cvt", cvt);
  EXPECT_EQ(commodore_of(file(other, "Large")).geos, commodore_of(large).geos);
}

TEST(Geos, RecordsAreGivenFromOneAndCounted) {
  const Medium disk = make("d64");
  add(disk, geos_file("Paint", true));
  EXPECT_EQ(bytes(view(disk, "Paint", {{"record", "3"}})), noise(254, 3));
  EXPECT_REFUSED(view(disk, "Paint", {{"record", "2"}}), "has records 1, 3, 4");
  const Directory listed = read_directory(disk, list_matching(disk, {}), nullptr);
  EXPECT_EQ(listed.files.at(0).entry.details.find("records_size")->number(), 855);
}

TEST(Geos, TheBorderBlockIsRespected) {
  const Medium disk = make("d64");
  poke(disk, {18, 0}, 0xAB, bytes("\x11\x01GEOS format V1.0"));
  poke(disk, {17, 1}, 0, {0, 0xFF});
  EXPECT_REFUSED(put(disk, "a.prg", noise(1), {{"at", "17/1"}}), "not free");
}

TEST(Geos, AFileOnTheBorderIsAFile) {
  const Medium disk = make("d64");
  put(disk, "a.prg", noise(300));
  poke(disk, {18, 0}, 0xAB, bytes("\x13\x01GEOS format V1.0"));
  poke(disk, {19, 1}, 0, disk.sectors().read({18, 1}).bytes());
  poke(disk, {18, 1}, 2, Bytes(30));
  EXPECT_EQ(extract(disk, {}, HostForm::natural).files.at(0).data, noise(300));
  EXPECT_EQ(names(open(converted(disk, "d81").bytes)), Strings{"a"});
  const Medium fuller =
      guarded(disk, [](const Medium& copy) { return put_files(*copy.volume(), {{"b.prg", noise(9)}}, {}, {}); });
  EXPECT_EQ(names(fuller), (Strings{"b", "a"}));
  EXPECT_EQ(names(guarded(fuller, [](const Medium& copy) { return remove_entries(*copy.volume(), {{"a"}}, false); })),
            Strings{"b"});
}

TEST(Partitions, NestAndKeepTheirFilesInside) {
  const Medium disk = make("d81");
  make_directory(*disk.volume(), "outer", settings({{"blocks", "400"}}));
  const Medium outer = inside(disk, "outer");
  make_directory(*outer.volume(), "inner", {});
  put(inside(outer, "inner"), "a.prg", noise(300));
  EXPECT_EQ(chain(inside(outer, "inner"), "a"), (Addresses{{9, 0}, {9, 1}}));
  EXPECT_EQ(blocks_free(outer), 240);
  EXPECT_EQ(host_names(disk), Strings{"outer/inner/a.prg"});
  EXPECT_TRUE(check(disk).empty());
  const Medium copy = make("d81");
  EXPECT_TRUE(copy_between(disk, {}, copy, {}).losses.empty());
  EXPECT_EQ(host_names(copy), host_names(disk));
  EXPECT_TRUE(mentions(lost_in(disk, "d64"), "cannot hold this directory"));
  EXPECT_REFUSED(remove(disk, "outer"), "holds 1 file");
  remove_entries(*disk.volume(), {{"outer"}, {}}, true);
  EXPECT_EQ(blocks_free(disk), 3160);
}

TEST(Partitions, PlainOnesAreRunsOfSectors) {
  const Medium disk = make("d81");
  put(disk, "raw.cbm", noise(2560), {{"at", "5/35"}});
  EXPECT_EQ(disk.sectors().read({6, 0}).bytes(), ByteView(noise(2560)).sub(1280, 256).bytes());
  EXPECT_EQ(file(disk, "raw").data, noise(2560));
  EXPECT_REFUSED(put(disk, "x.cbm", noise(2560), {{"at", "39/35"}}), "cross the directory track");
  EXPECT_REFUSED(make_directory(*disk.volume(), "d", settings({{"blocks", "130"}})), "120 or 160");
}

TEST(T64, ReadsWrongCountsAndAddresses) {
  Bytes image = two_file_tape().save();
  put_le16(image, 36, 0);
  put_le16(image, 64 + 4, 0xC3C6);
  put_le16(image, 96 + 4, 0xC3C6);
  const Medium tape = open(image);
  EXPECT_EQ(file(tape, "one").data, file(two_file_tape(), "one").data);
  EXPECT_EQ(file(tape, "two").data.size(), 52U);
  EXPECT_EQ(faults(tape), (Codes{"end-address", "used-count"}));
  EXPECT_EQ(plan_repair(tape, false).bytes, two_file_tape().save());
}

TEST(T64, KeepsDataThatAnEndAddressLeavesOut) {
  Bytes image = two_file_tape().save();
  put_le16(image, 64 + 4, 0x801 + 60);
  const Medium tape = open(image);
  rename_entry(*tape.volume(), {{"two"}, {}}, "2", false);
  EXPECT_EQ(tape.save().size(), image.size());
  EXPECT_TRUE(mentions(lost_in(tape, "d64"), "40 bytes outside any file"));
}

TEST(T64, AnEditKeepsTheEvidenceThatAFileIsCutOff) {
  Bytes image = two_file_tape().save();
  image.resize(image.size() - 9);
  const Medium tape = open(image);
  set(tape, "", {{"label", "x"}});
  EXPECT_EQ(faults(tape), (Codes{"end-address", "short-file"}));
  EXPECT_REFUSED(set(tape, "one", {{"load", "0xFFF0"}}), "from 0 to 65436");
}

TEST(Geos, ACvtIsRenamedInAscii) {
  const Medium cvt = open(extract(well_used("d64"), {{"Clock"}, {}}, HostForm::natural).files.at(0).data);
  rename_entry(*cvt.volume(), {{"Clock"}, {}}, "Watch", false);
  EXPECT_EQ(entry(cvt, "*").name.bytes, bytes("Watch"));
}

TEST(Conversion, CarriesADisksSettingsOrOwnsUp) {
  const Medium disk = make("d81");
  set(disk, "", {{"geos", "true"}, {"autoboot", "true"}});
  const Creation smaller = converted(disk, "d64");
  EXPECT_EQ(all_of(smaller.outcome.losses), "the disk's setting autoboot=true\n");
  EXPECT_EQ(fact(open(smaller.bytes), {"geos"}).number(), 1);
  EXPECT_TRUE(check(open(smaller.bytes)).empty());
  const Medium oric = make("oric-raw", {{"init", "GO"}});
  EXPECT_EQ(fact(open(converted(oric, "oric-raw", {{"tracks", "80"}}).bytes), {"init"}).text(), "GO");
}

TEST(Pc64, ShortensNamesAsPc64Does) {
  const auto shortened = [](std::string_view name) { return pc64::short_name({bytes(name)}); };
  EXPECT_EQ(shortened("CIA1TB123.ASM"), "c1tb123s");
  EXPECT_EQ(shortened("P.TEST ENVELOPES"), "ptstnvlp");
  EXPECT_EQ(shortened("..."), "_");
  const Medium disk = make("d64");
  for (const char* name : {"a b.prg", "a-b.prg", "a b .seq"}) put(disk, name, noise(3));
  EXPECT_EQ(host_names(disk, HostForm::p00), (Strings{"a_b.p00", "a_b.p01", "a_b_.s00"}));
}

TEST(Extraction, IsUndoneByPut) {
  const Medium disk = well_used("d64");
  put(disk, "f1.prg", noise(5), {}, {.duplicate = true});
  put(disk, "x.prg", noise(6), {{"name", ""}});
  put(disk, "wrapped.prg", extract(disk, {{"Clock"}, {}}, HostForm::natural).files.at(0).data, {}, {.raw = true});
  remove(disk, "art");
  const Medium again = make("d64");
  put_files(*again.volume(), extract(disk, {}, HostForm::natural).files, {}, {});
  EXPECT_EQ(compare(disk, again, false).size(), 0U);
}

TEST(Conversion, ListsWhatItCannotCarry) {
  const Medium disk = well_used("d64");
  poke(disk, {18, 0}, 4, {20, 0xFE});
  poke(disk, {1, 0}, 0, noise(256));
  const std::string losses = lost_in(disk, "t64");
  for (const char* part : {"a REL file", "VLIR", "GEOS info block", "directory art", "outside any file (1 block"})
    EXPECT_TRUE(mentions(losses, part));
  const Medium large = make("d81");
  put(large, "big.prg", noise(200000));
  put(large, "small.prg", noise(20));
  const Creation smaller = converted(large, "d64");
  EXPECT_TRUE(mentions(all_of(smaller.outcome.losses), "needs 788 blocks"));
  EXPECT_EQ(names(open(smaller.bytes)), Strings{"small"});
}

TEST(Conversion, KeepsLabelAndArtBetweenDrives) {
  const Medium disk = well_used("d64", {{"label", "mine"}, {"id", "xy"}});
  set(disk, "art", {{"blocks", "1541"}, {"index", "1"}});
  const Creation result = converted(disk, "d82");
  EXPECT_TRUE(result.outcome.losses.empty());
  EXPECT_EQ(compare(disk, open(result.bytes), true).size(), 0U);
  EXPECT_EQ(fact(open(result.bytes), {"id"}).text(), "xy");
}

}  // namespace
}  // namespace shoebox::test
