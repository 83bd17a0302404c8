// The guard, and the rule that it keeps: an edit changes and frees nothing that it is not about.
#include "ops/undelete.hpp"
#include "support/property.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

Medium disk_with_loader(const std::string& format = "d64") {
  const Medium disk = make(format);
  put(disk, "a.prg", noise(600));
  put(disk, "b.prg", noise(600, 2));
  poke(disk, {1, 0}, 0, noise(256));
  mark_used(disk, {1, 0});
  return disk.reopened();
}

std::string verdict(const Medium& medium, const std::function<void(const Medium&)>& rogue) {
  return refusal([&] {
    edit(medium, [&](const Medium& copy) {
      rogue(copy);
      return Outcome();
    });
  });
}

TEST(Guard, RefusesWhatAnEditWasNotAbout) {
  const Medium disk = disk_with_loader();
  EXPECT_TRUE(mentions(verdict(disk, [](const Medium& m) { poke(m, {1, 0}, 0, {0, 0xFF}); }),
                       "change block 1/0, which no file owns"));
  EXPECT_TRUE(mentions(verdict(disk, [](const Medium& m) { poke(m, {18, 0}, 4, {21, 0xFF}); }), "free block 1/0"));
  EXPECT_TRUE(
      mentions(verdict(disk, [](const Medium& m) { poke(m, chain(m, "b").back(), 255, {1}); }), "belongs to \"b\""));
  EXPECT_TRUE(mentions(verdict(disk, [](const Medium& m) { poke(m, {18, 0}, 4 * 17, {21, 0xFF, 0xFF, 0x1F}); }),
                       "still in use"));
  EXPECT_TRUE(mentions(verdict(disk, [](const Medium& m) { set(m, "b", {{"locked", "true"}}); }), "change \"b\""));
  EXPECT_TRUE(
      mentions(verdict(make("d64", {{"tracks", "40"}}), [](const Medium& m) { poke(m, {36, 0}, 9, {9}); }), "36/0"));
  EXPECT_EQ(verdict(disk, [](const Medium& m) { put(m, "c.prg", noise(9)); }), "");
}

TEST(Guard, LooksIntoSubDirectories) {
  Medium disk = make("d81");
  make_directory(*disk.volume(), "sub", {});
  poke(disk, {2, 0}, 0, noise(256));
  poke(disk, {1, 1}, 16 + 6, {39, 0xFE});
  EXPECT_TRUE(mentions(verdict(disk, [](const Medium& m) { poke(m, {2, 0}, 0, {1}); }), "2/0, which no file owns"));
  EXPECT_TRUE(mentions(lost_in(disk, "d82"), "1 block, at 2/0"));
}

TEST(Guard, RefusesChangesBetweenSectorsAndFiles) {
  Outcome outcome;
  const Medium g64 = disk_with_loader("g64");
  Bytes track = track_of(g64.save(), 2);
  track.back() = 0x52;
  Bytes changed = g64.save();
  put_bytes(changed, ByteView(changed).le32(12 + 4 * 2) + 2, track);
  EXPECT_REFUSED(guard(g64, changed, outcome), "change track 2");

  const Bytes bare = oric_tape("A", 0x1000, noise(20));
  Bytes tape = bare;
  append(tape, bytes("a block without a header"));
  EXPECT_REFUSED(guard(open(tape), bare, outcome), "bytes outside any file");
}

TEST(Guard, WarnsBeforeUnexplainedDataIsOverwritten) {
  const Medium disk = make("d64");
  poke(disk, {17, 0}, 0, bytes("\xA9\x37 is no link"));
  EXPECT_TRUE(check(disk).has(code::unmarked_data));
  EXPECT_TRUE(converted(disk, "d81").outcome.findings.has(code::caution));

  Findings findings;
  const auto add_file = [](const Medium& m) {
    return put_files(*m.volume(), {{"a.prg", noise(900)}}, {}, {.replace = true});
  };
  const Medium once = guarded(disk, add_file, &findings);
  EXPECT_TRUE(mentions(findings.begin()->message, "overwrites data in free space (1 block, at 17/0)"));
  remove(once, "a");
  guarded(once, add_file, &findings);
  EXPECT_TRUE(findings.empty());
}

/// An image, and what the test knows to be in it without asking the library.
struct Scene {
  Medium medium;
  std::map<Address, Sector> planted;  // loaders' sectors, and bad ones
  std::vector<Bytes> sentinels;       // stretches of the host file
};

void plant(Scene& scene, Address at, Random& random) {
  poke(scene.medium, at, 0, noise(256, random()));
  scene.planted[at] = scene.medium.sectors().sector(at);
}

void add_odd_files(const Medium& medium, Random& random) {
  for (const char* name : {"%2A", "a%3F", "ab", "go%A0,8,1", "%01%FF", "key=value"})
    put(medium, "x.prg", noise(2 + pick(random, 900), random()), {{"name", name}});
}

void redirect(const Medium& disk, const std::string& name, Address start) {
  const Entry art = entry(disk, name);
  poke(disk, art.page, art.slot + 3, {static_cast<Byte>(start.track), static_cast<Byte>(start.sector)});
}

Scene commodore_scene(const std::string& format, Random& random) {
  Scene scene{make("d64", {{"tracks", "40"}})};
  const Medium& disk = scene.medium;
  put(disk, "stale.prg", noise(900));
  add_odd_files(disk, random);
  for (const char* name : {"%2A%2A%2A%2A", "----", "----"}) put(disk, "", {}, {{"type", "del"}, {"name", name}});

  // A loader lies where a scratched file was, and art points into it.
  const Addresses old = chain(disk, "stale");
  remove(disk, "stale");
  for (const Address at :
       {old[pick(random, 2)], Address{16, 0}, Address{16, 10}, Address{18, 7}, Address{18, 10}, Address{35, 3}}) {
    plant(scene, at, random);
    mark_used(disk, at);
  }
  redirect(disk, "%2A%2A%2A%2A", {16, 0});
  redirect(disk, "----", {18, 1});
  plant(scene, {38, 5}, random);

  plant(scene, {15, 0}, random);  // free, but bad
  Bytes file = disk.save();
  file.resize(768 * 257, 1);
  file[768 * 256 + 14 * 21] = 5;
  file = converted(open(file), format).bytes;
  if (format == "g64") file = with_track(file, 5, scene.sentinels.emplace_back(noise(7000, random())));
  if (format != "d64") append(file, scene.sentinels.emplace_back(noise(40, random())));
  scene.medium = open(file);
  return scene;
}

Scene oric_scene(const std::string& format, const std::string& system, Random& random) {
  Scene scene{make(format, {{"fs", system}, {"sides", "1"}, {"tracks", "21"}})};
  const Medium& disk = scene.medium;
  const Options load{{"load", "0x1000"}};
  for (int i = 0; i < 15; ++i) put(disk, str("F{}.BIN", i), noise(1 + pick(random, 700), random()), load);

  // A loader's sectors are those of a file whose entry is gone.
  const Entry last = entry(disk, "F14.BIN");
  const Addresses blocks = disk.volume()->blocks_of(last);
  poke(disk, last.page, last.slot, Bytes(16));
  for (const Address at : blocks) plant(scene, at, random);
  Bytes file = disk.save();
  append(file, scene.sentinels.emplace_back(noise(40, random())));
  scene.medium = open(file);
  return scene;
}

Scene tape_scene(const std::string& format, Random& random) {
  Scene scene{make("t64")};
  Bytes file;
  for (const char* name : {"*", "A?", "AB", "AB", "LAST"}) {
    Bytes& gap = scene.sentinels.emplace_back(noise(30 + pick(random, 300), random()));
    std::erase(gap, 0x16);
    Bytes data = noise(2 + pick(random, 300), random());
    append(file, oric_tape(name, 0x1000, data));
    append(file, gap);

    append(data, gap);
    put(scene.medium, "x.prg", data, {{"name", name}}, {.duplicate = true});
  }
  if (format == "t64") {
    file = scene.medium.save();
    for (std::size_t i = 0; i < scene.sentinels.size(); ++i)
      put_le16(file, 68 + 32 * i, ByteView(file).le16(68 + 32 * i) - scene.sentinels[i].size());
  }
  scene.medium = open(file);
  return scene;
}

using Files = std::multiset<std::pair<Bytes, Bytes>>;

Files files_but(const Medium& medium, const std::optional<Name>& subject) {
  Files files;
  for (const Entry& each : medium.volume()->list().entries) {
    if (!subject || each.name.bytes != subject->bytes)
      files.emplace(each.name.bytes, each.type == FileType::del ? Bytes() : medium.volume()->read(each).file.data);
  }
  return files;
}

std::string harm_done(const Scene& scene, const Medium& after, const std::optional<Name>& subject) {
  const Files were = files_but(scene.medium, subject);
  const Files are = files_but(after, {});
  if (!std::includes(are.begin(), are.end(), were.begin(), were.end())) return "another file changed";
  for (const auto& [at, sector] : scene.planted) {
    if (after.sectors().sector(at) != sector || after.sectors().status(at) != scene.medium.sectors().status(at))
      return at.text() + " changed";
  }
  const Bytes file = after.save();
  for (const Bytes& sentinel : scene.sentinels) {
    if (std::search(file.begin(), file.end(), sentinel.begin(), sentinel.end()) == file.end())
      return "stray bytes are gone";
  }
  return "";
}

/// A random edit of the entry, by the name that a listing gives it.
Medium random_edit(const Medium& medium, const Entry& victim, Random& random) {
  const Choice choice{{victim.name.text()}, {}};
  const std::string name = str("N{}.BIN", pick(random, 1000));
  const Bytes data = noise(2 + pick(random, 9000), random());
  const std::size_t action = pick(random, 7);
  if (action == 6) return medium.reopened(plan_repair(medium, false).bytes);
  return guarded(medium, [&](const Medium& copy) {
    Volume& volume = *copy.volume();
    const Settings options = settings({{"load", "0x1000"}, {"name", action == 0 ? name : victim.name.text()}});
    if (action <= 1) return put_files(volume, {{"x.prg", data}}, options, {.replace = true});
    if (action == 2) return remove_entries(volume, choice, true);
    if (action == 3) return rename_entry(volume, choice, name, false);
    if (action == 4)
      return change_settings(copy, choice,
                             Settings().add(copy.disk() ? "locked" : "load", copy.disk() ? "false" : "0x2000"));
    std::vector<LostFile> lost = find_lost(copy, {}, true, {});
    return restore_in_place(copy, lost);
  });
}

class EachScene : public testing::TestWithParam<std::string> {
 protected:
  static Scene scene(Random& random) {
    const Strings words = split(GetParam(), '_');
    if (words[0] == "tape") return tape_scene(words[1], random);
    return words.size() == 2 ? oric_scene("oric-" + words[1], words[0], random) : commodore_scene(words[0], random);
  }
};
INSTANTIATE_TEST_SUITE_P(Guard, EachScene,
                         testing::Values("d64", "x64", "g64", "p64", "sedoric_mfm", "sedoric_raw", "oricdos_mfm",
                                         "tape_t64", "tape_oric"),
                         [](const auto& row) { return row.param; });

TEST_P(EachScene, KeepsAllThatAnEditIsNotAbout) {
  int done = 0;
  EXPECT_TRUE(holds(GetParam() == "p64" ? 1 : 4, [&](Random& random) -> std::string {
    Scene now = scene(random);
    for (int step = 0; step < (GetParam() == "p64" ? 8 : 20); ++step) {
      const std::vector<Entry> entries = now.medium.volume()->list().entries;
      if (entries.empty()) break;
      const Entry& victim = entries.at(pick(random, entries.size()));
      Medium after = now.medium;
      const std::string refused = refusal([&] { after = random_edit(now.medium, victim, random); });
      if (mentions(refused, "would also") || mentions(refused, "repair would"))
        return "the guard had to step in: " + refused;
      if (const std::string harm = harm_done(now, after, victim.name); !harm.empty())
        return str("step {}: {}", step, harm);
      done += refused.empty() ? 1 : 0;
      now.medium = after;
    }

    // Filling the disk without the guard shows whether anything was freed.
    const Medium full = now.medium.reopened();
    for (std::size_t size = 32000, count = 0; size > 100 && full.disk();) {
      if (!refusal([&] { put(full, str("Z{}.BIN", count++), noise(size), {{"load", "0"}}); }).empty()) size /= 2;
    }
    return harm_done(now, full, {});
  }));
  EXPECT_GE(done, 4);
}

}  // namespace
}  // namespace shoebox::test
