// The command table. An option that several commands share is defined once, so that they agree.
#include "cli/actions.hpp"
#include "text/suggest.hpp"

namespace shoebox::cli {
namespace {

// clang-format off
constexpr Option json{"json", "", "print one JSON object a line"};
constexpr Option csv{"csv", "", "print CSV that is safe to open in a spreadsheet"};
constexpr Option index{"index", "N", "choose the entry by its place in the listing, from 1"};
constexpr Option overwrite{"force", "", "replace host files that exist", false, 'f'};
constexpr Option output_folder{"output", "DIR", "the folder to write to, made if it is missing", false, 'o'};
constexpr Option allow_loss{"allow-loss", "", "go on although something cannot be carried over"};
constexpr Option replace{"replace", "", "replace a file of the same name"};
constexpr Option duplicate{"duplicate", "", "allow a second file of the same name"};
constexpr Option orphans{"orphans", "", "also look for files that have no entry left"};
constexpr Option catalogue{"catalog", "FILE", "the catalogue to use in place of the one in your data folder"};
constexpr Option dialect{"dialect", "2.0|3.5|4.0|7.0|65|oric", "the BASIC dialect; guessed from the load address unless given", true};
constexpr Option side{"side", "1|2", "2 reads the second disk in a dump of a flippy"};
constexpr Option read_system{"fs", "cpm", "read the CP/M volume of a disk that has a Commodore directory too"};
constexpr Option at{"at", "T/S", "the track and sector of the first block", true};

constexpr std::array shape_options{
    Option{"format", "FORMAT", "what to make, if the extension does not say: `shoebox help formats`", true},
    Option{"label", "TEXT", "the name of the disk or tape", true},
    Option{"id", "TEXT", "a Commodore disk's ID: two characters, or five with the DOS type", true},
    Option{"tracks", "N", "the number of tracks; on an Oric disk, of each side", true},
    Option{"bam", "speeddos|dolphin|prologic", "the speeder BAM for tracks 36 to 40 of a 1541 disk", true},
    Option{"drive", "1541|1571|1581|8050|8250|9060|9090", "the drive of a new X64, P64 or D90", true},
  Option{"partitions", "native|1581|none", "what a new CMD floppy is divided into", true},
  Option{"machine", "c64|vic20|plus4", "the computer that a new raw tape is for", true},
    Option{"fs", "sedoric|oricdos|ftdos", "an Oric disk's file system", true},
    Option{"sides", "1|2", "an Oric disk's sides", true},
    Option{"sectors", "N", "an Oric disk's sectors a track, 16 to 19", true},
  Option{"fill", "drive|zeros", "what a new 1541 disk's free blocks hold", true},
};

constexpr std::array file_options{
    Option{"name", "TEXT", "the file's name in the image; %XX is any byte", true},
    Option{"type", "TYPE", "prg, seq, usr, rel, del or cbm; on the Oric data, basic, window, sequential, direct or array", true},
    Option{"record-length", "N", "the record length of a relative or direct-access file", true},
    Option{"load", "ADDRESS", "where a raw file loads; on a Commodore disk this is put in front of it", true},
    Option{"exec", "ADDRESS", "where an Oric file starts to run once it is loaded", true},
    Option{"auto", "", "make an Oric file run when it is loaded", true},
    Option{"as", "text|basic", "store host text in the machine's characters, or tokenise a BASIC source", true},
  dialect,
  Option{"art", "FILE", "add a DEL entry for each row of a text, a saved screen or another disk's directory"},
  Option{"naming", "tap2dsk", "call Oric files .COM if they run, and else .BAS or .BIN", true},
  Option{"keep-empty", "", "store an empty file with no byte in it, where the drive would write one", true},
  Option{"interleave", "N", "the step from block to block on a Commodore disk", true},
  at,
  Option{"layout", "drive|rising", "place blocks as the drive does, or from track 1 upwards for a fast loader", true},
  Option{"from-track", "N", "rising: begin on this track", true},
  Option{"start-sector", "N", "rising: begin each file at this sector", true},
  Option{"start-on", "empty-track|one-track", "rising: begin each file on an empty track, or on one that holds all of it", true},
  Option{"track-start", "N", "rising: the first sector on each new track", true},
  Option{"track-skew", "N", "rising: begin each new track this many sectors further on", true},
  Option{"directory-keeps", "N", "rising: use the directory's track too, but for this many sectors", true},
  Option{"unbroken", "", "rising: let no file reach across the directory's track", true},
  Option{"both-sides", "", "rising: fill both sides of a track before the head moves", true},
    Option{"raw", "", "store a PC64, CVT or tape file as it is, without unwrapping it"},
    duplicate,
    allow_loss,
};

std::vector<Option> joined(std::initializer_list<std::span<const Option>> groups) {
  std::vector<Option> all;
  for (const auto group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::vector<Command> reading_commands() {
  return {
    {"ls", "IMAGE [PATTERN...]", 1, Command::any, run_ls, "list the directory as the machine prints it",
     "A folder or an archive is listed as the images in it.",
     {{"lower", "", "use the lower-case character set"}, {"hash", "", "add each file's SHA-256"},
      {"deleted", "", "list the scratched files, and what is left of each"}, orphans, side, read_system, json},
     {{"ls demo.d64", "the whole directory"}, {"ls demo.d64 'h*' --hash", "the files that begin with H"},
      {"ls demo.zip/demo.d64 --json", "a disk inside an archive"}}},
    {"info", "IMAGE", 1, 1, run_info, "say what a file is: container, geometry, DOS, errors, header", "",
     {{"tracks", "", "add a row for each track, the files that bad sectors touch, and the tracks to dump again"}, side, read_system, json},
     {{"info demo.d64", "a disk"}, {"info demo.g64 --tracks", "what is unusual on each track"}}},
    {"cat", "IMAGE [NAME]", 1, 2, run_cat, "write one file to standard output",
     "The name may be left out if there is only one file. On a terminal, raw bytes are shown as hex, "
"and a picture is drawn.",
     {index, {"as", "raw|text|hex|basic|png|asm", "the form to show it in; raw unless given", true},
      dialect,
      {"record", "N", "one record of a relative, direct-access or GEOS VLIR file, or an album's picture", true},
{"kind", "charset|sprites|icon", "png: draw what cannot be recognised, or a GEOS file's icon", true},
{"load", "ADDRESS", "asm: where a file without a load address lies", true},
{"entry", "ADDRESS,...", "asm: more places where code starts", true}, side, read_system},
     {{"cat demo.d64 hello --as basic", "list a program"}, {"cat demo.d64 notes --as text", "read a text file"},
{"cat demo.d64 hello --as asm", "disassemble a program"}}},
    {"get", "IMAGE [PATTERN...]", 1, Command::any, run_get, "extract files",
     "A relative file becomes an R00 and a GEOS file a CVT, so that nothing is lost. Given a folder or an archive, "
     "every image goes into a folder of its own.",
     {output_folder, {"as", "raw|p00|cvt|tap|readable", "the form of the host files; readable gives PNG and text where it can"}, index, side, read_system, overwrite},
     {{"get demo.d64 -o files", "every file"}, {"get demo.dsk --as tap -o tapes", "Oric files with their addresses"}}},
    {"sector", "IMAGE TRACK SECTOR", 3, 3, run_sector, "show or write one sector",
     "On an Oric disk, add 128 to the track for the second side.",
     {{"as", "hex|raw", "the form to show it in; hex unless given"},
      {"write", "FILE", "replace the sector with this file"}, side, json},
     {{"sector demo.d64 18 0", "the header and BAM"}}},
  };
}

std::vector<Command> writing_commands() {
  constexpr std::array new_options{
      Option{"system", "MASTER", "make an Oric disk boot, with the DOS from your own master disk"},
      Option{"init", "TEXT", "Sedoric's start-up command", true}, overwrite};
  constexpr std::array put_options{replace, Option{"wipe", "", "fill a replaced file's blocks with zeros", true},
    Option{"loop", "NAME", "add a second entry, called --name, for this file's blocks"}};
  constexpr std::array convert_options{
    dialect, Option{"auto", "", "make an Oric's BASIC program run when it is loaded", true},
      Option{"type", "TYPE", "a cartridge's hardware, by number or name", true},
      Option{"subtype", "N", "a cartridge's hardware subtype", true},
      Option{"name", "TEXT", "the name of the cartridge, tune or PC64 file", true},
      Option{"pad", "", "fill a short ROM with $FF", true}, Option{"keep-blank", "", "keep an EasyFlash's empty packets", true},
      Option{"load", "ADDRESS", "where a BASIC program or a generic ROM for another machine than the C64 lies", true},
      Option{"sum-of-sizes", "", "let a ROM be as long as several of its type's sizes together", true},
    Option{"bank", "0|1", "the pair of sockets that a generic Plus/4 ROM is for", true},
    Option{"list-types", "", "list the cartridge types"},
      Option{"init", "ADDRESS", "a tune's init routine; its load address unless given", true},
      Option{"play", "ADDRESS", "a tune's play routine", true}, Option{"songs", "N", "a tune's number of songs", true},
      Option{"author", "TEXT", "a tune's author", true}, Option{"released", "TEXT", "a tune's year and publisher", true},
      side, allow_loss, overwrite, json};
  return {
    {"new", "NEW-IMAGE [FILE...]", 1, Command::any, run_new, "make an image, with any files in it",
     "A .dsk is a Sedoric data disk with 2 sides of 42 tracks of 17 sectors; with --fs oricdos, of 40 tracks of 16.",
     joined({shape_options, new_options, file_options}),
     {{"new game.d64 hello.prg notes.seq --label 'my game' --id 26", "a 1541 disk with two files"},
      {"new big.d64 --bam speeddos", "a 40-track disk"}, {"new game.dsk hello.tap", "an Oric disk from a tape"}}},
    {"put", "IMAGE FILE...", 1, Command::any, run_put, "add files",
     "A file's extension gives its type. PC64, CVT and Oric tape files are unwrapped.",
     joined({file_options, put_options}),
     {{"put demo.d64 hello.prg --replace", "a new version of a file"},
      {"put demo.d64 hello.prg --name loader --at 19/0 --interleave 4", "placed for a fast loader"},
      {"put demo.d64 --type del --name '----------------'", "a line of directory art"},
      {"put demo.d64 count.bas --as basic", "a program from its source"},
      {"put demo.dsk notes.seq --name code.bin --load 0x1000 --exec 0x1000", "a raw file on an Oric disk"}}},
    {"cp", "SOURCE TARGET [PATTERN...]", 2, Command::any, run_cp, "copy files between images, with their attributes", "",
     {index, side, read_system, replace, duplicate, allow_loss},
     {{"cp demo.d64 demo.d81", "every file"}, {"cp demo.d64 demo.d81 'h*' --replace", "some of them again"}}},
    {"rm", "IMAGE PATTERN...", 1, Command::any, run_rm, "delete files", "",
     {index, {"force", "", "also delete locked files, and directories that hold files", false, 'f'}},
     {{"rm demo.d64 'n*'", "the files that begin with N"}}},
    {"mv", "IMAGE OLD NEW", 2, 3, run_mv, "rename a file", "", {index, duplicate},
     {{"mv demo.d64 hello start", "a new name"}, {"mv demo.d64 --index 1 'go%A0,8,1'", "text after the closing quote"}}},
    {"set", "IMAGE [NAME] KEY=VALUE...", 2, Command::any, run_set, "change a label, a file's attributes or a header",
     "Commodore disks: label, id, protected, autoboot, geos, bam, header_text, blocks_free, shadow_track; a 1581's verify and check_header_crc; an X64's description. "
     "Their files: locked, closed, type, type_byte, blocks, index. "
     "Sedoric: label, init, keyboard, accents, renum_start, renum_step, drives. OricDOS: label, drives, step_rate. "
     "Oric files: locked, hidden, load, exec, auto. T64: label; its files: type, "
     "load. Cartridges: name, type, subtype, exrom, game. Tunes: name, author, released, magic, version, load, init, play, "
     "songs, start_song, speed, clock, sid_models, sid_addresses, start_page, page_length, mus, playsid, basic.",
     {index},
     {{"set demo.d64 label=games id=g1", "the disk's header"}, {"set demo.d64 notes locked=true index=1", "lock a file, and list it first"}}},
    {"mkdir", "IMAGE NAME", 2, 2, run_mkdir, "make a directory or a partition",
     "On a 1581, CMD or Sedoric 4 disk. Other commands reach it as IMAGE/NAME.",
     {{"blocks", "N", "a 1581 sub-directory's size: a multiple of 40, from 120; a native partition's: of 256", true}, at,
      {"drive", "native|1541|1571|1581", "the type of a CMD partition", true},
      {"id", "TEXT", "the ID of a 1581 sub-directory or a CMD partition", true}},
     {{"mkdir demo.d81 tools --blocks 200", "five tracks"}, {"put demo.d81/tools hello.prg", "a file into it"}}},
    {"convert", "IN OUT", 0, 2, run_convert, "convert to another format",
     "Tracks and sectors are kept where both formats are for one drive; otherwise the files are copied. "
     "Whatever cannot be carried is listed, and refused until --allow-loss.",
     joined({shape_options, convert_options}),
     {{"convert demo.g64 copy.d64", "bits to sectors"}, {"convert demo.d64 copy.d81", "the files, onto another drive's disk"},
      {"convert count.bas count.prg", "BASIC from text"},
      {"convert hello.prg hello.crt --type normal --pad", "a cartridge"},
      {"convert hello.prg hello.sid --init 0x801 --play 0", "a tune"}}},
  };
}

std::vector<Command> other_commands() {
  return {
    {"check", "IMAGE...", 1, Command::any, run_check, "find damage, and repair it",
     "A sound image prints nothing. A repair removes no entry, changes no readable file, and keeps the original as IMAGE.bak.",
     {{"repair", "", "mend what can be mended"}, {"dry-run", "", "only show the sectors that a repair would change"},
      {"free-orphans", "", "let the repair free blocks that no file owns, which may be a loader's"},
      {"notes", "", "also show what is unusual but harmless"}, side, json},
     {{"check demo.d64 demo.dsk", "two disks"}, {"check demo.d64 --repair --dry-run", "the plan for a repair"}}},
    {"undelete", "IMAGE [PATTERN...]", 1, Command::any, run_undelete, "bring deleted files back",
     "Scratching erases a file's type, so an ordinary file comes back as a PRG.",
     {orphans, {"output", "DIR", "recover to this folder, and leave the image alone", false, 'o'},
      {"type", "prg|seq|usr|cbm", "the type to give ordinary files", true}, side, index, overwrite, json},
     {{"undelete demo.d64 -o rescued", "to the host"}, {"undelete demo.d64 old --type seq", "in place"}}},
    {"diff", "A B", 2, 2, run_diff, "compare the files and sectors of two images", "",
     {{"files", "", "compare only the files, wherever their blocks are"}, json},
     {{"diff demo.d64 demo.g64", "a disk in two containers"}}},
    {"merge", "IMAGE...", 2, Command::any, run_merge, "make one disk from several reads of it",
     "Each sector is the best copy that any read has, or else a vote among the damaged ones. Different disks are refused.",
     {{"output", "FILE", "the disk to make", false, 'o'}, shape_options[0], side, allow_loss, overwrite, json},
     {{"merge demo.d64 demo.g64 -o best.d64", "reads in any containers"}}},
    {"map", "IMAGE", 1, 1, run_map, "draw which file owns each sector", "",
     {{"output", "FILE", "draw the round disk as SVG", false, 'o'}, side, overwrite, json},
     {{"map demo.d64", "in the terminal"}, {"map demo.d64 -o demo.svg", "as a picture"}}},
    {"scan", "PATH...", 1, Command::any, run_scan, "add folders and archives to the catalogue",
     "What has not changed is skipped, and what has vanished is forgotten. After Ctrl-C it goes on where it was.",
     {{"text", "", "also index BASIC listings, text files and geoWrite documents"}, catalogue, json},
     {{"scan .", "everything under this folder"}, {"scan . --text", "for find --text too"}}},
    {"find", "[PATTERN]", 0, 1, run_find, "search the catalogue",
     "Case is ignored. With only --label, --author, --format, --damaged or --empty, the results are images, not files.",
     {{"type", "TYPE", "files of this type"}, {"kind", "KIND", "pictures and documents of this kind, such as koala or 'geo*'"},
      {"text", "WORDS", "listings and texts with all these words, \"phrases\" and beginnings*"},
      {"same-as", "FILE", "files or images with the same content as this host file, or as what it wraps"},
      {"sha256", "HASH", "files or images with this hash"}, {"label", "PATTERN", "images with this in their label"},
      {"author", "PATTERN", "tunes and GEOS disks with this in their author"}, {"format", "FORMAT", "images of this format"},
      {"damaged", "", "images with errors or bad sectors"}, {"empty", "", "images without files"}, catalogue, json, csv},
     {{"find 'hel*'", "by name"}, {"find --same-as hello.prg", "by content"}, {"find --text hello", "by what a file says"},
      {"find --format d64 --csv", "for a spreadsheet"}}},
    {"dupes", "", 0, 0, run_dupes, "group the catalogue's equal or similar images", "",
     {{"by", "bytes|files", "what must be equal: the image, or its files in any order and under any names"},
      {"similar", "", "group images that share most of their files, and say what differs"}, catalogue, json, csv},
     {{"dupes", "equal images"}, {"dupes --by files", "the same files in any container"}, {"dupes --similar", "versions of a disk"}}},
    {"link-tools", "FOLDER", 1, 1, run_link_tools, "make links that stand in for c1541, cc1541 and other tools",
     "Shoebox takes the command lines of c1541, cc1541, cartconv, petcat, tap2dsk, old2mfm and bas2tap: through such a link, "
     "or as in `shoebox c1541 demo.d64 -list`.",
     {overwrite}, {{"link-tools tools", "then put that folder first on the PATH"}}},
    {"help", "[COMMAND]", 0, 1, run_help, "explain a command, or with `formats` list the formats", "", {},
     {{"help put", "the options of put"}}},
    {"completions", "bash|zsh|fish|powershell", 1, 1, run_completions, "print a shell's completions", "", {},
     {{"completions bash", "for bash to source"}}},
    {"manual", "man|markdown", 1, 1, run_manual, "print the reference of all commands", "", {},
     {{"manual man", "the manual page"}}},
  };
}
// clang-format on

/// Made when it is first asked for, since that is a good part of a short run.
template <std::vector<Command> (*make)()>
const std::vector<Command>& group() {
  static const std::vector<Command> made = make();
  return made;
}

constexpr std::array groups{group<reading_commands>, group<writing_commands>, group<other_commands>};

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> table = [] {
    std::vector<Command> all;
    for (const auto each : groups) all.insert(all.end(), each().begin(), each().end());
    return all;
  }();
  return table;
}

const Command& command_named(std::string_view name) {
  // What other tools call these jobs.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> synonyms{{{"list", "ls"},
                                                                                    {"dir", "ls"},
                                                                                    {"extract", "get"},
                                                                                    {"read", "get"},
                                                                                    {"add", "put"},
                                                                                    {"write", "put"},
                                                                                    {"create", "new"},
                                                                                    {"format", "new"},
                                                                                    {"delete", "rm"},
                                                                                    {"rename", "mv"},
                                                                                    {"copy", "cp"},
                                                                                    {"validate", "check"}}};
  for (const auto each : groups) {
    for (const Command& command : each()) {
      if (command.name == name) return command;
    }
  }
  std::vector<std::string> names;
  for (const Command& command : commands()) names.emplace_back(command.name);
  const auto* const synonym =
      std::find_if(synonyms.begin(), synonyms.end(), [&](const auto& pair) { return pair.first == name; });
  const std::string hint = did_you_mean(synonym != synonyms.end() ? synonym->second : name, names);
  fail("there is no command \"{}\"{}", name, hint.empty() ? "; see: shoebox --help" : hint);
}

}  // namespace shoebox::cli
