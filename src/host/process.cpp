#include "host/process.hpp"

#include <atomic>

#include "host/file.hpp"

namespace shoebox::host {
namespace {

std::atomic<bool> may_catch = false;
std::atomic<int> shields = 0;
std::atomic<bool> caught = false;
std::atomic<bool> changed = false;

bool defer() {
  caught = true;
  return shields > 0;
}

}  // namespace

bool wants_colour(Stream stream) {
  return sys::takes_escapes(stream) && sys::environment("NO_COLOR").empty();
}

bool write_stream(Stream stream, std::string_view text) {
  const sys::Failure failure = sys::write_stream(stream, as_bytes(text));
  if (failure != std::errc::broken_pipe && stream == Stream::out) require(failure, "write to standard output");
  return !failure;
}

void allow_deferred_interrupts() {
  may_catch = true;
}

Uninterrupted::Uninterrupted() {
  ++shields;
  if (may_catch.exchange(false)) sys::on_interrupt(defer);  // only now, since most commands never need it
}

Uninterrupted::~Uninterrupted() {
  --shields;
}

bool interrupted() {
  return caught;
}

void throw_if_interrupted() {
  if (caught) throw Interrupt();
}

void note_change() {
  changed = true;
}

bool anything_changed() {
  return changed;
}

}  // namespace shoebox::host
