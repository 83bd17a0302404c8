#include "support/images.hpp"

namespace shoebox::test {

Settings settings(const Options& options) {
  Settings made;
  for (const auto& [key, value] : options) made.add(key, value);
  return made;
}

Bytes bytes(std::string_view text) {
  return as_bytes(text).bytes();
}

Bytes noise(std::size_t size, unsigned seed) {
  std::minstd_rand random(seed + 1);
  Bytes data(size);
  for (Byte& byte : data) byte = static_cast<Byte>(random() >> 12);
  return data;
}

std::size_t pick(Random& random, std::size_t count) {
  return random() % count;
}

Medium open(Bytes file, const std::string& name) {
  return Medium::open(std::move(file), {name, {}});
}

Medium make(const std::string& format, const Options& options) {
  return open(create_image({}, settings(options).add("format", format), {}, {}).bytes);
}

Findings put(const Medium& medium, const std::string& host_name, Bytes data, const Options& options,
             StorePolicy policy) {
  Outcome outcome = put_files(*medium.volume(), {{host_name, std::move(data)}}, settings(options), policy);
  settle_losses(outcome.losses, false, outcome.findings);
  return outcome.findings;
}

void add(const Medium& medium, File file) {
  Findings findings;
  settle_losses(medium.volume()->fit(file), false, findings);
  medium.volume()->add(file, {});
}

void remove(const Medium& medium, const std::string& pattern) {
  remove_entries(*medium.volume(), {{pattern}, {}}, false);
}

void set(const Medium& medium, const std::string& name, const Options& fields) {
  change_settings(medium, name.empty() ? Choice{} : Choice{{name}, {}}, settings(fields));
}

void poke(const Medium& medium, Address at, std::size_t offset, const Bytes& values) {
  medium.sectors().edit(at, [&](Sector& sector) { put_bytes(sector, offset, values); });
}

Medium guarded(const Medium& medium, const Change& change, Findings* findings) {
  Creation result = edit(medium, change);
  settle_losses(result.outcome.losses, false, result.outcome.findings);
  if (findings != nullptr) *findings = result.outcome.findings;
  return medium.reopened(result.bytes);
}

Medium repaired(const Medium& medium, bool free_orphans) {
  return medium.reopened(plan_repair(medium.reopened(), free_orphans).bytes);
}

void mark_used(const Medium& disk, Address at) {
  disk.sectors().edit({18, 0}, [&](Sector& bam) {
    Byte& bits = bam.at(4 * at.track + 1 + at.sector / 8);
    bam.at(4 * at.track) -= bits >> at.sector % 8 & 1;
    set_bits(bits, 1 << at.sector % 8, false);
  });
}

Bytes with_track(Bytes g64, int slot, const Bytes& track) {
  put_le32(g64, 12 + 4 * slot, g64.size());
  g64.resize(g64.size() + 2);
  put_le16(g64, g64.size() - 2, track.size());
  append(g64, track);
  return g64;
}

Bytes track_of(const Bytes& g64, int slot) {
  const std::size_t at = ByteView(g64).le32(12 + 4 * slot);
  return at == 0 ? Bytes() : ByteView(g64).sub(at + 2, ByteView(g64).le16(at)).bytes();
}

std::size_t data_offset(const Medium& mfm, Address at) {
  const Bytes file = mfm.save();
  const Bytes id{0xA1, 0xFE, static_cast<Byte>(at.track), 0, static_cast<Byte>(at.sector), 1};
  return ByteView(file).chars().find("\xA1\xFB", ByteView(file).chars().find(ByteView(id).chars())) + 2;
}

Creation converted(const Medium& medium, const std::string& format, const Options& options) {
  return convert(medium.reopened(), {}, settings(options).add("format", format));
}

Entry entry(const Medium& medium, const std::string& name) {
  return first_match(*medium.volume(), medium.volume()->list(), name);
}

File file(const Medium& medium, const std::string& name) {
  return medium.volume()->read(entry(medium, name)).file;
}

std::string view(const Medium& medium, const std::string& name, const Options& options) {
  Findings findings;
  const Settings given = settings(options);
  return view_file(file(medium, name), chosen_view(given, "raw"), given, findings);
}

Strings names(const Medium& medium) {
  Strings all;
  for (const Entry& each : medium.volume()->list().entries) all.push_back(each.name.text());
  return all;
}

int blocks_free(const Medium& medium) {
  return medium.volume()->list().blocks_free.value_or(-1);
}

Addresses chain(const Medium& medium, const std::string& name) {
  const Entry found = entry(medium, name);
  Addresses blocks;
  for (Address at = address_at(medium.sectors().read(found.page), found.slot + 3); at.track != 0;
       at = address_at(medium.sectors().read(at), 0)) {
    blocks.push_back(at);
  }
  return blocks;
}

std::set<std::string> faults(const Findings& findings) {
  std::set<std::string> codes;
  for (const Finding& finding : findings) {
    if (finding.severity != Severity::note) codes.insert(finding.code);
  }
  return codes;
}

std::set<std::string> faults(const Medium& medium) {
  return faults(check(medium.reopened()));
}

Value fact(const Medium& medium, const Strings& keys) {
  Value value = describe(medium.reopened(), false).facts;
  for (const std::string& key : keys) {
    if (value.find(key) == nullptr) fail("info has no {}", key);
    value = Value(*value.find(key));
  }
  return value;
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

File relative_file(const std::string& name, int record_length, std::size_t records) {
  return {.name = Name::typed(name, Charset::petscii),
          .type = FileType::rel,
          .data = noise(record_length * records, record_length),
          .attributes = CommodoreAttributes{.record_length = record_length}};
}

File geos_file(const std::string& name, bool vlir, unsigned seed) {
  GeosFile geos{6, vlir, noise(254, seed), {}};
  put_bytes(geos.info, 0, bytes("\x03\x15\xBF"));
  geos.info[0x42] = 0x83;
  put_padded(geos.info, 0x4B, 20, bytes("Paint V1.0"), 0);
  put_padded(geos.info, 0x5F, 20, bytes("Shoebox"), 0);
  if (vlir) {
    geos.records = {
        {noise(600, seed + 1), 0}, {std::nullopt, 0xFF}, {noise(254, seed + 2), 0}, {noise(1, seed + 3), 0}};
    geos.records.resize(GeosFile::record_count);
  }
  return {.name = Name::typed(name, Charset::ascii),
          .type = FileType::usr,
          .data = vlir ? Bytes() : noise(700, seed),
          .attributes = CommodoreAttributes{.timestamp = {88, 7, 4, 13, 5}, .geos = geos}};
}

File geos_document(const std::string& kind, const std::vector<Bytes>& records) {
  File file = geos_file("Document", true);
  GeosFile& geos = *std::get<CommodoreAttributes>(file.attributes).geos;
  put_padded(geos.info, 0x4B, 20, bytes(kind), 0);
  geos.records.assign(GeosFile::record_count, {});
  for (std::size_t i = 0; i < records.size(); ++i)
    geos.records[i] = records[i].empty() ? GeosRecord{std::nullopt, 0xFF} : GeosRecord{records[i], 0};
  return file;
}

Bytes oric_tape(const std::string& name, int load, const Bytes& data, bool auto_run) {
  Bytes tape{0x16, 0x16, 0x16, 0x24, 0, 0, 0x80, static_cast<Byte>(auto_run ? 0xC7 : 0), 0, 0, 0, 0, 0};
  put_be16(tape, 8, load + data.size() - 1);
  put_be16(tape, 10, load);
  append(tape, as_bytes(name));
  tape.push_back(0);
  append(tape, data);
  return tape;
}

Bytes tune() {
  Bytes program{0x00, 0x10};
  append(program, noise(300));
  return converted(open(program, "tune.prg"), "sid", {{"init", "0x1000"}, {"play", "0x1003"}, {"songs", "3"}}).bytes;
}

Medium with_files(const std::string& format, const Options& options) {
  const Medium medium = make(format, options);
  for (const char* name : {"one", "two"}) put(medium, str("{}.prg", name), noise(1200, name[0]), {{"load", "0x1000"}});
  return medium.reopened();
}

Medium well_used(const std::string& format, const Options& options) {
  const Medium medium = make(format, options);
  const bool oric = medium.volume()->kind().machine == &oric_machine;
  for (unsigned i = 0; i < (oric ? 18 : 10); ++i) {
    put(medium, str("f{}.prg", i), noise(i == 3 ? 33000 : 100 + 411 * i, i),
        oric ? Options{{"load", "0x1000"}} : Options{});
  }
  if (!oric) {
    if (format != "d67") add(medium, relative_file("records", 100, 320));
    add(medium, geos_file("Paint", true));
    add(medium, geos_file("Clock", false));
    put(medium, "art.del", {});
  }
  if (format == "d81" || medium.filesystem() == "sedoric") {
    make_directory(*medium.volume(), "sub", {});
    Medium inner = medium;
    inner.enter("sub");
    put(inner, "inner.prg", noise(900), oric ? Options{{"load", "0x2000"}} : Options{});
  }
  return medium.reopened();
}

}  // namespace shoebox::test
