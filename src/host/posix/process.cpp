// The standard streams, the environment, signals and memory.
#include <langinfo.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

#include <atomic>
#include <chrono>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "host/posix/calls.hpp"

namespace shoebox::host::sys {
namespace {

std::atomic<bool (*)()> defer_interrupt = nullptr;
std::atomic<int> deferred_signal = 0;

extern "C" void note_signal(int number) {
  static_cast<void>(std::signal(number, SIG_DFL));  // a second Ctrl-C ends the program at once
  deferred_signal = number;
  if (!defer_interrupt.load()()) static_cast<void>(std::raise(number));
}

#if defined(M_TOP_PAD) && defined(MADV_HUGEPAGE)
constexpr std::size_t page = 4096;
constexpr std::size_t huge_page = 2 << 20;
constexpr std::size_t little_memory = 200 << 10;  // a D64 and its directory, and more than the heap has at first

/// Clearing a huge page takes as long as fifty faults on most machines, but as far fewer in some virtual ones. So the
/// block's first faults are timed, and if they are quick the rest of it is taken in one call.
bool takes_pages_cheaply(char* block) {
  constexpr std::size_t tried = 4;
  constexpr std::chrono::microseconds cheap{7};
  const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(block) % page;
  volatile char* const first = block + skipped;
  const auto began = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < tried; ++i) first[i * page] = 0;
  if (std::chrono::steady_clock::now() - began > tried * cheap) return false;

#ifdef MADV_POPULATE_WRITE
  madvise(block + skipped, little_memory - page, MADV_POPULATE_WRITE);
#endif
  return true;
}

/// Stretches the heap's last block up to the start of one. What it skips is never touched, and costs nothing.
void go_on_at_a_huge_page(char* block) {
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  const std::size_t gap = (address + 2 * little_memory + huge_page - 1) / huge_page * huge_page - address;
  if (block != nullptr) madvise(block + gap, 3 * huge_page, MADV_HUGEPAGE);
  [[maybe_unused]] static void* volatile const unused = std::realloc(block, gap);
}
#endif

}  // namespace

std::vector<std::string> arguments(int count, char** words) {
  return {words, words + count};
}

bool shell_expands_wildcards() {
  return true;
}

Failure write_stream(Stream stream, ByteView bytes) {
  return write_all(static_cast<int>(stream), bytes);
}

bool is_terminal(Stream stream) {
  return isatty(static_cast<int>(stream)) != 0;
}

bool takes_escapes(Stream stream) {
  return is_terminal(stream) && environment("TERM") != "dumb";
}

std::optional<std::size_t> terminal_columns(Stream stream) {
  winsize size{};
  if (ioctl(static_cast<int>(stream), TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

std::string environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string data_folder() {
  if (environment("XDG_DATA_HOME").starts_with('/')) return environment("XDG_DATA_HOME");
  return environment("HOME").empty() ? "" : environment("HOME") + "/.local/share";
}

std::string machine_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::int64_t process_id() {
  return getpid();
}

bool process_exists(std::int64_t id) {
  return kill(static_cast<pid_t>(id), 0) == 0 || errno != ESRCH;
}

std::size_t core_count() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

void survive_write_signals() {
  for (const int number : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(number, SIG_IGN));
}

void prepare_memory([[maybe_unused]] bool needs_little) {
#if defined(M_TOP_PAD) && defined(MADV_HUGEPAGE)
  if (mallopt(M_MMAP_THRESHOLD, 4 * huge_page) == 0) return;  // it is another allocator
  mallopt(M_TRIM_THRESHOLD, 16 * huge_page);
  mallopt(M_TOP_PAD, 4 * huge_page);

  char* const start = static_cast<char*>(std::malloc(little_memory));
  if (start != nullptr && needs_little && takes_pages_cheaply(start)) {
    std::free(start);
  } else {
    go_on_at_a_huge_page(start);
  }
  mallopt(M_TOP_PAD, huge_page / 2);
#endif
}

void on_interrupt(bool (*defer)()) {
  defer_interrupt = defer;
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(number, note_signal) == SIG_IGN) static_cast<void>(std::signal(number, SIG_IGN));  // as under nohup
  }
}

void resume_interrupt() {
  if (deferred_signal != 0) static_cast<void>(std::raise(deferred_signal));
}

Utf8Names::Utf8Names() {
  static const locale_t utf8 = [] {
    locale_t found = nullptr;
    if (std::string_view(nl_langinfo(CODESET)) == "UTF-8") return found;
    for (const char* const name : {"C.UTF-8", "en_US.UTF-8", "UTF-8"}) {
      if (found == nullptr) found = newlocale(LC_CTYPE_MASK, name, nullptr);
    }
    return found;
  }();
  if (utf8 != nullptr) previous_ = uselocale(utf8);
}

Utf8Names::~Utf8Names() {
  if (previous_ != nullptr) uselocale(static_cast<locale_t>(previous_));
}

}  // namespace shoebox::host::sys

#ifdef __GLIBC__
/// The static program is linked with --wrap=nl_langinfo, so that libarchive takes the host for one with UTF-8 even if
/// it has no locale files at all.
extern "C" const char* __wrap_nl_langinfo(nl_item item) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  return item == CODESET ? "UTF-8" : nl_langinfo_l(item, plain);
}
#endif
