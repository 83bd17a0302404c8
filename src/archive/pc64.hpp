// PC64 (P00, S00, U00, R00): one file after a header with its real name. Only the extension has its type.
#pragma once

#include "volume/volume.hpp"

namespace shoebox::pc64 {

Match probe(ByteView file);
std::shared_ptr<Archive> open(Bytes file, const Source& source);
Bytes wrap(File file, const Settings& settings, Losses& losses);

/// Whether an extension is a type letter and two digits.
bool is_extension(std::string_view extension);
/// The extension for a file: ".p00" for the first program of its name.
std::string extension(const File& file, int counter);
/// The eight characters that PC64 makes of a name.
std::string short_name(const Name& name);

}  // namespace shoebox::pc64
