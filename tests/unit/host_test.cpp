// Writes that fail at each step, and the public API.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "host/edit_session.hpp"
#include "shoebox/shoebox.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

class InAFolder : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    host::write_new_file(path(), make("d64").save(), host::Overwriting(false));
  }
  void TearDown() override {
    for (const std::string& name : host::folder_names(folder_)) unlink(host::joined(folder_, name).c_str());
    rmdir(folder_.c_str());
  }
  std::string path() const { return folder_ + "/a.d64"; }

  std::string folder_ = testing::TempDir() + "shoebox-XXXXXX";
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

TEST_P(AtEachStep, AKillLeavesTheOldImageAndBlocksNothing) {
  const pid_t child = fork();
  if (child == 0) {
    write_until([] { static_cast<void>(std::raise(SIGKILL)); });
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  ASSERT_TRUE(WIFSIGNALED(status));
  EXPECT_EQ(host::read_file(path()), make("d64").save());
  Image::edit(path(), [](Image& image) { image.put("a.prg", noise(9)); });
  EXPECT_EQ(Image::open(path()).read("a").bytes, noise(9));
  EXPECT_EQ(host::folder_names(folder_), Strings{"a.d64"});
}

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
