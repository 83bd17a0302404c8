// Files without any container: a program, and bytes that nothing recognises.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::bare {

std::shared_ptr<Archive> open_program(Bytes file, const Source& source);
std::shared_ptr<Archive> open_binary(Bytes file, const Source& source);

Bytes wrap_program(File file, const Settings& settings, Losses& losses);
Bytes wrap_binary(File file, const Settings& settings, Losses& losses);

}  // namespace shoebox::bare
