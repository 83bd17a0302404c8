// Cartridge hardware as a table, and how a ROM is cut into packets for each.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace shoebox::crt {

enum class Cut : std::uint8_t {
  banks,       ///< Equal packets, numbered from 0.
  pair,        ///< Each 16K is a bank of two 8K packets, the second at `load`.
  generic,     ///< One packet; the lines depend on its size.
  ultimax,     ///< Ends at $FFFF.
  ocean,       ///< Banks; at 256K the upper half is at $A000.
  fun_play,    ///< Banks numbered by the value that selects them.
  base_first,  ///< A base ROM at $8000, then banks 0 and 1 at $A000.
  sockets,     ///< An 8K base ROM, then a packet for each EPROM.
  padded,      ///< One 32K packet at 0, whose first 8K may be left out.
  linear,      ///< Packets of bank 0 at rising addresses, from one that `load` may choose.
  halves,      ///< Each bank has a packet from the ROM's first half, then one 16K higher from its second.
};

struct Hardware {
  int id;
  std::string_view word;  ///< cartconv's name for it.
  std::string_view name;
  std::string_view sizes;  ///< In K. "16-64" is every multiple of 8 in that range.
  std::string_view lines;  ///< EXROM and GAME.
  int packet_k;
  int load;
  std::string_view banking;
  Cut cut = Cut::banks;
  int chip_type = 0;
  bool sparse = false;  ///< A binary has FF for missing packets. Only EasyFlash is built without them.

  int machine = 0;     ///< Its place in `cartridge_machines`.
  int first_bank = 0;  ///< Of a linear ROM. A Plus/4 has a second pair of sockets.

  std::vector<std::size_t> size_list() const;
};

std::span<const Hardware> all_hardware();
/// Null if the number is not known.
const Hardware* find_hardware(int id, int machine = 0);
/// By a C64's number, by cartconv's word or by name. Refuses anything else.
const Hardware& parse_hardware(std::string_view text);

struct CartridgeMachine {
  std::string_view name;
  std::string_view signature;
};

std::span<const CartridgeMachine> cartridge_machines();
/// Empty if the type is not known.
std::string hardware_name(const CartridgeMachine& machine, int id);

}  // namespace shoebox::crt
