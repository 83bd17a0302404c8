// cc1541, which builds disks for fast loaders.
#include "cli/tools/cc1541_options.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/services.hpp"
#include "ops/check.hpp"
#include "ops/convert.hpp"
#include "ops/create.hpp"
#include "ops/edit.hpp"
#include "ops/undelete.hpp"
#include "report/text.hpp"

namespace shoebox::cli {

namespace {

using Options = Cc1541Options;

constexpr std::size_t id_size = 5;
constexpr std::size_t message_at = 0xAB;
constexpr std::size_t d81_bam_id_at = 4;
constexpr int speeder_tracks = 40;

constexpr std::string_view usage =
    "Usage: cc1541 [OPTIONS] IMAGE\n"
    "This is Shoebox. It takes every option of cc1541 4.0 but -W and -K.\n"
    "  the disk   -n LABEL  -i ID  -H MESSAGE  -4  -5  -d TRACK  -g G64  -R LEVEL  -V\n"
    "  a file     -f NAME  -T TYPE  -P  -O  -N  -o  -B BLOCKS, and then -w FILE, -l NAME or -L\n"
    "  its place  -S N  -s N  -F SECTOR  -r TRACK  -b SECTOR  -e  -E  -c  -t  -u N  -x\n"
    "  the rest   -M N  -m  -a  -U N  -q  -v\n";

void poke(Disk& disk, Address at, std::size_t offset, ByteView bytes) {
  disk.edit(at, [&](Sector& sector) { put_bytes(sector, offset, bytes); });
}

/// Any of -n, -i and -H writes both the label and the ID.
void write_header(const Medium& disk, const Options& options) {
  const std::string typed_id = options.id.value_or("00 2a");
  Bytes id = cc1541_name(typed_id, id_size).bytes;
  id.resize(id_size, shifted_space);
  Settings header("");
  header.add("label", spelled(options.label.value_or(tool_name("cc1541")).bytes)).add("id", spelled(id));
  change_settings(disk, {}, header);

  const DosLayout& layout = disk.sectors().geometry().drive().dos;
  for (const BamRun& run : layout.bam) {
    if (layout.partitions && run.stride > 0)
      poke(disk.sectors(), run.sector, d81_bam_id_at, as_bytes(typed_id + '\0').clip(0, 2));
  }
  if (options.message) {
    const std::size_t room = options.format != "d64" || options.bam == "dolphin" ? 0 : options.bam ? 20 : 85;
    if (options.message->bytes.size() > room) fail("this disk has room for {} characters of -H", room);
    poke(disk.sectors(), layout.header, message_at, options.message->bytes);
  }
  if (options.shadow_track)
    change_settings(disk, {}, Settings("").add("shadow_track", *options.shadow_track).add("id", spelled(id)));
}

Outcome restore(const Medium& disk, int level) {
  std::vector<LostFile> lost = match_lost(disk, {}, level >= 2);
  std::erase_if(lost, [&](const LostFile& file) {
    return file.state == LostFile::State::gone || (file.state == LostFile::State::partial && level < 3);
  });
  return lost.empty() ? Outcome() : restore_in_place(disk, lost);
}

/// The hash by which Krill's loader finds a file: a pair of running sums.
int loader_hash(const Name& name, std::size_t most) {
  const ByteView letters = ByteView(name.bytes).clip(0, most).without_trailing(shifted_space);
  int low = static_cast<int>(letters.size());
  int high = low;
  for (std::size_t at = letters.size(); at-- > 0;) {
    low += letters[at] + (high >> 8);
    high = (high & 0xFF) + (low & 0xFF) + (low >> 8);
    low &= 0xFF;
  }
  return (high & 0xFF) << 8 | low;
}

void refuse_collisions(const Listing& listing, std::size_t hash_length) {
  std::map<int, const Entry*> seen;
  for (const Entry& entry : listing.entries) {
    const auto [other, is_new] = seen.emplace(loader_hash(entry.name, hash_length), &entry);
    if (!is_new)
      fail("a loader would take \"{}\" for \"{}\": their hashes collide; -m allows that", entry.name.text(),
           other->second->name.text());
  }
}

Outcome build(const Medium& disk, const Options& options, bool is_new) {
  if (options.only_if_sound && check(disk).count(Severity::error) > 0)
    fail("the image is damaged, and -V forbids changing it");
  for (const Entry& entry : options.never_replaces ? disk.volume()->list().entries : std::vector<Entry>()) {
    const auto replaces = [&](const BatchFile& file) { return file.replaces && file.name.bytes == entry.name.bytes; };
    if (std::any_of(options.files.begin(), options.files.end(), replaces))
      fail("\"{}\" is there already, and -o forbids replacing it", entry.name.text());
  }

  Outcome outcome = options.restore_level ? restore(disk, *options.restore_level) : Outcome();
  if (is_new || options.sets_header()) write_header(disk, options);
  const Settings shadow = options.shadow_track ? Settings("").add("shadow_track", *options.shadow_track) : Settings("");
  if (!shadow.empty()) change_settings(disk, {}, shadow);
  outcome.add(put_batch(*disk.volume(), options.files));
  if (!shadow.empty()) change_settings(disk, {}, shadow);

  if (!options.ignores_collisions) refuse_collisions(disk.volume()->list(), options.hash_length);
  return outcome;
}

Medium blank_disk(const Options& options) {
  Settings shape = Settings().add("fill", "zeros");
  if (options.bam) shape.add("bam", *options.bam);
  const Medium disk = create_empty(format_named(options.format), {options.image, host::services()}, shape);
  shape.refuse_unused("a " + options.format);

  // The drive keeps the whole track of a 1571's second BAM to itself, unless -t asks for it.
  const BamRun& second = disk.sectors().geometry().drive().dos.bam[1];
  for (int sector = 1; options.uses_directory_track && second.counts_at != 0 &&
                       sector < disk.sectors().geometry().sectors_on(second.sector.track);
       ++sector)
    mark_sector(disk, {second.sector.track, sector}, false);
  return disk;
}

/// An image of 35 tracks grows when -4 or -5 is given.
Medium widened(const Medium& disk, const Options& options, Console& console) {
  if (!options.bam) return disk;
  Medium wide = disk;
  if (disk.sectors().geometry().last_track() < speeder_tracks) {
    Creation longer =
        convert(disk, disk.source(), Settings().add("format", std::string(disk.format().name)).add("tracks", "40"));
    settle(longer.outcome, console);
    wide = disk.reopened(longer.bytes);
  }
  return wide.reopened(edit(wide, [&](const Medium& copy) {
                         return change_settings(copy, {}, Settings("").add("bam", *options.bam));
                       }).bytes);
}

std::string art_text(ByteView name) {
  std::string text;
  for (const Byte& code : name) {
    const std::string plain = tool_text({&code, 1});
    text += code != shifted_space && (std::isalnum(plain[0]) != 0 || code == ' ') && tool_name(plain).bytes[0] == code
                ? plain
                : str("#{:02x}", code);
  }
  return text;
}

void print_art(const Volume& volume, Console& console) {
  const Header header = *volume.header();
  std::string line = str("\nCommandline to create directory art: -m -n \"{}\" -i \"{}\" ", art_text(header.label.bytes),
                         art_text(ByteView(header.id_field).without_trailing(shifted_space)));
  for (const Entry& entry : volume.list().entries) {
    const int type =
        static_cast<int>(entry.type) | (entry.closed.value_or(true) ? 0x80 : 0) | (entry.locked ? 0x40 : 0);
    if (type != 0x82) line += str("-T {} ", type);
    if (entry.blocks != 0) line += str("-B {} ", entry.blocks);
    line += str("-N -f \"{}\" -L ", art_text(entry.name.bytes));
  }
  console.print(line + "\n\n");
}

/// Both results are made before either is written.
Medium make(const Medium& original, const Options& options, Console& console, bool is_new,
            const std::function<void(const Bytes&)>& save) {
  Creation result = edit(is_new ? original : widened(original, options, console),
                         [&](const Medium& copy) { return build(copy, options, is_new); });
  settle(result.outcome, console);
  const Medium made = original.reopened(result.bytes);

  Creation bits =
      options.g64 ? convert(made, {*options.g64, host::services()}, Settings().add("format", "g64")) : Creation();
  settle(bits.outcome, console);
  if (options.g64 && made.sectors().geometry().drive().sides > 1) fail("-g is for a D64");
  save(result.bytes);
  if (options.g64) write_for_tool(*options.g64, bits.bytes, {options.image}, console);
  return made;
}

Medium carry_out(const Options& options, Console& console) {
  if (!host::file_info(console.about(options.image))) {
    return make(blank_disk(options), options, console, true, [&](const Bytes& bytes) {
      console.warn(host::write_new_file(options.image, bytes, host::Overwriting(false)));
    });
  }

  const bool changes =
      options.sets_header() || !options.files.empty() || options.restore_level || options.bam || options.shadow_track;
  if (!changes && !options.g64) return host::open_medium(options.image);
  const host::EditSession session(options.image);
  return make(session.medium(), options, console, false, [&](const Bytes& bytes) {
    if (changes) console.warn(session.commit(bytes));
  });
}

}  // namespace

int run_cc1541(const Words& words, Console& console) {
  const Options options = Options::parse(words, console);
  if (options.help) {
    console.print(usage);
    return 0;
  }

  const Medium disk = carry_out(options, console);
  const Volume& volume = *disk.volume();
  if (options.prints_art) print_art(volume, console);
  if (options.quiet) return 0;

  if (options.unicode) {
    console.print(screen_text(volume.screen(volume.list(), *options.unicode), console.style()));
  } else {
    print_directory(volume, volume.list(), console, 2);
  }
  return 0;
}

}  // namespace shoebox::cli
