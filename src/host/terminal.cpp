#include "host/terminal.hpp"

#include <sys/mman.h>
#include <unistd.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <memory>

#include "base/format.hpp"
#include "host/file.hpp"

namespace shoebox::host {
namespace {

std::atomic<int> caught_signal = 0;

std::string environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

extern "C" void note_signal(int number) {
  caught_signal = number;
  static_cast<void>(std::signal(number, SIG_DFL));  // a second Ctrl-C ends the program at once
}

}  // namespace

bool is_terminal(Stream stream) {
  return isatty(static_cast<int>(stream)) != 0;
}

bool wants_colour(Stream stream) {
  return is_terminal(stream) && environment("NO_COLOR").empty() && environment("TERM") != "dumb";
}

bool write_stream(Stream stream, std::string_view text) {
  if (write_all(static_cast<int>(stream), as_bytes(text))) return true;
  if (errno != EPIPE && stream == Stream::out) fail_system("write to standard output");
  return false;
}

void survive_write_signals() {
  for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));
}

void prepare_memory([[maybe_unused]] std::size_t bytes) {
#if defined(M_TOP_PAD) && defined(MADV_POPULATE_WRITE)
  constexpr std::size_t page = 4096;
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  mallopt(M_TOP_PAD, 1 << 20);
  const std::unique_ptr<void, decltype(&std::free)> block(std::malloc(bytes), std::free);
  void* start = block.get();
  if (block && std::align(page, page, start, bytes) != nullptr)
    madvise(start, bytes - bytes % page, MADV_POPULATE_WRITE);
#endif
}

void catch_interrupts() {
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, note_signal));
}

bool interrupted() {
  return caught_signal != 0;
}

void resume_interrupt() {
  if (interrupted()) static_cast<void>(std::raise(caught_signal));
}

std::string user_data_folder() {
  if (environment("XDG_DATA_HOME").starts_with('/')) return joined(environment("XDG_DATA_HOME"), "shoebox");
  if (environment("HOME").empty()) fail("there is no home folder for the catalogue; name one with --catalog FILE");
  return joined(environment("HOME"), ".local/share/shoebox");
}

}  // namespace shoebox::host
