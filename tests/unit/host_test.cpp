// Writes that fail at each step, and the public API.
#include <csignal>
#include <cstdio>
#include <cstdlib>
#ifdef _WIN32
#include <future>

#include "host/windows/calls.hpp"
#include "text/unicode.hpp"
#endif

#include "host/edit_session.hpp"
#include "host/output_folder.hpp"
#include "shoebox/shoebox.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

class InAFolder : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_FALSE(host::sys::make_folder(folder_));
    host::write_new_file(path(), make("d64").save(), host::Overwriting(false));
  }
  void TearDown() override {
    for (const std::string& name : host::folder_names(folder_))
      EXPECT_FALSE(host::sys::remove(host::joined(folder_, name)));
    EXPECT_FALSE(host::sys::remove(folder_));
  }
  std::string path() const { return folder_ + "/a.d64"; }

  std::string folder_ = host::unique_companion(host::sys::with_slashes(testing::TempDir()) + "test");
};

class AtEachStep : public InAFolder, public testing::WithParamInterface<host::WriteStep> {
 protected:
  void write_until(const std::function<void()>& mishap) const {
    host::LockedFile(path()).replace(noise(1000), [&](host::WriteStep step) {
      if (step == GetParam()) mishap();
    });
  }
};
INSTANTIATE_TEST_SUITE_P(Writes, AtEachStep,
                         testing::Values(host::WriteStep::create, host::WriteStep::write, host::WriteStep::flush,
                                         host::WriteStep::rename));

TEST_P(AtEachStep, AFailureLeavesOnlyTheOldImage) {
  EXPECT_REFUSED(write_until([] { fail("no space"); }), "no space");
  EXPECT_EQ(host::read_file(path()), make("d64").save());
  EXPECT_EQ(host::folder_names(folder_), Strings{"a.d64"});
}

// A child of a Windows test starts afresh, in a folder of its own.
#ifndef _WIN32
TEST_P(AtEachStep, AKillLeavesTheOldImageAndBlocksNothing) {
  ASSERT_EXIT(write_until([] { static_cast<void>(std::raise(SIGKILL)); }), testing::KilledBySignal(SIGKILL), "");
  EXPECT_EQ(host::read_file(path()), make("d64").save());
  Image::edit(path(), [](Image& image) { image.put("a.prg", noise(9)); });
  EXPECT_EQ(Image::open(path()).read("a").bytes, noise(9));
  EXPECT_EQ(host::folder_names(folder_), Strings{"a.d64"});
}

#else
TEST_F(InAFolder, AnImageThatAnEmulatorHoldsOpenIsNamedAsThatAndStays) {
  const auto put = [&] { Image::edit(path(), [](Image& image) { image.put("a.prg", noise(9)); }); };
  std::FILE* const held = std::fopen(path().c_str(), "r+b");
  ASSERT_NE(held, nullptr);
  EXPECT_REFUSED(put(), "such as an emulator, has it open");
  EXPECT_EQ(host::read_file(path()), make("d64").save());
  EXPECT_EQ(host::folder_names(folder_), Strings{"a.d64"});

  ASSERT_EQ(std::fclose(held), 0);
  put();
  EXPECT_EQ(Image::open(path()).read("a").bytes, noise(9));
}

TEST_F(InAFolder, WhatAnEmulatorSavesWhileAnEditWaitsForItStays) {
  std::FILE* const held = std::fopen(path().c_str(), "r+b");
  ASSERT_NE(held, nullptr);
  std::future<void> emulator;
  const auto save_and_detach = [held] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    EXPECT_GE(std::fputs("saved", held), 0);
    EXPECT_EQ(std::fclose(held), 0);
  };
  const auto at_step = [&](host::WriteStep step) {
    if (step == host::WriteStep::rename) emulator = std::async(std::launch::async, save_and_detach);
  };

  EXPECT_REFUSED(host::LockedFile(path()).replace(noise(1000), at_step), "changed the file meanwhile");
  emulator.get();
  EXPECT_TRUE(ByteView(host::read_file(path())).has(0, "saved"));
}

TEST_F(InAFolder, NoFileIsReplacedThroughItsShortName) {
  const std::string first = folder_ + "/loader v2.prg";
  host::write_new_file(first, noise(9), host::Overwriting(false));
  const std::wstring wide = host::sys::wide_path(first);
  const std::string shortened = from_wide(
      host::sys::sized_answer([&](wchar_t* text, DWORD size) { return GetShortPathNameW(wide.c_str(), text, size); }));
  std::string alias = shortened.substr(shortened.rfind('\\') + 1);
  ASSERT_NE(alias.find('~'), std::string::npos) << alias;

  host::OutputFolder output(folder_, true);
  output.add({.files = {{alias, noise(5)}}});
  output.commit();
  EXPECT_EQ(host::read_file(first), noise(9));
  EXPECT_EQ(host::read_file(folder_ + "/" + alias.insert(alias.rfind('~') + 1, "0")), noise(5));
}

TEST(WindowsPaths, KeepTheirRoots) {
  const auto root = [](const std::string& typed) { return host::parts_of(host::sys::with_slashes(typed)).root; };
  EXPECT_EQ(root(R"(C:\games\a.d64)"), "C:/");
  EXPECT_EQ(root(R"(\\?\C:\games)"), "C:/");
  EXPECT_EQ(root(R"(\\server\share\games)"), "//server/share/");
  EXPECT_EQ(root(R"(\\?\UNC\server\share\games)"), "//server/share/");
  EXPECT_EQ(root(R"(games\a.d64)"), "");
  EXPECT_EQ(host::sys::native_path("//server/share/a.d64"), R"(\\?\UNC\server\share\a.d64)");
  EXPECT_EQ(host::joined("//server/share", "a.d64"), "//server/share/a.d64");
  EXPECT_EQ(host::sys::native_path("C:/vol. 1././a "), R"(\\?\C:\vol. 1.\a )");
  EXPECT_EQ(host::sys::native_path("C:/x/../aux.d64"), R"(\\?\C:\aux.d64)");
}
#endif

TEST_F(InAFolder, BackupsNeverOverwriteEachOther) {
  host::EditSession(path()).commit_with_backup(make("d71").save());
  host::EditSession(path()).commit_with_backup(make("d81").save());
  EXPECT_EQ(host::folder_names(folder_), (Strings{"a.d64", "a.d64.2.bak", "a.d64.bak"}));
  EXPECT_EQ(host::read_file(path() + ".bak"), make("d64").save());
}

TEST_F(InAFolder, TheApiSavesOnlyWhereItMay) {
  const Image image = Image::create("t64", {{"label", "tape"}});
  EXPECT_REFUSED(image.save(path()), "exists already");
  image.save(path(), {{"force", "true"}});
  EXPECT_EQ(Image::open(path()).list().label, "tape");
}

TEST(Api, AFailedCallChangesNothing) {
  Image image = Image::create("d64");
  image.put("a.prg", noise(9));
  const Image before = image;
  EXPECT_REFUSED(image.put("a.prg", noise(200000), {{"replace", "true"}}), "the disk is full");
  EXPECT_REFUSED(image.put("b.prg", noise(9), {{"colour", "red"}}), "colour does not apply");
  EXPECT_EQ(image.bytes(), before.bytes());
  image.rename("a", "b");
  image.set("b", {{"locked", "true"}});
  EXPECT_EQ(before.list().entries.at(0).name, "a");
  EXPECT_TRUE(image.list().entries.at(0).locked);
}

TEST(Api, ConvertsChecksAndRepairs) {
  const Medium disk = well_used("d64");
  poke(disk, {18, 0}, 4, {3});
  Image image = Image::from_bytes(disk.save());
  EXPECT_EQ(image.check().back().code, "free-count");
  image.repair();
  EXPECT_EQ(image.bytes(), well_used("d64").save());
  EXPECT_REFUSED(image.convert("t64"), "a REL file");
  EXPECT_EQ(Image::from_bytes(image.convert("t64", {{"allow-loss", "true"}}).bytes).read(1).bytes, noise(100, 0));
}

}  // namespace
}  // namespace shoebox::test
