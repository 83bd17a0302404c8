// The standard streams, the environment and signals, for the program.
#pragma once

#include <string>
#include <string_view>

namespace shoebox::host {

enum class Stream : std::uint8_t { out = 1, error = 2 };

bool is_terminal(Stream stream);
/// On a terminal, unless NO_COLOR is set or it is a dumb one.
bool wants_colour(Stream stream);

/// Returns false once the reader has gone, as `head` does. Any other failure on standard output is an Error.
bool write_stream(Stream stream, std::string_view text);

/// Turns a closed pipe and a file size limit into errors that can be handled, where they would kill.
void survive_write_signals();

/// Keeps freed memory for reuse, and asks for this much of it at once. Most commands end within a millisecond, and
/// taking memory one page fault at a time would be a third of that.
void prepare_memory(std::size_t bytes);

/// From now on, Ctrl-C and SIGTERM only make `interrupted` true.
void catch_interrupts();
bool interrupted();
/// Ends the program as the caught signal would have, so that a shell's loop stops too.
void resume_interrupt();

/// The folder for this user's Shoebox data, which may not exist yet.
std::string user_data_folder();

}  // namespace shoebox::host
