#pragma once

#include "fs/cbmdos/footprint.hpp"

namespace shoebox::cbmdos {

/// The file behind an entry, as far as it can be read.
File read_file(const Dos& dos, const Footprint& footprint);

/// What is wrong with the chains that hold a file's content.
Findings chain_findings(const Dos& dos, const Footprint& footprint, const Where& where);

}  // namespace shoebox::cbmdos
