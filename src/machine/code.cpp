#include "machine/code.hpp"

#include <map>
#include <set>

#include "base/format.hpp"

namespace shoebox {
namespace {

constexpr int memory_size = 0x10000;

/// Each opcode's mnemonic and the letter of its mode, in ca65's names.
constexpr std::string_view opcodes =
    "brk- ora( jam- slo( nopz oraz aslz sloz php- ora# asl- anc# nopa oraa asla sloa "
    "bplr ora) jam- slo) nopx orax aslx slox clc- oraY nop- sloY nopX oraX aslX sloX "
    "jsra and( jam- rla( bitz andz rolz rlaz plp- and# rol- anc# bita anda rola rlaa "
    "bmir and) jam- rla) nopx andx rolx rlax sec- andY nop- rlaY nopX andX rolX rlaX "
    "rti- eor( jam- sre( nopz eorz lsrz srez pha- eor# lsr- alr# jmpa eora lsra srea "
    "bvcr eor) jam- sre) nopx eorx lsrx srex cli- eorY nop- sreY nopX eorX lsrX sreX "
    "rts- adc( jam- rra( nopz adcz rorz rraz pla- adc# ror- arr# jmpi adca rora rraa "
    "bvsr adc) jam- rra) nopx adcx rorx rrax sei- adcY nop- rraY nopX adcX rorX rraX "
    "nop# sta( nop# sax( styz staz stxz saxz dey- nop# txa- ane# stya staa stxa saxa "
    "bccr sta) jam- sha) styx stax stxy saxy tya- staY txs- tasY shyX staX shxY shaY "
    "ldy# lda( ldx# lax( ldyz ldaz ldxz laxz tay- lda# tax- lax# ldya ldaa ldxa laxa "
    "bcsr lda) jam- lax) ldyx ldax ldxy laxy clv- ldaY tsx- lasY ldyX ldaX ldxY laxY "
    "cpy# cmp( nop# dcp( cpyz cmpz decz dcpz iny- cmp# dex- axs# cpya cmpa deca dcpa "
    "bner cmp) jam- dcp) nopx cmpx decx dcpx cld- cmpY nop- dcpY nopX cmpX decX dcpX "
    "cpx# sbc( nop# isc( cpxz sbcz incz iscz inx- sbc# nop- sbc# cpxa sbca inca isca "
    "beqr sbc) jam- isc) nopx sbcx incx iscx sed- sbcY nop- iscY nopX sbcX incX iscX ";
constexpr std::size_t opcode_width = 5;

struct Mode {
  char letter;
  int size;
  std::string_view before;
  std::string_view after;
};

constexpr std::array<Mode, 12> modes{{
    {'-', 1, "", ""},
    {'#', 2, "#", ""},
    {'z', 2, "", ""},
    {'x', 2, "", ",x"},
    {'y', 2, "", ",y"},
    {'(', 2, "(", ",x)"},
    {')', 2, "(", "),y"},
    {'r', 2, "", ""},
    {'a', 3, "", ""},
    {'X', 3, "", ",x"},
    {'Y', 3, "", ",y"},
    {'i', 3, "(", ")"},
}};

std::string_view row_of(Byte opcode) {
  return opcodes.substr(opcode * opcode_width, opcode_width);
}

const Mode& mode_of(Byte opcode) {
  return *std::find_if(modes.begin(), modes.end(), [&](const Mode& mode) { return mode.letter == row_of(opcode)[3]; });
}

struct Instruction {
  int address;
  ByteView bytes;

  std::string_view mnemonic() const { return row_of(bytes[0]).substr(0, 3); }
  const Mode& mode() const { return mode_of(bytes[0]); }
  bool is_branch() const { return mode().letter == 'r'; }
  bool has_address() const { return is_branch() || bytes.size() == 3; }
  bool jumps() const { return is_branch() || (mode().letter == 'a' && (mnemonic() == "jmp" || mnemonic() == "jsr")); }
  bool goes_on() const { return std::string_view("brk jam jmp rti rts").find(mnemonic()) == std::string_view::npos; }

  int operand() const {
    if (is_branch()) return address + 2 + static_cast<std::int8_t>(bytes[1]);
    return bytes.size() == 3 ? bytes.le16(1) : bytes[1];
  }

  /// Not if the assembler would choose another opcode that does the same, or if a branch wraps round memory.
  bool can_be_written() const {
    constexpr Byte usual_nop = 0xEA;
    if (is_branch()) return operand() >= 0 && operand() < memory_size;
    return bytes[0] ==
           (row_of(bytes[0]) == row_of(usual_nop) ? usual_nop : opcodes.find(row_of(bytes[0])) / opcode_width);
  }
};

class Disassembler {
 public:
  explicit Disassembler(const MachineCode& code) : code_(code), load_(code.load.value()), taken_(code.bytes.size()) {
    for (const NamedAddress& symbol : code.symbols) {
      int address = symbol.address;
      for (const std::string& name : split(symbol.names, ' '))
        known_[std::exchange(address, address + symbol.step)] = name;
    }

    std::vector<int> waiting(code.entries.rbegin(), code.entries.rend());
    while (!waiting.empty()) {
      const int start = waiting.back();
      waiting.pop_back();
      follow(start, waiting);
    }

    for (const int entry : code.entries) mark(entry);
    for (const auto& [address, instruction] : instructions_) {
      if (instruction.has_address()) mark(instruction.operand());
    }
  }

  std::string source() const {
    std::string text = "        .setcpu \"6502X\"\n\n";
    for (const int address : used_) text += str("{:<7} = ${:04X}\n", known_.at(address), address);
    if (!used_.empty()) text += '\n';
    if (code_.has_address) text += str("        .word ${:04X}\n", load_);
    text += str("        .org ${:04X}\n\n", load_);

    for (int address = load_; holds(address);) {
      const auto found = instructions_.find(address);
      const ByteView bytes = found != instructions_.end() ? found->second.bytes : data_at(address);
      const std::string label = labels_.contains(address) ? str("L{:04X}:", address) : "";
      text += str("{:<8}{}\n", label, found != instructions_.end() ? line_for(found->second) : data_line(bytes));
      if (found != instructions_.end() && !found->second.goes_on()) text += '\n';
      address += static_cast<int>(bytes.size());
    }
    return text;
  }

 private:
  bool holds(int address) const { return address >= load_ && address - load_ < std::ssize(taken_); }

  /// Stops at what is decoded already, so of two instructions that overlap, the first one found wins.
  void follow(int address, std::vector<int>& waiting) {
    while (holds(address)) {
      const std::size_t at = address - load_;
      const int size = mode_of(code_.bytes[at]).size;
      const auto first = taken_.begin() + static_cast<std::ptrdiff_t>(at);
      if (!holds(address + size - 1) || std::count(first, first + size, true) > 0) return;

      std::fill_n(first, size, true);
      const Instruction& instruction = instructions_[address] = {address, code_.bytes.sub(at, size)};
      if (instruction.jumps()) waiting.push_back(instruction.operand());
      if (!instruction.goes_on()) return;
      address += size;
    }
  }

  /// Where the line that has this address can start.
  int start_of(int address) const {
    return taken_[address - load_] ? std::prev(instructions_.upper_bound(address))->first : address;
  }

  void mark(int address) {
    if (holds(address)) {
      labels_.insert(start_of(address));
    } else if (known_.contains(address)) {
      used_.insert(address);
    }
  }

  std::string name_of(int address) const {
    if (!holds(address)) return used_.contains(address) ? known_.at(address) : str("${:04X}", address);
    const int start = start_of(address);
    return start == address ? str("L{:04X}", start) : str("L{:04X}+{}", start, address - start);
  }

  ByteView data_at(int address) const {
    constexpr int per_line = 8;
    int end = address + 1;
    while (end < address + per_line && holds(end) && !taken_[end - load_] && !labels_.contains(end)) ++end;
    return code_.bytes.sub(address - load_, end - address);
  }

  static std::string data_line(ByteView bytes) {
    std::vector<std::string> numbers;
    for (const Byte byte : bytes) numbers.push_back(str("${:02X}", byte));
    return ".byte " + join(numbers, ",");
  }

  std::string line_for(const Instruction& instruction) const {
    const Mode& mode = instruction.mode();
    std::string text(instruction.mnemonic());
    if (mode.size > 1) {
      const int operand = instruction.operand();
      const bool stays_wide = mode.size == 3 && operand < 0x100 && mode.letter != 'i';
      text += str(" {}{}{}{}", mode.before, stays_wide ? "a:" : "",
                  instruction.has_address() ? name_of(operand & 0xFFFF) : str("${:02X}", operand), mode.after);
    }
    return instruction.can_be_written() ? text : str("{}  ; {}", data_line(instruction.bytes), text);
  }

  const MachineCode& code_;
  int load_;
  std::vector<bool> taken_;
  std::map<int, Instruction> instructions_;
  std::map<int, std::string> known_;
  std::set<int> labels_;
  std::set<int> used_;
};

}  // namespace

std::string disassemble(const MachineCode& code) {
  if (code.load.value() + code.bytes.size() > memory_size)
    fail("{} from ${:04X} on do not fit the 6502's memory", counted(code.bytes.size(), "byte"), *code.load);
  return Disassembler(code).source();
}

}  // namespace shoebox
