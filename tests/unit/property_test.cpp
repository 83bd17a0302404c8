// Properties of random images and edits.

#include "support/property.hpp"
#include "media/gcr.hpp"
#include "media/range_coder.hpp"
#include "support/exercise.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

struct Kind {
  std::string format;
  Options options;
};

class EachFileSystem : public testing::TestWithParam<Kind> {};
INSTANTIATE_TEST_SUITE_P(Properties, EachFileSystem,
                         testing::Values(Kind{"d64", {}}, Kind{"d71", {}}, Kind{"d81", {}}, Kind{"d80", {}},
                                         Kind{"d82", {}}, Kind{"d67", {}}, Kind{"dnp", {{"tracks", "4"}}},
                                         Kind{"oric-raw", {{"fs", "ftdos"}}}, Kind{"oric-raw", {{"fs", "sedoric"}}},
                                         Kind{"oric-raw", {{"fs", "oricdos"}}}),
                         [](const auto& row) {
                           return row.param.options.contains("fs") ? row.param.options.at("fs") : row.param.format;
                         });

/// Those whose repair is another's, or that have none.
class EachOtherVolume : public testing::TestWithParam<Kind> {};
INSTANTIATE_TEST_SUITE_P(Properties, EachOtherVolume,
                         testing::Values(Kind{"d90", {{"drive", "9060"}}}, Kind{"d1m", {}},
                                         Kind{"d2m", {{"partitions", "1581"}}}, Kind{"d4m", {}}, Kind{"zipcode", {}},
                                         Kind{"lynx", {}}, Kind{"cbm-tap", {}}),
                         [](const auto& row) { return split(row.param.format, '-')[0]; });

using Model = std::map<std::string, Bytes>;

/// One random put, rm or mv, on the disk and on the model. Returns whether they agree on its being allowed.
bool random_edit(Random& random, Medium& disk, Model& model) {
  const bool oric = disk.volume()->kind().machine == &oric_machine;
  const std::string name = str("{}.1", pick(random, 40));
  const std::string other = str("{}.1", pick(random, 40));
  const Medium copy = disk.reopened();
  const std::size_t action = pick(random, 5);
  const Bytes data = noise(1 + pick(random, pick(random, 4) == 0 ? 60000 : 800), random());
  const std::string refused = refusal([&] {
    if (action < 3) put(copy, name, data, oric ? Options{{"load", "0"}} : Options{}, {.replace = action == 0});
    if (action == 3) remove(copy, name);
    if (action == 4) rename_entry(*copy.volume(), {{name}, {}}, other, false);
  });
  if (mentions(refused, "is full")) return static_cast<std::size_t>(blocks_free(disk)) <= data.size() / 245 + 4;
  const bool exists = model.contains(name);
  const bool allowed =
      action == 0 || (action < 3 ? !exists : exists && (action == 3 || name == other || !model.contains(other)));
  if (!refused.empty() || !allowed) return refused.empty() == allowed;
  const Bytes old = model[name];
  model.erase(name);
  if (action != 3) model[action == 4 ? other : name] = action == 4 ? old : data;
  disk = copy;
  return true;
}

TEST_P(EachFileSystem, AgreesWithASimpleModel) {
  EXPECT_TRUE(holds(3, [](Random& random) -> std::string {
    Medium disk = make(GetParam().format, GetParam().options);
    const int blank = blocks_free(disk);
    Model model;
    for (int step = 0; step < 120; ++step) {
      if (!random_edit(random, disk, model)) return str("step {} was wrongly allowed or refused", step);
    }
    Model found;
    for (const std::string& name : names(disk)) found[name] = file(disk, name).data;
    if (found != model || !faults(disk).empty()) return "the files differ, or the disk has findings";
    remove(disk, "*");
    // FT-DOS keeps the pages that its directory has grown by, and counts them as used.
    const bool keeps_pages = disk.filesystem() == "ftdos";
    const SectorMap map = *disk.volume()->map();
    const auto is_page = [&](const SectorMap::Cell& cell) {
      return cell.owned() && map.owners()[cell.owner].role == Owner::Role::directory;
    };
    return blocks_free(disk) + (keeps_pages ? static_cast<int>(map.where(is_page).size()) - 1 : 0) == blank
               ? ""
               : "blocks leaked";
  }));
}

TEST_P(EachOtherVolume, AgreesWithASimpleModelUnderTheGuard) {
  EXPECT_TRUE(holds(1, [](Random& random) -> std::string {
    Medium medium = make(GetParam().format, GetParam().options).at_home();
    Model model;
    for (int step = 0; step < 14; ++step) {
      const std::string name = std::to_string(step);
      const std::string old = model.empty() ? "" : std::next(model.begin(), pick(random, model.size()))->first;
      const std::size_t action = model.empty() ? 0 : pick(random, 5);
      Bytes data{0x01, 0x08};
      append(data, noise(1 + pick(random, 800), random()));

      medium = medium.reopened(edit(medium, [&](const Medium& copy) {
                                 if (action == 3) return remove_entries(*copy.volume(), {{old}, {}}, false);
                                 if (action == 4) return rename_entry(*copy.volume(), {{old}, {}}, name, false);
                                 return put_files(*copy.volume(), {{(action == 2 ? old : name) + ".prg", data}}, {},
                                                  {.replace = true});
                               }).bytes);
      if (action != 3) model[action == 2 ? old : name] = action == 4 ? model[old] : data;
      if (action >= 3) model.erase(old);
    }

    Model found;
    for (const std::string& name : names(medium)) found[name] = file(medium, name).data;
    return found == model && faults(medium).empty() ? "" : "the files differ, or there are findings";
  }));
}

TEST_P(EachFileSystem, LosesNothingToARepair) {
  const Medium sound = well_used(GetParam().format, GetParam().options);
  EXPECT_TRUE(holds(60, [&](Random& random) {
    const Medium disk = sound.reopened();
    damage(disk, noise(4 * (1 + pick(random, 3)), random()));
    return broken_repair_promise(disk.reopened());
  }));
}

File random_file(Random& random, const std::string& name, std::size_t kinds) {
  const std::size_t kind = pick(random, kinds);
  if (kind == 3) return relative_file(name, 1 + static_cast<int>(pick(random, 254)), 1 + pick(random, 130));
  if (kind > 3) return geos_file(name, kind == 5, random());
  File made{.name = {noise(pick(random, 13), random())},
            .type = static_cast<FileType>(kind + 1),
            .data = noise(2 + pick(random, 3000), random())};
  append(made.name.bytes, as_bytes(name));
  return made;
}

TEST(Properties, FilesSurviveAnyChainOfVolumes) {
  EXPECT_TRUE(holds(30, [](Random& random) -> std::string {
    const Strings formats{"d64", "d71", "d81", "d80", "d82", "x64", "g64", "host", "p00", "t64"};
    const std::size_t kinds = pick(random, 2) == 0 ? 3 : 6;  // only plain files go through a T64
    const Medium first = make("d81");
    for (int i = 0; i < 5; ++i) add(first, random_file(random, str("{}", i), kinds));
    Medium current = first;
    for (int hop = 0; hop < 4; ++hop) {
      const std::string& format = formats[pick(random, formats.size() - (kinds == 3 ? 0 : 1))];
      const bool by_host = format == "host" || format == "p00";
      const Medium next = make(by_host ? "d71" : format);
      const Outcome outcome =
          by_host ? put_files(*next.volume(),
                              extract(current, {}, format == "p00" ? HostForm::p00 : HostForm::natural).files, {}, {})
                  : copy_between(current, {}, next, {});
      if (!outcome.losses.empty()) return format + ": " + all_of(outcome.losses);
      current = next.reopened();
    }
    const std::vector<Difference> differences = compare(first, current, false);
    return differences.empty() ? "" : differences[0].name + ": " + differences[0].message;
  }));
}

TEST(Properties, NamesReadBack) {
  EXPECT_TRUE(holds(2000, [](Random& random) -> std::string {
    Name name{Bytes(pick(random, 17)), static_cast<Charset>(pick(random, 4))};
    const std::string_view tricky =
        "%41ACON~2. \xC1\xC3"
        "a";
    for (Byte& byte : name.bytes)
      byte = static_cast<Byte>(pick(random, 2) == 0 ? random() : tricky[pick(random, tricky.size())]);
    const bool as_text = Name::typed(name.text(), name.charset) == name;
    return as_text && Name::typed(HostName::parse(host_name(name, ".prg")).stem, name.charset) == name
               ? ""
               : hex(name.bytes);
  }));
}

TEST(Properties, GcrDecodesWhatItEncodes) {
  EXPECT_TRUE(holds(100, [](Random& random) -> std::string {
    const Bytes plain = noise(1 + pick(random, 300), random());
    const std::size_t offset = pick(random, 8);
    const BitRing ring = BitRing(gcr::encode(plain)).widened(0, offset, false);
    Bytes decoded(plain.size());
    return gcr::decode(ring, offset, decoded) && decoded == plain && gcr::find_blocks(ring).empty() ? "" : hex(plain);
  }));
}

TEST(Properties, TheRangeCoderDecodesWhatItEncodes) {
  EXPECT_TRUE(holds(60, [](Random& random) -> std::string {
    Pulses pulses;
    const std::size_t rarely = 1 + pick(random, 2000);  // long settled runs, and then a surprise
    for (std::size_t at = pick(random, 2); at < ticks_per_turn && pulses.size() < 4000;) {
      pulses.push_back({static_cast<std::uint32_t>(at),
                        pick(random, rarely) == 0 ? static_cast<std::uint32_t>(random()) : full_strength});
      at += pick(random, rarely) == 0 ? 1 + pick(random, 100000) : 52 * (1 + pick(random, 3));
    }
    return expand_pulses(compress_pulses(pulses), pulses.size()) == pulses ? "" : "the pulses differ";
  }));
}

TEST(Properties, DamagedContainersGetAnAnswer) {
  const std::vector<Sample> all = samples();
  EXPECT_TRUE(holds(150, [&](Random& random) {
    Sample sample = all[pick(random, all.size())];
    for (std::size_t i = pick(random, 6); i > 0; --i)
      sample.bytes[pick(random, std::min<std::size_t>(sample.bytes.size(), 900))] = static_cast<Byte>(random());
    if (pick(random, 3) == 0) sample.bytes.resize(pick(random, sample.bytes.size()));
    for (std::size_t job = 0; job < job_count(); ++job)
      exercise(sample.bytes, sample.name, job);  // throws at a broken promise
    return std::string();
  }));
}

}  // namespace
}  // namespace shoebox::test
