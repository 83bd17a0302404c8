// 6502 machine code, as a source that ca65 assembles to the same bytes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/bytes.hpp"

namespace shoebox {

/// A routine in ROM, or a run of a chip's registers.
struct NamedAddress {
  int address;
  std::string_view names;  ///< With a space between each two.
  int step = 1;
};

struct MachineCode {
  ByteView bytes;
  std::optional<int> load;
  bool has_address = false;  ///< The file starts with its load address, so the source must too.
  std::vector<int> entries;
  std::span<const NamedAddress> symbols;
};

/// Follows the flow from the entries. What it never reaches stays data. The code must have a load address.
std::string disassemble(const MachineCode& code);

}  // namespace shoebox
