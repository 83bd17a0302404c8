// A Commodore file as a picture, or as machine code.
#pragma once

#include "machine/machine.hpp"

namespace shoebox {

FileKind commodore_kind(const File& file);
Picture commodore_picture(const File& file, const Settings& settings);
MachineCode commodore_code(const File& file);

}  // namespace shoebox
