#include "content/cartridge_types.hpp"

#include "base/format.hpp"
#include "base/settings.hpp"
#include "text/suggest.hpp"

namespace shoebox::crt {
namespace {

constexpr int ram = 1;
constexpr int flash = 2;
constexpr int last_c64_type = 86;
enum : std::uint8_t { c64, c128, cbm2, vic20, plus4 };

// clang-format off
constexpr Hardware other(int machine, int id, std::string_view word, std::string_view name, std::string_view sizes, int packet_k, int load, Cut cut = Cut::banks) {
  return {id, word, name, sizes, "00", packet_k, load, "", cut, 0, false, machine};
}

constexpr std::array<Hardware, 111> hardware{{
  // id, word, name, sizes, EXROM and GAME, K a packet, load address, how it switches banks
  {0, "normal", "Generic", "4 8 12 16", "01", 16, 0x8000, "no switching: the EXROM and GAME lines alone map the ROM", Cut::generic},
  {0, "ultimax", "Ultimax", "4 8 16", "10", 8, 0xE000, "no switching: the ROM replaces the Kernal", Cut::ultimax},
  {1, "ar5", "Action Replay V5", "32", "01", 8, 0x8000, "$DE00 bits 3-4 pick the bank, bit 5 swaps in RAM, bit 2 turns it off"},
  {2, "kcs", "KCS Power Cartridge", "16", "00", 8, 0xA000, "no banks: accesses to $DExx change the memory mode, and $DFxx is RAM", Cut::pair},
  {3, "fc3", "The Final Cartridge III", "64 256", "00", 16, 0x8000, "$DFFF has the 16K bank in its low bits, the lines in bits 4-5, and hides itself with bit 7"},
  {4, "simon", "Simons' BASIC", "16", "00", 8, 0xA000, "$DE00 switches the upper 8K between ROM and RAM", Cut::pair},
  {5, "ocean", "Ocean", "32 128 256 512", "00", 8, 0x8000, "the low six bits written to $DE00 pick an 8K bank", Cut::ocean},
  {6, "expert", "Expert Cartridge", "8", "10", 8, 0x8000, "", Cut::banks, ram},
  {7, "fp", "Fun Play", "128", "01", 8, 0x8000, "$DE00 picks the bank with bits 3-5 and, above them, bit 0; $86 turns it off", Cut::fun_play},
  {8, "sg", "Super Games", "64", "00", 16, 0x8000, "$DF00 bits 0-1 pick the 16K bank, bit 2 turns it off, bit 3 locks the register"},
  {9, "ap", "Atomic Power", "32", "01", 8, 0x8000, "as Action Replay V5, with a further mode that puts its RAM at $A000"},
  {10, "epyx", "Epyx FastLoad", "8", "01", 8, 0x8000, "no banks: the ROM goes off 512 cycles after it or $DExx was last read"},
  {11, "wl", "Westermann Learning", "16", "00", 16, 0x8000, "no banks: reading $DFxx turns it off"},
  {12, "ru", "REX Utility", "8", "01", 8, 0x8000, "no banks: reading $DFC0-$DFFF turns it on, and the rest of $DFxx off"},
  {13, "fc1", "The Final Cartridge", "16", "00", 16, 0x8000, "no banks: any access to $DFxx turns it on, and to $DExx off"},
  {14, "mf", "Magic Formel", "64 96 128", "10", 8, 0xE000, "a port chip in $DFxx picks the 8K bank at $E000"},
  {15, "gs", "C64 Games System", "512", "01", 8, 0x8000, "a write to $DE00 + n picks bank n"},
  {16, "ws", "Warp Speed", "16", "00", 16, 0x8000, "no banks: a write to $DExx turns it on, and to $DFxx off"},
  {17, "din", "Dinamic", "128", "01", 8, 0x8000, "a read of $DE00 + n picks bank n"},
  {18, "zaxxon", "Zaxxon", "20", "00", 8, 0xA000, "reading $8xxx puts bank 0 at $A000, and reading $9xxx bank 1", Cut::base_first},
  {19, "md", "Magic Desk", "32 64 128 256 512 1024", "01", 8, 0x8000, "$DE00 takes the bank number, and bit 7 turns it off"},
  {20, "ss5", "Super Snapshot V5", "64 128", "10", 16, 0x8000, "$DE00 bits 2 and 4 pick the bank, bit 1 swaps in RAM, bit 3 controls the ROM"},
  {21, "comal", "Comal 80", "64 128", "00", 16, 0x8000, "the low bits written to $DE00 pick the 16K bank"},
  {22, "sb", "Structured BASIC", "16", "01", 8, 0x8000, "an access to $DE00-$DE01 picks bank 0, to $DE02 bank 1, and to $DE03 turns it off"},
  {23, "ross", "ROSS", "16 32", "00", 16, 0x8000, "reading $DE00 picks bank 1, and reading $DF00 turns it off"},
  {24, "dep64", "Dela EP64", "8", "01", 8, 0x8000, "$DE00 bits 0-1 pick the EPROM and bits 4-5 its 8K piece; bit 7 turns it off"},
  {25, "dep7x8", "Dela EP7x8", "16-64", "01", 8, 0x8000, "the one bit that is low in $DE00 picks the EPROM; $FF turns it off"},
  {26, "dep256", "Dela EP256", "16-264", "01", 8, 0x8000, "$DE00 bits 4-5 pick a group of eight banks and bits 0-2 one of them; bit 7 turns it off"},
  {27, "rep256", "REX 256K EPROM Cart", "16 40 72 104 136 168 200 232 264", "01", 8, 0x8000, "$DFA0 bits 0-2 pick the socket and bits 4-5 its 8K piece; reading $DFC0 turns it off, $DFE0 on", Cut::sockets},
  {28, "mikro", "Mikro Assembler", "8", "01", 8, 0x8000, "no banks: the ROM's last two pages also show at $DE00"},
  {29, "fcp", "Final Cartridge Plus", "24 32", "10", 32, 0x0000, "no banks: a register in $DFxx maps its three 8K pieces to $E000, $8000 and $A000", Cut::padded},
  {30, "ar4", "Action Replay MK4", "32", "01", 8, 0x8000, "$DE00 bits 0 and 4 pick the bank, bits 1 and 3 drive the lines, bit 2 turns it off"},
  {31, "star", "Stardos", "16", "10", 8, 0xE000, "no banks: many reads of $DExx turn it on, and of $DFxx off; its second half is a Kernal", Cut::pair},
  {32, "easy", "EasyFlash", "1024", "10", 8, 0xA000, "$DE00 picks one of 64 banks of twice 8K, and $DE02 drives the lines and the LED", Cut::pair, flash, true},
  {33, "xbank", "EasyFlash Xbank", "", "10", 8, 0x8000, "no hardware: a container of EasyFlash banks that tools move into place"},
  {34, "cap", "Capture", "8", "11", 8, 0xE000, "no banks: off until the freeze button maps its ROM at $E000 and its RAM at $6000"},
  {35, "ar3", "Action Replay MK3", "16", "01", 8, 0x8000, "$DE00 bit 0 picks the bank, bit 3 drives EXROM, bit 2 turns it off"},
  {36, "rr", "Retro Replay", "32 64 128", "01", 8, 0x8000, "$DE00 bits 3, 4 and 7 pick the bank and bit 5 swaps in RAM; $DE01 sets further modes", Cut::banks, flash},
  {37, "mmc64", "MMC64", "8", "01", 8, 0x8000, "no banks: $DF11 turns its BIOS on and off; $DF10-$DF13 drive the card", Cut::banks, flash},
  {38, "mmcr", "MMC Replay", "64 512", "00", 8, 0x8000, "as Retro Replay, with three more bank bits in $DF13", Cut::banks, flash},
  {39, "ide64", "IDE64", "64 128 512", "01", 16, 0x8000, "registers from $DE32 on pick the 16K bank, and $DEFC-$DEFF the memory mode", Cut::banks, flash},
  {40, "ss4", "Super Snapshot V4", "32", "00", 16, 0x8000, "$DF00 bit 2 picks the bank and bit 3 turns it off; $DF01 swaps in RAM"},
  {41, "ieee", "IEEE-488 Interface", "4", "01", 4, 0x8000, "no banks: a port chip at $DF00 drives the bus and the ROM"},
  {42, "gk", "Game Killer", "8", "10", 8, 0xE000, "no banks: the freeze button maps it at $E000, and writes to $DExx or $DFxx turn it off"},
  {43, "p64", "Prophet64", "256", "01", 8, 0x8000, "$DF00 bits 0-4 pick the bank, and bit 5 turns it off"},
  {44, "exos", "EXOS", "8", "10", 8, 0xE000, "no banks: it stands in for the Kernal whenever that is mapped"},
  {45, "ff", "Freeze Frame", "8", "01", 8, 0x8000, "no banks: reading $DExx turns it on, and $DFxx off"},
  {46, "fm", "Freeze Machine", "16 32", "01", 16, 0x8000, "each reset swaps the banks; reading $DExx maps 16K, and $DFxx turns it off"},
  {47, "s64", "Snapshot 64", "4", "10", 4, 0xE000, "no banks: bit 0 of $DFxx turns it on and off"},
  {48, "se5", "Super Explode V5.0", "16", "01", 8, 0x8000, "$DF00 bit 7 picks the bank"},
  {49, "mv", "Magic Voice", "16", "10", 16, 0x8000, "no banks: a port chip at $DF80 maps its ROM and a cartridge plugged into it"},
  {50, "ar2", "Action Replay MK2", "16", "01", 8, 0x8000, "accesses to $DExx turn it on and change the bank; a write to $DFxx turns it off"},
  {51, "mach5", "MACH 5", "4 8", "01", 8, 0x8000, "no banks: the ROM's last two pages also show at $DE00"},
  {52, "dsm", "Diashow-Maker", "8", "01", 8, 0x8000, "no banks: an access to $DExx turns it off, and a reset or freeze on"},
  {53, "pf", "Pagefox", "64", "00", 16, 0x8000, "$DE80 bits 2-3 pick an EPROM or the RAM and bit 1 its half; bit 4 turns it off"},
  {54, "ks", "Kingsoft", "24", "00", 8, 0x8000, "reading $DExx maps 16K at $8000, and writing there maps the third 8K at $E000"},
  {55, "silver", "Silverrock 128K", "128", "01", 8, 0x8000, ""},
  {56, "f64", "Formel 64", "32", "10", 8, 0xE000, ""},
  {57, "rgcd", "RGCD", "8 16 32 64", "01", 8, 0x8000, "$DE00 bits 0-2 pick the bank, and bit 3 turns it off until a reset"},
  {58, "rrnet", "RR-Net MK3", "8", "01", 8, 0x8000, "", Cut::banks, flash},
  {59, "ecr", "Easy Calc Result", "24", "11", 8, 0xA000, "", Cut::base_first},
  {60, "gmod2", "GMod2", "512", "01", 8, 0x8000, "", Cut::banks, flash},
  {61, "max", "MAX Basic", "16", "10", 8, 0xE000, "", Cut::pair},
  {62, "gmod3", "GMod3", "2048 4096 8192 16384", "01", 8, 0x8000, "", Cut::banks, flash},
  {63, "zipp", "ZIPP-CODE 48", "8", "01", 8, 0x8000, ""},
  {64, "bb8", "Blackbox V8", "32 64", "00", 16, 0x8000, ""},
  {65, "bb3", "Blackbox V3", "8", "01", 8, 0x8000, ""},
  {66, "bb4", "Blackbox V4", "16", "00", 16, 0x8000, ""},
  {67, "rrf", "REX RAM-Floppy", "8", "01", 8, 0x8000, ""},
  {68, "bis", "BIS-Plus", "2 4 8", "01", 8, 0x8000, ""},
  {69, "sdbox", "SD-BOX", "128", "00", 16, 0x8000, ""},
  {70, "mm", "MultiMAX", "1024", "10", 16, 0x8000, ""},
  {71, "bb9", "Blackbox V9", "32", "10", 16, 0x8000, ""},
  {72, "ltk", "Lt. Kernal Host Adaptor", "8", "01", 8, 0x8000, ""},
  {73, "rl", "RAMLink", "64", "10", 8, 0x8000, ""},
  {74, "drean", "Drean", "32", "01", 8, 0x8000, ""},
  {75, "ieeeflash64", "IEEE Flash! 64", "8", "10", 8, 0xE000, ""},
  {76, "turtle", "Turtle Graphics II", "16", "01", 8, 0x8000, ""},
  {77, "ff2", "Freeze Frame MK2", "16", "01", 16, 0x8000, ""},
  {78, "partner64", "Partner 64", "16", "10", 8, 0xE000, "", Cut::pair},
  {79, "hyper", "Hyper-BASIC", "64", "01", 8, 0x8000, ""},
  {80, "uc1", "Universal Cartridge 1", "32 64 128", "00", 16, 0x8000, ""},
  {81, "uc15", "Universal Cartridge 1.5", "128 256 512", "00", 16, 0x8000, ""},
  {82, "uc2", "Universal Cartridge 2", "128 256 512", "00", 16, 0x8000, "", Cut::banks, flash},
  {83, "bdt", "BMP Data Turbo 2000", "16", "00", 16, 0x8000, ""},
  {84, "pd", "Profi-DOS", "16", "10", 8, 0xE000, ""},
  {85, "md16", "Magic Desk 16K", "32 64 128 256 512 1024 2048", "00", 8, 0x8000, ""},
  {86, "mb", "Megabyter", "1024", "01", 8, 0x8000, "", Cut::banks, flash, true},

  other(c128, 0, "c128", "Generic", "8 16 32", 16, 0x8000, Cut::linear),
  other(c128, 1, "ws128", "Warp Speed", "16", 16, 0x8000),
  other(c128, 2, "partner128", "Partner", "16", 16, 0x8000),
  other(c128, 3, "comal128", "Comal 80", "96", 16, 0xC000),
  other(c128, 4, "md128", "Magic Desk", "16 32 64 128 256 512 1024", 16, 0x8000),
  other(c128, 5, "gmod128", "GMod2", "512", 16, 0x8000),
  other(cbm2, 0, "cbm2", "Generic", "4 8 16 32", 8, 0x2000, Cut::linear),
  other(vic20, 0, "vic20", "Generic", "2 4 8 12 16", 8, 0xA000, Cut::linear),
  other(vic20, 1, "mega", "Mega-Cart", "2048", 8, 0xA000),
  other(vic20, 2, "bb", "Behr Bonz", "2048", 8, 0xA000),
  other(vic20, 3, "vicfp", "Flash Plugin", "4096", 8, 0xA000),
  other(vic20, 4, "um", "UltiMem", "512 8192 16384", 8, 0xA000),
  other(vic20, 5, "fe3", "Final Expansion", "512", 8, 0xA000),
  other(vic20, 6, "rabbit", "Rabbit", "2", 2, 0x9800),
  other(vic20, 7, "se", "Super Expander", "4", 4, 0xA000),
  other(vic20, 8, "ma", "Mikro Assembler", "8", 4, 0x6000),
  other(vic20, 9, "wn", "Write Now", "8", 8, 0xA000),
  other(vic20, 10, "mini", "Minimon", "2", 2, 0x9800),
  other(plus4, 0, "plus4", "Generic", "4 8 16 32", 16, 0x8000, Cut::linear),
  other(plus4, 1, "magic", "Magic", "128 256 512 1024 2048", 16, 0x8000),
  other(plus4, 2, "multi", "Multi", "2048 4096", 16, 0x8000, Cut::halves),
  other(plus4, 3, "jacint", "1MB", "1024", 16, 0x8000),
  other(plus4, 4, "speedy", "Speedy", "8", 8, 0x8000),
}};
// clang-format on

constexpr std::array<CartridgeMachine, 5> machines{{
    {"C64", "C64 CARTRIDGE"},
    {"C128", "C128 CARTRIDGE"},
    {"CBM-II", "CBM2 CARTRIDGE"},
    {"VIC-20", "VIC20 CARTRIDGE"},
    {"Plus/4", "PLUS4 CARTRIDGE"},
}};

/// Names compare by their letters and digits alone.
std::string key_of(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return key.starts_with("the") ? key.substr(3) : key;
}

}  // namespace

std::vector<std::size_t> Hardware::size_list() const {
  std::vector<std::size_t> list;
  for (const std::string& item : split(sizes, ' ')) {
    const std::vector<std::string> range = split(item, '-');
    for (std::size_t k = std::stoul(range.front()); k <= std::stoul(range.back()); k += 8) list.push_back(k * 1024);
  }
  return list;
}

std::span<const Hardware> all_hardware() {
  return hardware;
}

const Hardware* find_hardware(int id, int machine) {
  const auto* const found = std::find_if(hardware.begin(), hardware.end(),
                                         [&](const Hardware& h) { return h.id == id && h.machine == machine; });
  return found != hardware.end() ? found : nullptr;
}

const Hardware& parse_hardware(std::string_view text) {
  const std::string key = key_of(text) == "ulti" ? "ultimax" : key_of(text);
  std::vector<std::string> known;
  for (const Hardware& row : hardware) {
    if (key == row.word || key == key_of(row.name)) return row;
    known.emplace_back(row.word);
    known.emplace_back(row.name);
  }
  if (text.empty() || text.find_first_of("0123456789$#") != 0) {
    fail("there is no cartridge type \"{}\" (`shoebox convert --list-types` shows them){}", text,
         did_you_mean(text, known));
  }
  return *find_hardware(static_cast<int>(parse_number(text, 0, last_c64_type, "the cartridge type")));
}

std::span<const CartridgeMachine> cartridge_machines() {
  return machines;
}

std::string hardware_name(const CartridgeMachine& machine, int id) {
  const Hardware* const row = find_hardware(id, static_cast<int>(&machine - machines.data()));
  return row != nullptr ? std::string(row->name) : "";
}

}  // namespace shoebox::crt
