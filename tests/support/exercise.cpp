#include "support/exercise.hpp"

#include "base/crc.hpp"
#include "ops/undelete.hpp"
#include "report/json.hpp"
#include "report/map_drawing.hpp"
#include "report/values.hpp"

namespace shoebox::test {
namespace {

void read_everything(const Medium& medium) {
  const Directory directory = read_directory(medium, list_matching(medium, {}), nullptr);
  json_line(directory_fields(directory));
  screen_text(medium.volume()->screen(directory.listing, LetterCase::lower_and_upper), {});
  for (std::size_t i = 0; i < std::min<std::size_t>(directory.files.size(), 2); ++i) {
    Content content = medium.volume()->read(directory.files[i].entry);
    for (const View view : {View::text, View::basic}) view_file(medium, content.file, view, {}, content.findings);
  }
  extract(medium, {}, HostForm::natural);
}

void edit_everything(const Medium& medium) {
  refusal([&] { put(medium, "new.prg", noise(600), {{"load", "0x1000"}}); });
  refusal([&] { rename_entry(*medium.volume(), {{}, 1}, "other", true); });
  refusal([&] { set(medium, "", {{"name", "x"}, {"clock", "ntsc"}}); });
  refusal([&] { remove_entries(*medium.volume(), {{}, 1}, true); });
  std::vector<LostFile> lost = find_lost(medium, {}, true, {});
  lost.resize(std::min<std::size_t>(lost.size(), 4));
  refusal([&] { restore_in_place(*medium.volume(), lost); });
  medium.reopened();
}

/// Only the directory track, so that the fuzzer's changes all land on something that is read.
Bytes one_track_g64(const Bytes& whole) {
  const std::size_t at = ByteView(whole).le32(12 + 4 * 34);
  Bytes file(whole.begin(), whole.begin() + 684);
  put_padded(file, 12, 336, {}, 0);
  put_le32(file, 12 + 4 * 34, file.size());
  append(file, ByteView(whole).sub(at, 1600));
  put_le16(file, 684, 1598);
  return file;
}

Bytes one_track_p64(const Bytes& whole) {
  const std::size_t at = ByteView(whole).chars().find("HTP\x24");
  Bytes file(whole.begin(), whole.begin() + 24);
  append(file, ByteView(whole).sub(at, 12 + ByteView(whole).le32(at + 4)));
  put_le32(file, 16, file.size() - 24);
  put_le32(file, 20, crc32(ByteView(file).clip(24)));
  return file;
}

Bytes with_a_file(const std::string& format, const Options& options, const Options& file_options = {}) {
  const Medium medium = make(format, options);
  put(medium, "one.prg", noise(300), file_options);
  put(medium, "two.prg", noise(30), file_options);
  return medium.save();
}

}  // namespace

void exercise(const Bytes& file, const std::string& name) {
  std::optional<Medium> opened;
  if (!refusal([&] { opened = open(file, name); }).empty() || !opened) return;
  const Medium& medium = *opened;
  if (medium.save() != file) throw std::logic_error("saving without an edit changed the bytes");
  refusal([&] { facts_text(describe(medium, medium.disk() != nullptr).facts, {}); });
  refusal([&] { read_everything(medium); });
  refusal([&] { plan_repair(medium, true); });
  refusal([&] { map_text(map_disk(medium), {}); });
  const bool tracks = medium.format().name == "p64";
  const bool oric = medium.format().mechanism == Mechanism::oric;
  refusal([&] { converted(medium, !medium.disk() ? "bin" : tracks ? "g64" : oric ? "oric-raw" : "x64"); });
  if (!medium.disk()) refusal([&] { converted(medium, "t64"); });
  refusal([&] { edit_everything(medium); });
}

std::string broken_repair_promise(const Medium& medium) {
  if (!medium.has_volume()) return "";
  const RepairPlan plan = plan_repair(medium, false);
  const Medium mended = medium.reopened(plan.bytes);
  const std::vector<Entry> before = medium.volume()->list().entries;
  const std::vector<Entry> after = mended.volume()->list().entries;
  if (before.size() != after.size()) return "the number of entries changed";
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].directory || before[i].reads_directory || before[i].type == FileType::del) continue;
    const File was = medium.volume()->read(before[i]).file;
    const File is = mended.volume()->read(after[i]).file;
    if (was.geos != is.geos || (was.data != is.data && !(was.geos && was.geos->vlir)))
      return was.name.text() + " changed";
  }
  if (plan_repair(mended, false).changes_anything()) return "a second repair changed something";
  for (const Finding& finding : plan.after) {
    if (finding.severity == Severity::error && finding.code != code::bad_partition.name)
      return str("an error remains: {}: {}", finding.file, finding.message);
  }
  return "";
}

void damage(const Medium& medium, ByteView script) {
  const SectorMap map = medium.volume()->map().value_or(SectorMap(medium.sectors().geometry()));
  const Addresses used = map.where([](const SectorMap::Cell& cell) { return cell.owned(); });
  const Addresses system = map.where([&](const SectorMap::Cell& cell) {
    return cell.owned() && map.owners()[cell.owner].role != Owner::Role::file &&
           !map.owners()[cell.owner].name.ends_with("sectors");
  });
  for (; script.size() >= 4; script = script.clip(4)) {
    const int kind = script[0] & 3;
    const Addresses& sectors = kind == 0 ? system : used;
    const Address at = sectors[script.le16(0) / 4 % sectors.size()];
    const Address other = used[script.le16(2) % used.size()];
    if (kind == 3) {  // a link into another chain
      poke(medium, at, 0, {static_cast<Byte>(other.track), static_cast<Byte>(other.sector)});
    } else {
      poke(medium, at, kind == 1 ? script[2] % 16 : script[2], {script[3]});
    }
  }
}

std::vector<Sample> samples() {
  Bytes tape = oric_tape("ONE", 0x501, bytes(std::string_view("\x08\x05\x0A\x00\xBA\x31\x00\x00\x00\x00", 10)));
  append(tape,
         bytes(std::string_view("\x16\x16\x16\x24\x00\xFF\x40\x00\x05\x37\x00\x0F\x00STR\x00\x03\xFC\x0FONE", 23)));
  const Options small_oric{{"fs", "oricdos"}, {"tracks", "2"}, {"sides", "1"}};
  const Options oric_file{{"load", "0x1000"}};
  const Medium bits = make("g64");
  put(bits, "one.prg", noise(300), {{"at", "18/2"}, {"interleave", "1"}});
  Losses losses;
  return {
      {"sectors", "a.d64", well_used("d64").save()},
      {"sectors", "a.x64", with_a_file("x64", {{"bam", "speeddos"}})},
      {"g64", "a.g64", one_track_g64(bits.save())},
      {"p64", "a.p64", one_track_p64(make("p64").save())},
      {"oric-disk", "mfm.dsk", with_a_file("oric-mfm", small_oric, oric_file)},
      {"oric-disk", "raw.dsk", with_a_file("oric-raw", small_oric, oric_file)},
      {"oric-disk", "sedoric.dsk", with_a_file("oric-raw", {{"tracks", "21"}, {"sides", "1"}}, oric_file)},
      {"tapes", "a.t64", with_a_file("t64", {})},
      {"tapes", "a.tap", tape},
      {"wrappers", "a.r00", format_named("p00").wrap(relative_file("rel", 20, 3), {}, losses)},
      {"wrappers", "a.cvt", format_named("cvt").wrap(geos_file("Paint", true), {}, losses)},
      {"crt", "a.crt", converted(open(noise(2048), "a.bin"), "crt", {{"type", "bis"}}).bytes},
      {"sid", "a.sid", tune()},
      {"basic", "a.prg",
       bytes(std::string_view("\x01\x1C\x0B\x1C\x0A\x00\x9E"
                              "7181\xFE\x02\"\x93\x00\x00\x00\xA9",
                              19))},
  };
}

}  // namespace shoebox::test
