// What concerns the whole program: its standard streams, interrupts, and whether it has changed anything yet.
#pragma once

#include "host/system.hpp"

namespace shoebox::host {

using sys::Stream;

/// On a terminal, unless NO_COLOR is set or it is a dumb one.
bool wants_colour(Stream stream);
/// Returns false once the reader has gone, as `head` does. Any other failure on standard output is an Error.
bool write_stream(Stream stream, std::string_view text);

/// Lets `Uninterrupted` catch signals. Only the program may: a library leaves them to its caller.
void allow_deferred_interrupts();

/// While one lives, Ctrl-C only makes `interrupted` true, so that what is half done can be undone.
class Uninterrupted {
 public:
  Uninterrupted();
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted();
};

bool interrupted();
/// Not an Error, so that nothing takes it for one file's fault.
struct Interrupt : std::exception {};
void throw_if_interrupted();

/// From the first of these calls on, the program may no longer end with the status that says that nothing changed.
void note_change();
bool anything_changed();

}  // namespace shoebox::host
