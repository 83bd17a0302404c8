#include "host/services.hpp"

#include <nettle/md5.h>
#include <nettle/sha2.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "base/format.hpp"
#include "host/process.hpp"
#include "host/system.hpp"

namespace shoebox::host {

namespace {

std::atomic<bool> progress_is_shown = false;

/// Work that ends within half a second shows nothing.
void print_progress(std::string_view work, std::size_t done, std::size_t total) {
  using Clock = std::chrono::steady_clock;
  static std::mutex mutex;
  static Clock::time_point began;
  static bool on_screen = false;

  const std::scoped_lock lock(mutex);
  if (done == 1) began = Clock::now();
  if (done == total && std::exchange(on_screen, false)) write_stream(Stream::error, "\r\x1B[K");
  if (done == total || Clock::now() - began < std::chrono::milliseconds(500) || !sys::takes_escapes(Stream::error))
    return;
  on_screen = write_stream(Stream::error, str("\r{}: {} of {}", work, done, total));
}

}  // namespace

void show_progress() {
  progress_is_shown = true;
}

Sha256 sha256(ByteView bytes) {
  sha256_ctx context{};
  sha256_init(&context);
  if (!bytes.empty()) sha256_update(&context, bytes.size(), bytes.data());
  Sha256 digest{};
  sha256_digest(&context, digest.size(), digest.data());
  return digest;
}

std::string sha256_hex(ByteView bytes) {
  return hex(sha256(bytes));
}

std::string md5_hex(ByteView bytes) {
  md5_ctx context{};
  md5_init(&context);
  if (!bytes.empty()) md5_update(&context, bytes.size(), bytes.data());
  std::array<Byte, MD5_DIGEST_SIZE> digest{};
  md5_digest(&context, digest.size(), digest.data());
  return hex(digest);
}

void run_in_parallel(std::size_t count, const Job& job) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr first_failure;
  const auto work = [&] {
    try {
      for (std::size_t i = next++; i < count; i = next++) job(i);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!first_failure) first_failure = std::current_exception();
      next = count;
    }
  };
  std::vector<std::thread> helpers;
  while (helpers.size() + 1 < std::min(count, sys::core_count())) {
    try {
      helpers.emplace_back(work);
    } catch (const std::system_error&) {
      break;  // the threads that there are do it all
    }
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  if (first_failure) std::rethrow_exception(first_failure);
}

Services services() {
  Services provided{.parallel = run_in_parallel, .md5 = md5_hex};
  if (progress_is_shown) provided.progress = print_progress;
  return provided;
}

}  // namespace shoebox::host
