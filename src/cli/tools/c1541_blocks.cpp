// c1541's commands on blocks, and the DOS commands that it passes to its drive.
#include "cli/tools/c1541.hpp"
#include "host/file.hpp"
#include "ops/edit.hpp"
#include "volume/chain.hpp"

namespace shoebox::cli::c1541 {

namespace {

Address address(const Words& words, std::size_t at) {
  return {number(words.at(at), 0xFF), number(words.at(at + 1), 0xFF)};
}

Sector sound_sector(const Medium& disk, Address at) {
  const Status status = disk.sectors().status(at);
  if (is_bad(status)) fail("block {} is bad: {}", at.text(), status_text(status));
  return disk.sectors().sector(at);
}

void store(Session& session, int unit, Address at, ByteView data) {
  session.edit(unit, [&](const Medium& disk) { return write_sector(disk.sectors(), at, data); });
}

void write_block(Session& session, const Words& words) {
  const Bytes data = host::read_file(session.console.about(session.path(words[0])));
  if (data.size() < sector_size) fail("a block needs 256 bytes, and the file has {}", data.size());
  if (data.size() > sector_size)
    session.console.say(str("warning: only the first 256 of its {} bytes are written", data.size()));
  store(session, session.unit_at(words, 3), address(words, 1), ByteView(data).clip(0, sector_size));
}

void read_block(Session& session, const Words& words) {
  session.write(words[0], sound_sector(session.open(session.unit_at(words, 3)), address(words, 1)));
}

void copy_block(Session& session, const Words& words) {
  const int from = session.unit_at(words, 4);
  store(session, words.size() > 5 ? session.unit_at(words, 5) : from, address(words, 2),
        sound_sector(session.open(from), address(words, 0)));
}

void fill_block(Session& session, const Words& words) {
  store(session, session.unit_at(words, 3), address(words, 0), Bytes(sector_size, number(words[2], 0xFF)));
}

/// Takes a first word such as @9: off.
int take_unit(const Session& session, Words& words) {
  if (words.empty() || !words[0].starts_with('@')) return session.current;
  const int unit = session.file(words[0].ends_with(':') ? words[0] : words[0] + ":").unit;
  words.erase(words.begin());
  return unit;
}

void poke(Session& session, const Words& all) {
  Words words = all;
  const int unit = take_unit(session, words);
  const std::size_t offset = number(words.at(2), 0xFF);
  Bytes bytes;
  for (std::size_t i = 3; i < words.size(); ++i) bytes.push_back(number(words[i], 0xFF));
  if (offset + bytes.size() > sector_size)
    fail("{} from offset {} run past the block's end", counted(bytes.size(), "byte"), offset);

  session.edit(unit, [&](const Medium& disk) {
    Sector sector = sound_sector(disk, address(words, 0));
    put_bytes(sector, offset, bytes);
    return write_sector(disk.sectors(), address(words, 0), sector);
  });
}

void print_bytes(Session& session, const Sector& sector, int first, int last) {
  for (int at = first; at <= last; ++at) {
    if ((at - first) % 16 == 0) session.console.print(str("{:02x}: ", at));
    session.console.print(str(" {:02x}{}", sector.at(at), (at - first) % 16 == 15 || at == last ? "\n" : ""));
  }
}

void peek(Session& session, const Words& all) {
  Words words = all;
  const Sector sector = sound_sector(session.open(take_unit(session, words)), address(words, 0));
  print_bytes(session, sector, words.size() > 2 ? number(words[2], 0xFF) : 0,
              words.size() > 3 ? number(words[3], 0xFF) : 0xFF);
}

void show_block(Session& session, const Words& words) {
  const Sector sector = sound_sector(session.open(session.unit_at(words, 3)), address(words, 0));
  print_bytes(session, sector, words.size() > 2 ? number(words[2], 0xFF) : 0, 0xFF);
}

void show_bam(Session& session, const Words& words) {
  const Medium disk = session.open(session.unit_at(words, words.size() == 1 ? 0 : 2));
  const SectorMap map = *disk.volume()->map();
  for (const TrackShape& track : map.geometry().tracks()) {
    if (words.size() > 1 && (track.number < number(words[0], 0xFF) || track.number > number(words[1], 0xFF))) continue;
    std::string line = str("{:>3} ", track.number);
    for (int i = 0; i < track.sectors; ++i)
      line += str("{}{}", i % 8 == 0 ? " " : "", map[track.address(i)].mark == SectorMap::Mark::free ? '.' : '*');
    session.console.print(line + "\n");
  }
}

Entry entry_named(const Volume& volume, const Name& name) {
  const std::vector<Entry> found = entries_matching(volume, name);
  if (found.empty()) fail("there is no file \"{}\"", tool_text(name.bytes));
  return found[0];
}

void show_chain(Session& session, const Words& words) {
  const FileSpec spec = session.file(words.size() == 1 ? words[0] : "");
  const Medium disk = session.open(words.size() == 1 ? spec.unit : session.unit_at(words, 2));
  const std::vector<Address> blocks = words.size() == 1
                                          ? disk.volume()->blocks_of(entry_named(*disk.volume(), spec.name))
                                          : walk_chain(disk.sectors(), address(words, 0), LinkStyle::track_ends).blocks;
  for (const Address at : blocks) session.console.print(str("({:2},{:2}) -> ", at.track, at.sector));
  session.console.print(str("{}\n", blocks.empty() ? 0 : disk.sectors().sector(blocks.back())[1]));
}

void show_entry(Session& session, const Words& words) {
  const FileSpec spec = session.file(words.back());
  const Medium disk = session.open(spec.unit);
  const Entry entry = entry_named(*disk.volume(), spec.name);
  session.console.print(
      str("{} file, {}, in block {}\n", type_name(entry.type), counted(entry.blocks, "block"), entry.page.text()));
  print_bytes(session, disk.sectors().sector(entry.page), static_cast<int>(entry.slot),
              static_cast<int>(entry.slot) + 31);
}

void show_info(Session& session, const Words& words) {
  const int unit = session.unit_at(words, 0);
  const Medium image = session.open(unit);
  const Disk& disk = image.sectors();
  session.console.print(str("disk format  : {}\ntrack count  : {}\nerror block  : {}\nwrite protect: {}\n",
                            disk.geometry().drive().name, disk.formatted_geometry().last_track(),
                            disk.error_bytes().empty() ? "No" : "Yes", disk.write_protected() ? "On" : "Off"));
}

/// B-A and B-F: a drive, a track and a sector.
void mark_block(Session& session, std::string operands, bool used) {
  std::replace_if(operands.begin(), operands.end(), [](char c) { return c == ',' || c == ':'; }, ' ');
  const Words words = split(operands, ' ');
  if (words.size() != 3) fail("this DOS command takes a drive, a track and a sector");
  session.edit(session.current, [&](const Medium& disk) { return mark_sector(disk, address(words, 1), used); });
}

void dos_command(Session& session, const Words& words) {
  const std::string command = words.empty() ? "i" : words[0];
  const std::string verb = lower_case(command.substr(0, 3));
  const std::string operands = command.substr(std::min(command.find(':'), command.size() - 1) + 1);
  const Words sides = split(operands, '=');

  if (verb == "b-a" || verb == "b-f") {
    mark_block(session, command.substr(3), verb == "b-a");
  } else if (verb.starts_with('n') && !operands.empty()) {
    format_attached(session, session.current, operands);
  } else if (verb.starts_with('s') && !operands.empty()) {
    scratch(session, split(operands, ','));
  } else if ((verb.starts_with('r') || verb.starts_with('c')) && sides.size() == 2 &&
             sides[1].find(',') == std::string::npos) {
    (verb[0] == 'r' ? rename : copy)(session, {sides[1], sides[0]});
  } else if (verb.starts_with('v')) {
    validate(session, {});
  } else if (verb.starts_with('i')) {
    session.open(session.current);
  } else {
    fail("Shoebox lacks the DOS command \"{}\"; it has n, s, r, c, i, v, b-a and b-f", command);
  }
  session.console.print("00, OK,00,00\n");
}

constexpr std::array<Verb, 12> verbs{{
    {"@", "[COMMAND]", 0, 1, dos_command},
    {"bwrite", "FILE TRACK SECTOR [UNIT]", 3, 4, write_block},
    {"bread", "FILE TRACK SECTOR [UNIT]", 3, 4, read_block},
    {"bcopy", "TRACK SECTOR TRACK SECTOR [UNIT [UNIT]]", 4, 6, copy_block},
    {"bfill", "TRACK SECTOR BYTE [UNIT]", 3, 4, fill_block},
    {"bpoke", "[@UNIT] TRACK SECTOR OFFSET BYTE...", 4, any, poke},
    {"bpeek", "[@UNIT] TRACK SECTOR [FIRST [LAST]]", 2, 5, peek},
    {"block", "TRACK SECTOR [OFFSET [UNIT]]", 2, 4, show_block},
    {"bam", "[FIRST LAST] [UNIT]", 0, 3, show_bam},
    {"chain", "NAME, or TRACK SECTOR [UNIT]", 1, 3, show_chain},
    {"entry", "NAME", 1, 2, show_entry},
    {"info", "[UNIT]", 0, 1, show_info},
}};

}  // namespace

std::span<const Verb> block_verbs() {
  return verbs;
}

}  // namespace shoebox::cli::c1541
