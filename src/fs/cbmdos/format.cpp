#include "fs/cbmdos/format.hpp"

#include "fs/cbmdos/boot.hpp"
#include "fs/cbmdos/recover.hpp"
#include "fs/cbmdos/schemes.hpp"
#include "fs/cbmdos/shadow.hpp"
#include "fs/cbmdos/write.hpp"
#include "fs/cpm/layout.hpp"

namespace shoebox::cbmdos {
namespace {

constexpr std::size_t dos_type_after_id = 3;
// In a BAM sector of its own:
constexpr std::size_t bam_inverse_version_at = 3;

constexpr std::size_t bam_io_flags_at = 6;

struct IoFlag {
  std::string_view key;
  Byte bit;
};
constexpr std::array<IoFlag, 2> io_flags{{{"verify", 0x80}, {"check_header_crc", 0x40}}};
constexpr std::size_t bam_range_at = 4;
constexpr Byte verify_and_check_crc = 0xC0;
constexpr Byte protecting_version = 'B';  // no drive's own
constexpr std::string_view default_id = "00";
constexpr int usual_native_tracks = 25;  // as on a high-density floppy

std::optional<Bytes> typed_label(const Settings& settings) {
  return typed_field(settings, "label", Charset::petscii, commodore_name_size);
}

constexpr std::size_t geos_fields_size = 19;
constexpr std::size_t native_header_size = 0x27;

/// Where the header sector has room that no DOS uses, in which people leave messages.
std::pair<std::size_t, std::size_t> spare_room(const Dos& dos) {
  std::size_t start = dos.label_at() + dos.drive->dos.label_field;
  std::size_t end = sector_size;
  if (dos.scheme() == Scheme::native) start = native_header_size;
  if (border_block(dos)) start = border_at + geos_fields_size;
  for (const BamRun& run : dos.bam) {
    if (run.counts_at != 0) end = run.counts_at;
    if (run.sector == dos.header && run.at >= start)
      start = run.at + run.stride * (run.last_track - run.first_track + 1);
  }
  return {start, end - start};
}

/// Gives the disk a border block and the signature, as GEOS does when it adopts one.
void make_geos_disk(const Dos& dos) {
  if (!ByteView(dos.disk->sector(dos.header)).sub(border_at, geos_fields_size).all(0))
    fail("the header has other data where the GEOS signature would go; `shoebox set IMAGE header_text=` clears it");
  Editor editor(dos);
  const Address border = editor.allocator.first();
  dos.disk->store(border, Sector{0, 0xFF});
  dos.disk->edit(dos.header, [&](Sector& header) {
    put_address(header, border_at, border);
    put_bytes(header, geos_signature_at, as_bytes("GEOS format V1.0"));
  });
  editor.finish();
}

void write_id(const Dos& dos, ByteView id) {
  dos.disk->edit(dos.header, [&](Sector& header) {
    put_padded(header, dos.id_at(), std::max<std::size_t>(id.size(), 2), id, shifted_space);
  });
  const Sector header = dos.disk->sector(dos.header);
  for (const auto& copy : id_copies(dos))
    dos.disk->edit(copy.first,
                   [&](Sector& sector) { put_bytes(sector, copy.second, ByteView(header).sub(dos.id_at(), 2)); });
}

/// The bytes before the entries, in the BAM sectors of the 1581 and the 8x50.
void write_bam_heads(const Dos& dos) {
  for (std::size_t i = 0; i < dos.bam.size(); ++i) {
    const BamRun& run = dos.bam[i];
    if (run.sector == dos.header) continue;
    Sector sector{};
    if (run.counts_at == 0) {
      const Address after_last = dos.drive->dos.partitions ? Address{0, 0xFF} : dos.directory;
      put_address(sector, 0, i + 1 < dos.bam.size() ? dos.bam[i + 1].sector : after_last);
      sector[version_at] = dos.version();
      put_address(sector, bam_range_at, {run.first_track, run.last_track + 1});
    }
    if (dos.drive->dos.partitions) {
      sector[bam_inverse_version_at] = static_cast<Byte>(~dos.version());
      sector[bam_io_flags_at] = verify_and_check_crc;
    }
    dos.disk->store(run.sector, sector);
  }
}

void write_empty_bam(Dos dos) {
  if (dos.scheme() == Scheme::hard_disk) dos.first_track = 0;  // it has an entry, though no link can lead there
  Bam bam(dos);
  for (int track = dos.first_track; track <= dos.last_track; ++track) {
    const auto reserved = [&](const BamRun& run) { return run.counts_at != 0 && run.sector.track == track; };
    bam.set_track_free(track, std::none_of(dos.bam.begin(), dos.bam.end(), reserved));
  }
  for (const Address at : dos.system_sectors()) bam.set_free(at, false);
  bam.set_free(dos.directory, false);
  if (dos.scheme() == Scheme::native) bam.set_free({1, 0}, false);
  bam.store();
}

const ExtraBam* chosen_bam(const Drive& drive, const Settings& settings) {
  if (!takes_extra_bam(drive)) return nullptr;
  std::vector<std::string> names;
  for (const ExtraBam& extra : extra_bams()) names.emplace_back(extra.name);
  const auto chosen = settings.choice("bam", names);
  return chosen ? &extra_bams().at(*chosen) : nullptr;
}

/// Gives tracks 36 to 40 a speeder's BAM, in which only what is blank or scratched is free.
void add_extra_bam(const Dos& dos, const ExtraBam& extra) {
  if (dos.extra == &extra) return;
  const Dos wider = Dos::fresh(dos.disk, *dos.drive, &extra);
  const Sector header = dos.disk->sector(dos.header);
  const BamRun& run = wider.bam.back();
  if (dos.disk->formatted_geometry().last_track() < run.last_track) fail("a speeder's BAM needs a disk of 40 tracks");
  if (dos.extra != nullptr || extra.label_at != dos.label_at() ||
      !ByteView(header).sub(run.at, run.stride * (run.last_track - run.first_track + 1)).all(0))
    fail("the header has other data where a {} BAM would go; `shoebox convert --bam` lays the files out anew",
         extra.name);

  std::set<Address> scratched;
  for (const LostFile& lost : find_lost(dos, {})) scratched.insert(lost.blocks.begin(), lost.blocks.end());
  Editor editor(wider);
  for (const Address at : orphans(editor.survey.map, *dos.disk)) {
    if (at.track >= run.first_track && (scratched.contains(at) || !holds_data(dos.disk->read(at))))
      editor.bam.set_free(at, true);
  }
  editor.finish();
}

/// The ID as `set` takes it: with the DOS type, if that is not the drive's own.
Name shown_id(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  const ByteView field = ByteView(header).sub(dos.id_at(), id_field_size);
  const bool usual_tail =
      (field[2] == shifted_space || dos.drive->dos.is_first_dos) &&
      field.has(dos_type_after_id, dos.extra != nullptr ? dos.extra->dos_type : dos.drive->dos.dos_type);
  return {field.clip(0, usual_tail ? 2 : id_field_size).bytes()};
}

std::optional<Name> header_text(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  const auto [at, size] = spare_room(dos);
  const ByteView text = ByteView(header).sub(at, size).without_trailing(0);
  return text.uniform() ? std::nullopt : std::optional(Name{text.bytes()});
}

void write_field(const Dos& dos, std::size_t at, std::size_t size, ByteView text, Byte padding) {
  dos.disk->edit(dos.header, [&](Sector& header) { put_padded(header, at, size, text.clip(0, size), padding); });
}

void change_io_flags(const Dos& dos, const Settings& settings) {
  for (const IoFlag& flag : io_flags) {
    const auto on = settings.flag(flag.key);
    if (!on) continue;
    require_writable(dos);
    for (const BamRun& run : dos.bam)
      dos.disk->edit(run.sector, [&](Sector& sector) { set_bits(sector[bam_io_flags_at], flag.bit, *on); });
  }
}

void change_directory_fields(const Dos& dos, const Settings& settings) {
  if (const auto track = settings.number("shadow_track", dos.first_track, dos.last_track)) {
    require_writable(dos);
    write_shadow(dos, *track, settings.has("label") || settings.has("id"));
  }
  if (const auto figure = settings.word("blocks_free")) {
    require_writable(dos);
    Bam bam(dos);
    bam.show_blocks_free(*figure);
    bam.store();
  }
}

/// A Prologic disk's version byte says where its label is.
bool can_be_protected(const Dos& dos) {
  return dos.version() == dos.drive->dos.version && dos.scheme() == Scheme::floppy;
}

Bytes id_for_new_disk(const Settings& settings) {
  return typed_id(settings).value_or(as_bytes(default_id).bytes());
}

}  // namespace

std::optional<Bytes> typed_id(const Settings& settings) {
  return typed_field(settings, "id", Charset::petscii, id_field_size);
}

void write_empty_system(const Dos& dos, ByteView label, ByteView id) {
  Sector header{};
  const bool bam_comes_first = dos.scheme() == Scheme::floppy && dos.bam[0].sector.track != dos.header.track;
  put_address(header, 0, bam_comes_first ? dos.bam[0].sector : dos.directory);
  header[version_at] = dos.version();
  if (dos.bam.back().counts_at != 0) header[double_sided_at] = double_sided_flag;
  put_padded(header, dos.label_at(), dos.drive->dos.label_field, label, shifted_space);
  put_bytes(header, dos.id_at() + dos_type_after_id,
            as_bytes(dos.extra != nullptr ? dos.extra->dos_type : dos.drive->dos.dos_type));
  if (dos.drive->dos.is_first_dos) header[dos.id_at() + 2] = ' ';
  dos.disk->store(dos.header, header);
  dos.disk->store(dos.directory, Sector{0, 0xFF});
  (dos.scheme() == Scheme::floppy ? write_bam_heads : write_scheme_heads)(dos);
  write_id(dos, id);
  write_empty_bam(dos);
}

DiskPlan plan_disk(const Drive& drive, const Settings& settings) {
  const int fewest = chosen_bam(drive, settings) != nullptr ? 40 : drive.usual_tracks;
  const int tracks = settings.number("tracks", fewest, drive.most_tracks)
                         .value_or(drive.dos.scheme == Scheme::native ? usual_native_tracks : fewest);
  Bytes id = id_for_new_disk(settings);
  id.resize(2, shifted_space);
  return {Geometry::of(drive, tracks), nullptr, id};
}

void format_disk(const std::shared_ptr<Disk>& disk, const Settings& settings, const std::shared_ptr<Disk>& master) {
  if (master) fail("--system does not apply to a Commodore disk, whose DOS is in the drive");
  const Drive& drive = disk->geometry().drive();
  if (settings.choice("fill", {"drive", "zeros"}).value_or(0) == 0 && drive.dos.fills_with_ones) {
    Sector fill{};
    fill.fill(1);
    for (const Address at : disk->geometry().addresses()) {
      fill[0] = at.track == 1 ? 0x00 : 0x4B;
      disk->store(at, fill);
    }
  }
  write_empty_system(Dos::fresh(disk, drive, chosen_bam(drive, settings)), typed_label(settings).value_or(Bytes()),
                     id_for_new_disk(settings));
}

bool refound_disk(const std::shared_ptr<Disk>& disk) {
  const Dos dos = Dos::fresh(disk, disk->geometry().drive(), nullptr);
  const Sector header = disk->sector(dos.header);
  const bool has_header = header[version_at] == dos.version() && disk->usable(dos.header);
  for (const Address at : dos.system_sectors()) disk->write(at, Sector{});
  disk->write(dos.directory, Sector{});

  const ByteView label = ByteView(header).sub(dos.label_at(), has_header ? commodore_name_size : 0);
  write_empty_system(dos, label, has_header ? ByteView(header).sub(dos.id_at(), id_field_size) : as_bytes(default_id));
  Bam bam(dos);
  for (const Address at : disk->geometry().addresses()) {
    // Old directory sectors may be used again, once their entries have been read.
    const bool old_page = at.track == dos.directory_track() && disk->readable(at) && looks_like_directory(dos, at);
    if (!is_blank(disk->read(at)) && !old_page) bam.set_free(at, false);
  }
  bam.store();
  return true;
}

Name disk_label(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  return {ByteView(header).sub(dos.label_at(), commodore_name_size).without_trailing(shifted_space).bytes()};
}

void describe_header(const Dos& dos, Value& facts) {
  const Sector header = dos.disk->sector(dos.header);
  const auto text_at = [&](std::size_t at) {
    return Name{ByteView(header).sub(at, 2).without_trailing(shifted_space).bytes()}.text();
  };
  facts.set("id", text_at(dos.id_at())).set("dos_type", text_at(dos.id_at() + dos_type_after_id));
  facts.set("formatted_by", dos.drive->name).set("bam", dos.extra != nullptr ? dos.extra->name : "standard");
  const Value* flagged = facts.find("protected");
  facts.set("protected", dos.soft_protected() || (flagged != nullptr && flagged->number() != 0));
  facts.set("boot_sector", !boot_sectors(dos).empty()).set("geos", border_block(dos).has_value());
  if (const auto text = header_text(dos)) facts.set("header_text", text->text());
  describe_boot_sector(dos, facts);
  if (const auto track = shadow_track(dos)) facts.set("shadow_track", *track);
  if (!dos.drive->dos.partitions) return;

  facts.set("autoboot", boots_by_itself(dos));
  for (const IoFlag& flag : io_flags)
    facts.set(flag.key, (dos.disk->sector(dos.bam[0].sector)[bam_io_flags_at] & flag.bit) != 0);
}

void change_header(const Dos& dos, const Settings& settings) {
  const auto [room_at, room] = spare_room(dos);
  const auto label = typed_label(settings);
  const auto id = typed_id(settings);
  const auto boot = dos.drive->dos.partitions ? settings.flag("autoboot") : std::nullopt;
  const auto protect = settings.flag("protected");
  const bool geos =
      dos.extra == nullptr && settings.choice("geos", {"true"}) && !border_block(dos);  // a speeder's BAM is in its way
  const ExtraBam* const extra = chosen_bam(*dos.drive, settings);
  const auto text = typed_field(settings, "header_text", Charset::petscii, room);

  if (protect == false && dos.soft_protected()) write_field(dos, version_at, 1, {}, dos.version());
  if (label || id || boot || geos || text || extra != nullptr) require_writable(dos);

  if (text) write_field(dos, room_at, room, *text, 0);
  if (extra != nullptr) add_extra_bam(dos, *extra);
  if (geos) make_geos_disk(dos);
  if (label) write_field(dos, dos.label_at(), commodore_name_size, *label, shifted_space);
  if (id) write_id(dos, *id);
  if (boot) set_auto_boot(dos, *boot);
  if (dos.drive->dos.partitions) change_io_flags(dos, settings);
  change_directory_fields(dos, settings);

  if (protect != true || dos.soft_protected() || dos.disk->write_protected()) return;
  if (!can_be_protected(dos))
    fail(
        "this disk cannot be protected: on a Prologic disk the version byte says where the label is, and only floppies "
        "heed it");
  write_field(dos, version_at, 1, {}, protecting_version);
}

Header read_header(const Dos& dos) {
  Header header{.label = disk_label(dos), .message = header_text(dos)};
  if (const Name id = shown_id(dos); !same(id.bytes, as_bytes(default_id))) header.id = id;
  const Sector sector = dos.disk->sector(dos.header);
  header.id_field = ByteView(sector).sub(dos.id_at(), id_field_size).bytes();
  if (border_block(dos)) header.flags.insert(Header::Flag::desktop);
  if (boots_by_itself(dos)) header.flags.insert(Header::Flag::autoboot);
  if (dos.soft_protected()) header.flags.insert(Header::Flag::write_protected);
  return header;
}

void write_header(const Dos& dos, const Header& wanted) {
  write_field(dos, dos.label_at(), commodore_name_size, wanted.label.in(Charset::petscii).bytes, shifted_space);
  if (wanted.id) write_id(dos, wanted.id->bytes);
  if (wanted.has(Header::Flag::autoboot) && dos.drive->dos.partitions) set_auto_boot(dos, true);
  if (wanted.has(Header::Flag::desktop) && dos.extra == nullptr && Editor(dos).allocator.room() > 0)
    make_geos_disk(dos);

  const auto [room_at, room] = spare_room(dos);
  if (wanted.message) write_field(dos, room_at, room, wanted.message->bytes, 0);
  if (wanted.has(Header::Flag::write_protected) && can_be_protected(dos))
    write_field(dos, version_at, 1, {}, protecting_version);
}

void require_writable(const Dos& dos) {
  if (cpm::holds(*dos.disk, dos.directory))
    fail("the Commodore directory lies inside a CP/M volume, which writing would harm");
  if (!dos.soft_protected()) return;
  fail(
      "the disk is write-protected by its DOS version byte, ${:02X}; lift that with: shoebox set IMAGE protected=false",
      dos.disk->sector(dos.header)[version_at]);
}

}  // namespace shoebox::cbmdos
