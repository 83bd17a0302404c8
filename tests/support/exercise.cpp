#include "support/exercise.hpp"

#include "base/crc.hpp"
#include "machine/basic/osdk_source.hpp"
#include "machine/commodore/art.hpp"
#include "ops/read_back.hpp"
#include "ops/undelete.hpp"
#include "report/json.hpp"
#include "report/map_drawing.hpp"
#include "report/values.hpp"
#include "support/dumps.hpp"
#include "support/old_media.hpp"

namespace shoebox::test {
namespace {

void read_everything(const Medium& medium) {
  const Directory directory = read_directory(medium, list_matching(medium, {}), nullptr);
  json_line(directory_fields(directory));
  screen_text(medium.volume()->screen(directory.listing, LetterCase::lower_and_upper), {});
  for (std::size_t i = 0; i < std::min<std::size_t>(directory.files.size(), 2); ++i) {
    Content content = medium.volume()->read(directory.files[i].entry);
    for (const View& view : views()) refusal([&] { view_file(content.file, view, {}, content.findings); });
  }
  extract(medium, {}, HostForm::natural);
  if (directory.files.size() == 1) extract(medium, {}, HostForm::readable);
}

/// Each file's name and bytes, but for those that are views of the directory or of other files' blocks.
std::multiset<std::pair<Bytes, Bytes>> plain_files(const Medium& medium, int except_index) {
  std::multiset<std::pair<Bytes, Bytes>> files;
  for (const Entry& entry : medium.volume()->list().entries) {
    if (entry.index == except_index || entry.directory || entry.reads_directory || entry.type == FileType::del)
      continue;
    const Content content = medium.volume()->read(entry);
    if (!content.findings.has(code::one_byte_short)) files.emplace(entry.name.bytes, content.file.data);
  }
  return files;
}

/// Holds an edit that the guard has passed to the guard's rule.
void edit_and_compare(const Medium& before, int subject, const Change& change) {
  const Bytes bytes = edit(before, change).bytes;
  if (!before.has_volume()) return;
  const Medium after = before.reopened(bytes);
  const auto were = plain_files(before, subject);
  const auto are = plain_files(after, 0);
  if (!std::includes(are.begin(), are.end(), were.begin(), were.end()))
    throw std::logic_error("an edit changed another file");

  const std::optional<SectorMap> map = before.volume()->map();
  if (!map) return;
  for (const Address at : orphans(*map, before.sectors())) {
    if (before.sectors().sector(at) != after.sectors().sector(at))
      throw std::logic_error("an edit changed an unowned sector");
  }
}

/// A conversion without loss or damage leaves `diff` nothing to find in the files.
void convert_and_compare(const Medium& medium, const std::string& format) {
  const Creation result = convert(medium, {}, Settings().add("format", format));
  if (!result.outcome.losses.empty() || !faults(result.outcome.findings).empty() || medium.filesystem() == "none")
    return;
  for (const Difference& difference : compare(medium, open(result.bytes), false)) {
    if (difference.kind == "only-in-a" && medium.volume()->kind().machine == &commodore_machine)
      throw std::logic_error("a conversion lost " + difference.name);
  }
}

/// The readers of texts that no conversion reaches.
void read_as_source(const Medium& medium) {
  if (medium.format().is_image()) return;
  Findings findings;
  refusal([&] { commodore_art(medium.save()); });
  Lines lines = HostText::decode(medium.save()).lines;
  refusal([&] { basic::read_petcat_source(lines, basic::Dialect::v65, true, findings); });
  basic::read_osdk_source(lines, {true, false, [&](const std::string&) { return lines; }});
}

bool is_oric(const Medium& medium) {
  return medium.format().machine == &oric_machine;
}

constexpr std::array<void (*)(const Medium&), 14> jobs{
    [](const Medium& m) { facts_text(describe(m, m.disk() != nullptr).facts, {}); },
    read_everything,
    [](const Medium& m) { plan_repair(m, true); },
    [](const Medium& m) { plan_repair(m, false); },
    [](const Medium& m) { map_text(map_disk(m), {}); },
    [](const Medium& m) {
      convert_and_compare(m, !m.disk() ? "bin" : is_oric(m) ? "oric-raw" : "x64");
    },
    [](const Medium& m) { convert_and_compare(m, is_oric(m) ? "oric-tap" : "t64"); },
    [](const Medium& m) {
      edit_and_compare(m, 0, [](const Medium& copy) {
        return put_files(*copy.volume(), {{"new.prg", noise(600)}}, Settings().add("load", "0x1000"), {});
      });
    },
    [](const Medium& m) {
      edit_and_compare(m, 1, [](const Medium& copy) { return rename_entry(*copy.volume(), {{}, 1}, "other", true); });
    },
    [](const Medium& m) {
      edit_and_compare(m, 1, [](const Medium& copy) { return remove_entries(*copy.volume(), {{}, 1}, true); });
    },
    [](const Medium& m) {
      edit_and_compare(m, 1, [](const Medium& copy) {
        return change_settings(copy, {}, Settings().add(copy.filesystem() == "none" ? "name" : "label", "x"));
      });
    },
    [](const Medium& m) {
      std::vector<LostFile> lost = find_lost(m, {}, true, {});
      lost.resize(std::min<std::size_t>(lost.size(), 3));
      edit_and_compare(m, 0, [&](const Medium& copy) { return restore_in_place(copy, lost); });
    },
    [](const Medium& m) { check(m); },
    read_as_source,
};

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

/// Every kind of file, each of a few blocks.
Bytes small_disk() {
  const Medium disk = make("d64");
  put(disk, "one.prg", Bytes(600, 1));
  add(disk, relative_file("records", 10, 30));
  add(disk, geos_file("Paint", true));
  put(disk, "art.del", {});
  put(disk, "old.prg", noise(300));
  remove(disk, "old");
  poke(disk, {1, 0}, 0, noise(32));
  mark_used(disk, {1, 0});
  return disk.save();
}

Bytes with_directories(const std::string& format, const Options& options) {
  Medium medium = make(format, options).at_home();
  for (const char* name : {"a", "b"}) {
    put(medium, "one.prg", noise(300));
    make_directory(*medium.volume(), name, {});
    medium.enter(name);
  }
  return medium.save();
}

/// Without most of its first pilot.
Bytes raw_tape() {
  const Medium medium = make("cbm-tap");
  put(medium, "one.prg", bytes("\x01\x08XYZ"));
  Bytes tape = medium.save();
  tape.erase(tape.begin() + 20, tape.begin() + 27100);
  append(tape, turbo_recording("FAST", bytes("\x01\x08XYZ")));
  put_le32(tape, 16, tape.size() - 20);
  return tape;
}

Bytes with_a_file(const std::string& format, const Options& options, const Options& file_options = {}) {
  const Medium medium = make(format, options);
  put(medium, "one.prg", noise(300), file_options);
  put(medium, "two.prg", noise(30), file_options);
  put(medium, "old.prg", noise(600, 2), file_options);
  remove(medium, "old*");
  return medium.save();
}

}  // namespace

void exercise(const Bytes& file, const std::string& name, std::size_t job) {
  refusal([&] {
    const Medium medium = open(file, name);
    if (job == 0 && medium.save() != file) throw std::logic_error("saving without an edit changed the bytes");
    jobs.at(job)(medium);
  });
}

std::size_t job_count() {
  return jobs.size();
}

Patcher::Patcher(Bytes file) : file_(std::move(file)) {
  constexpr std::size_t stretch = 32;
  for (std::size_t at = 0; at < file_.size(); at += stretch) {
    const ByteView bytes = ByteView(file_).clip(at, stretch);
    const bool starts_sector = at % sector_size == 0 && bytes[0] != 0x4B;  // not the 1541's fill
    if (at < sector_size || !bytes.clip(starts_sector ? 0 : 2).uniform()) places_.push_back(at);
  }
}

Bytes Patcher::operator()(ByteView script) const {
  Bytes file = file_;
  for (; script.size() >= 4; script = script.clip(4)) {
    const std::size_t at = std::min(places_[script.le16(0) % places_.size()] + script[2] % 32, file.size() - 1);
    if (script[2] == 0xFF) return ByteView(file).clip(0, at).bytes();
    file[at] = script[3];
  }
  return file;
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
    const std::optional<GeosFile>& geos = commodore_of(was).geos;
    if (geos != commodore_of(is).geos || (was.data != is.data && !(geos && geos->vlir)))
      return was.name.text() + " changed";
  }
  if (plan_repair(mended, false).changes_anything()) return "a second repair changed something";
  for (const Finding& finding : plan.after) {
    if (finding.severity == Severity::error && finding.code != code::bad_partition.name &&
        finding.code != code::bad_info_block.name && finding.code != code::bad_directory.name &&
        finding.repair.find("--free-orphans") == std::string::npos)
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
  std::vector<float> flux = turns_of(bits).at(34);
  flux.resize(7000);
  Losses losses;
  const auto document = [&](const std::string& kind) {
    return format_named("cvt").archive.wrap(
        geos_document(kind, {{2, 4, 0, 0x82, 1, 2, 0xDE, 2, 3, 7}, bytes("A\x17zzz\r")}), {}, losses);
  };
  Bytes packed_picture{0x00, 0x60};
  for (int run = 0; run < 40; ++run) append(packed_picture, Bytes{0xFE, static_cast<Byte>(run), 251});
  return {
      {"sectors", "a.d64", small_disk()},
      {"sectors", "a.x64", with_a_file("x64", {{"bam", "speeddos"}})},
      {"g64", "a.g64", one_track_g64(bits.save())},
      {"nib", "a.nib", nib_of(bits.save(), 18, 18)},
      {"nib", "a.nbz", nbz_of(nib_of(bits.save(), 18, 18))},
      {"flux", "a.scp", scp_of({{34, flux}}, 1)},
      {"flux", "a17.0.raw", kryoflux_stream(flux)},
      {"flux", "a.hfe", ByteView(converted(make("oric-raw", small_oric), "hfe").bytes).clip(0, 26112).bytes()},
      {"p64", "a.p64", one_track_p64(make("p64").save())},
      {"oric-disk", "mfm.dsk", with_a_file("oric-mfm", small_oric, oric_file)},
      {"oric-disk", "raw.dsk", with_a_file("oric-raw", small_oric, oric_file)},
      {"oric-disk", "sedoric.dsk", with_a_file("oric-raw", {{"tracks", "21"}, {"sides", "1"}}, oric_file)},
      {"more-disks", "a.dnp", with_directories("dnp", {{"tracks", "1"}})},
      {"more-disks", "a.d1m", with_directories("d1m", {})},
      {"more-disks", "cpm.d64", cpm_disk()},
      {"more-disks", "ftdos.dsk", with_a_file("oric-raw", {{"fs", "ftdos"}, {"sides", "1"}}, oric_file)},
      {"zipcode", "1!a", with_a_file("zipcode", {{"fill", "zeros"}})},
      {"zipcode", "3!!a", sixpack_third_part(open(small_disk()))},
      {"old-archives", "a.lnx", with_a_file("lynx", {})},
      {"old-archives", "a.ark", ark_archive()},
      {"old-archives", "a.lbr", lbr_archive()},
      {"raw-tape", "raw.tap", raw_tape()},
      {"tapes", "a.t64", with_a_file("t64", {})},
      {"tapes", "a.tap", tape},
      {"wrappers", "a.r00", format_named("p00").archive.wrap(relative_file("rel", 20, 3), {}, losses)},
      {"wrappers", "a.cvt", format_named("cvt").archive.wrap(geos_file("Paint", true), {}, losses)},
      {"crt", "a.crt", converted(open(noise(2048), "a.bin"), "crt", {{"type", "bis"}}).bytes},
      {"sid", "a.sid", tune()},
      {"documents", "paint.cvt", document("Paint Image V1.1")},
      {"documents", "write.cvt", document("Write Image V2.1")},
      {"documents", "album.cvt", document("photo album V2.1")},
      {"documents", "screen.tap", oric_tape("SCREEN", 0xBBD0, noise(1000))},
      {"basic", "picture.prg", packed_picture},
      {"source", "a.bas",
       bytes(";a ==1c01==\n10 fOi=1to2:?\"{2 down}{$a0}\xCF\x80\":data 1,\"a:\":rem x\r\n20 bank 1\n")},
      {"source", "b.bas", bytes("#labels\n#define A 1\n#import \"x\"\nstart:10:+5\n PRINT\"~a~B\";A:GOTO start ' x\n")},
      {"basic", "a.prg",
       bytes(std::string_view("\x01\x1C\x0B\x1C\x0A\x00\x9E"
                              "7181\xFE\x02\"\x93\x00\x00\x00\xA9",
                              19))},
  };
}

}  // namespace shoebox::test
