// The lines of LOAD"$",8 and LIST, for disks and for the archives that hold their files.
#pragma once

#include "volume/volume.hpp"

namespace shoebox {

/// `tail` is the ID and DOS type, or nothing.
ScreenLine commodore_heading(ByteView label, ByteView tail, LetterCase letters);
ScreenLine commodore_line(const Entry& entry, LetterCase letters);
/// An upper-case ASCII text as that character set shows it.
std::string commodore_words(std::string_view text, LetterCase letters);

/// A heading if there is a label, and a line for each entry.
Screen commodore_screen(const Listing& listing, LetterCase letters);

}  // namespace shoebox
