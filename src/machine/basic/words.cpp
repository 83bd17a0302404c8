#include "machine/basic/words.hpp"

namespace shoebox::basic {
namespace {

constexpr unsigned bit(Dialect dialect) {
  return 1U << static_cast<unsigned>(dialect);
}

constexpr unsigned commodore =
    bit(Dialect::v2) | bit(Dialect::v3_5) | bit(Dialect::v4) | bit(Dialect::v7) | bit(Dialect::v65);
constexpr unsigned two_byte = bit(Dialect::v7) | bit(Dialect::v65);
constexpr unsigned later = bit(Dialect::v3_5) | two_byte;

/// Words for consecutive codes. A dot is a code without one; a later row overrules an earlier one.
struct Row {
  unsigned dialects;
  int first;
  std::string_view words;
};

// clang-format off
constexpr std::array<Row, 33> keyword_rows{{
  {commodore, 0x80, "end for next data input# input dim read let goto run if restore gosub return rem"},
  {commodore, 0x90, "stop on wait load save verify def poke print# print cont list clr cmd sys open"},
  {commodore, 0xA0, "close get new tab( to fn spc( then not step + - * / ^ and"},
  {commodore, 0xB0, "or > = < sgn int abs usr fre pos sqr rnd log exp cos sin"},
  {commodore, 0xC0, "tan atn peek len str$ val asc chr$ left$ right$ mid$ go"},
  {bit(Dialect::v4), 0xCC, "concat dopen dclose record header collect backup copy append dsave dload catalog rename"},
  {bit(Dialect::v4), 0xD9, "scratch directory dclear bank bload bsave"},
  {later, 0xCC, "rgr rclr . joy"},
  {bit(Dialect::v3_5), 0xCE, "rlum"},
  {later, 0xD0, "rdot dec hex$ err$ instr else resume trap tron troff sound vol auto pudef graphic paint"},
  {later, 0xE0, "char box circle gshape sshape draw locate color scnclr scale help do loop exit directory dsave"},
  {later, 0xF0, "dload header scratch collect copy rename backup delete renumber key monitor using until while"},
  {two_byte, 0xCE02, "pot bump pen rsppos rsprite rspcolor xor rwindow pointer"},
  {two_byte, 0xFE02, "bank filter play tempo movspr sprite sprcolor rreg envelope sleep catalog dopen append"},
  {two_byte, 0xFE0F, "dclose bsave bload record concat dverify dclear sprsav collision begin bend window boot"},
  {bit(Dialect::v7), 0xFE1C, "width sprdef quit stash . fetch . swap off fast slow"},
  {bit(Dialect::v65), 0xCC, "rgraphic rcolor . joy rpen"},
  {bit(Dialect::v65), 0xE3, "paste cut line merge color scnclr xor"},
  {bit(Dialect::v65), 0xEE, "dir"},
  {bit(Dialect::v65), 0xCE04, "lpen . . . log10 . . mod pixel rpalette rspeed rplay wpeek"},
  {bit(Dialect::v65), 0xFE1C, "fread# wpoke fwrite# dma . edma . mem off fast speed type bverify ectory erase find"},
  {bit(Dialect::v65), 0xFE2C, "change set screen polygon ellipse viewport gcopy pen palette dmode dpat format genlock"},
  {bit(Dialect::v65), 0xFE39, "foreground . background border highlight mouse rmouse disk cursor rcursor loadiff"},
  {bit(Dialect::v65), 0xFE44, "saveiff edit font fgoto fgosub mount freezer chdir dot info bit unlock lock mkdir"},
  {bit(Dialect::v65), 0xFE52, "<< >> vsync"},
  {bit(Dialect::oric), 0x80, "END EDIT STORE RECALL TRON TROFF POP PLOT PULL LORES DOKE REPEAT UNTIL FOR LLIST LPRINT"},
  {bit(Dialect::oric), 0x90, "NEXT DATA INPUT DIM CLS READ LET GOTO RUN IF RESTORE GOSUB RETURN REM HIMEM GRAB"},
  {bit(Dialect::oric), 0xA0, "RELEASE TEXT HIRES SHOOT EXPLODE ZAP PING SOUND MUSIC PLAY CURSET CURMOV DRAW CIRCLE"},
  {bit(Dialect::oric), 0xAE, "PATTERN FILL CHAR PAPER INK STOP ON WAIT CLOAD CSAVE DEF POKE PRINT CONT LIST CLEAR GET"},
  {bit(Dialect::oric), 0xBF, "CALL ! NEW TAB( TO FN SPC( @ AUTO ELSE THEN NOT STEP + - * /"},
  {bit(Dialect::oric), 0xD0, "^ AND OR > = < SGN INT ABS USR FRE POS HEX$ & SQR RND"},
  {bit(Dialect::oric), 0xE0, "LN EXP COS SIN TAN ATN PEEK DEEK LOG LEN STR$ VAL ASC CHR$ PI TRUE"},
  {bit(Dialect::oric), 0xF0, "FALSE KEY$ SCRN POINT LEFT$ RIGHT$ MID$ GO"},
}};

constexpr std::array<Row, 13> character_rows{{
  {commodore, 0x01, "CTRL-A CTRL-B stop CTRL-D wht CTRL-F CTRL-G dish ensh . CTRL-K CTRL-L . swlc CTRL-O"},
  {commodore, 0x10, "CTRL-P down rvon home del CTRL-U CTRL-V CTRL-W CTRL-X CTRL-Y CTRL-Z esc red rght grn blu"},
  {commodore, 0x81, "orng . . . f1 f3 f5 f7 f2 f4 f6 f8 sret swuc"},
  {commodore, 0x90, "blk up rvof clr inst brn lred gry1 gry2 lgrn lblu gry3 pur left yel cyn"},
  {commodore, 0xA1, "CBM-K CBM-I CBM-T CBM-@ CBM-G CBM-+ CBM-M CBM-POUND SHIFT-POUND CBM-N CBM-Q CBM-D CBM-Z CBM-S"},
  {commodore, 0xAF, "CBM-P CBM-A CBM-E CBM-R CBM-W CBM-H CBM-J CBM-L CBM-Y CBM-U CBM-O SHIFT-@ CBM-F CBM-C CBM-X"},
  {commodore, 0xBE, "CBM-V CBM-B SHIFT-*"},
  {commodore, 0xDB, "SHIFT-+ CBM-- SHIFT--"},
  {commodore, 0xDF, "CBM-*"},
  {bit(Dialect::v3_5), 0x1F, "dblu"},
  {bit(Dialect::v3_5), 0x82, "flon . flof"},
  {bit(Dialect::v3_5), 0x8C, "help"},
  {bit(Dialect::v3_5), 0x97, "pink blgn lblu blu lgrn"},
}};

struct Alias {
  Byte code;
  std::string_view names;  ///< Between commas.
};

/// What magazines and other tokenisers call the codes.
constexpr std::array<Alias, 35> aliases{{
  {0x05, "white"}, {0x08, "up/lo lock on"}, {0x09, "up/lo lock off"}, {0x0D, "return"}, {0x0E, "lower case"},
  {0x12, "rvs on,rvson,reverse on"}, {0x14, "delete"}, {0x1C, "ctrl-3"}, {0x1D, "right"}, {0x1E, "green,ctrl-6"},
  {0x1F, "blue,ctrl-7"}, {0x20, "space"}, {0x81, "orange"}, {0x8D, "shift return"}, {0x8E, "upper case"},
  {0x90, "black"}, {0x92, "rvs off,rvsoff,reverse off"}, {0x93, "clear"}, {0x94, "insert"}, {0x95, "brown"},
  {0x96, "lt.red,lig.red,light red,pink"}, {0x97, "grey1,grey 1,dark gray,dark grey"}, {0x98, "grey2,grey 2,gray,grey"},
  {0x99, "lt green,lt.green,lig.green,light green"}, {0x9A, "lt.blue,lig.blue,light blue"},
  {0x9B, "grey3,grey 3,light gray,light grey"}, {0x9C, "purple"}, {0x9E, "yellow"}, {0x9F, "cyan"},
  {0xA0, "shift-space"}, {0xDE, "shift-^,cbm-^"}, {0xFF, "pi"}, {0x5C, "pound"}, {0x5E, "arrow up"}, {0x5F, "arrow left"},
}};
// clang-format on

std::map<int, std::string> expand(std::span<const Row> rows, Dialect dialect) {
  std::map<int, std::string> words;
  for (const Row& row : rows) {
    if ((row.dialects & bit(dialect)) == 0) continue;
    int code = row.first;
    for (const std::string& word : split(row.words, ' ')) {
      if (word != ".") words[code] = word;
      ++code;
    }
  }
  return words;
}

std::map<std::string, Byte> named_codes(Dialect dialect) {
  std::map<std::string, Byte> codes;
  if (row_of(dialect).family != Family::commodore) return codes;

  for (const Alias& alias : aliases) {
    for (const std::string& name : split(alias.names, ',')) codes[name] = alias.code;
  }
  for (char letter = 'a'; letter <= 'z'; ++letter) {
    codes[str("ctrl-{}", letter)] = letter - 0x60;
    codes[str("shift-{}", letter)] = letter + 0x60;
  }
  for (const Dialect names_of : {Dialect::v2, dialect}) {  // a C64's names do where the machine has no such name
    for (const auto& [code, name] : expand(character_rows, names_of)) codes[lower_case(name)] = code;
  }
  return codes;
}

}  // namespace

const Vocabulary& Vocabulary::of(Dialect dialect) {
  static const std::vector<Vocabulary> all = [] {
    std::vector<Vocabulary> made;
    for (std::size_t i = 0; i < dialects().size(); ++i) {
      const auto each = static_cast<Dialect>(i);
      made.push_back({expand(keyword_rows, each), expand(character_rows, each), basic::named_codes(each)});
    }
    return made;
  }();
  return all.at(static_cast<std::size_t>(dialect));
}

}  // namespace shoebox::basic
