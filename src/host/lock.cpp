#include "host/lock.hpp"

#include <chrono>
#include <thread>

#include "base/crc.hpp"
#include "text/host_name.hpp"

namespace shoebox::host {
namespace {

using Clock = std::chrono::steady_clock;
using Locked = sys::File::Locked;

constexpr std::string_view companion_mark = ".shoebox-";
constexpr std::size_t longest_quoted_name = 160;
constexpr std::chrono::milliseconds poll_interval{10};
/// How long one marker must stand before it is taken for a dead process's: an unsigned one, or another machine's.
constexpr std::chrono::seconds unsigned_patience{5};
constexpr std::chrono::seconds foreign_patience{60};

/// Watches a marker that somebody else has made. It goes by this machine's clock alone, since a server's may differ.
class MarkerWatch {
 public:
  bool is_stale(const std::string& marker) {
    sys::File file;
    if (file.open(marker, sys::Access::read)) return false;
    Bytes text;
    try {
      text = read_all(file);
    } catch (const Error&) {
      text.clear();  // as good as unsigned: its owner may be signing or removing it just now
    }
    if (text != seen_ || file_info(file).modified_ns != made_) since_ = Clock::now();
    seen_ = text;
    made_ = file_info(file).modified_ns;

    const std::vector<std::string> words = split(ByteView(text).chars(), '\n');
    if (words.size() != 2) return Clock::now() - since_ > unsigned_patience;
    if (words[0] != sys::machine_name()) return Clock::now() - since_ > foreign_patience;
    // An owner that ended properly has removed its marker, and another may stand there by now.
    return !sys::process_exists(std::strtoll(words[1].c_str(), nullptr, 10)) &&
           file_info(marker).value_or(FileInfo{}).identity == file_info(file).identity;
  }

 private:
  Bytes seen_;
  std::int64_t made_ = 0;
  Clock::time_point since_ = Clock::now();
};

}  // namespace

std::string companion_of(const std::string& path, std::string_view tag) {
  const std::string_view name = base_name(path);
  const std::string quoted =
      name.size() > longest_quoted_name ? str("{:08x}", crc32(as_bytes(name))) : std::string(name);
  return joined(parent_of(path), str(".{}{}{}", quoted, companion_mark, tag));
}

bool is_companion(std::string_view name) {
  return name.starts_with('.') && name.find(companion_mark) != std::string_view::npos;
}

Lock::Lock(const std::string& path, sys::Access access, const std::function<void()>& waiting) {
  bool told = false;
  const auto tell = [&] {
    if (waiting && !std::exchange(told, true)) waiting();
  };

  if (!sys::replaces_open_files()) {
    hold_companion(path, tell);
    require(file_.open(path, access), "open it for writing");
    return;
  }

  // Whoever held the lock may have renamed another file into place, so it must then be taken on that one.
  do {
    require(file_.open(path, access), "open it for writing");
    Locked state = marker_.empty() ? file_.lock(false) : Locked::yes;
    if (state == Locked::busy) {
      tell();
      state = file_.lock(true);
    }
    if (state != Locked::yes) take_marker(companion_of(path, "lock"), tell);
  } while (file_info(path).value_or(FileInfo{}).identity != file_info(file_).identity);
}

void Lock::hold_companion(const std::string& path, const std::function<void()>& waiting) {
  for (sys::Failure failure; (failure = held_.open(companion_of(path, "held"), sys::Access::hold));) {
    if (failure != std::errc::device_or_resource_busy) require(failure, "write in the folder " + parent_of(path));
    throw_if_interrupted();
    waiting();
  }
}

void Lock::make_way() const {
  if (!sys::replaces_open_files()) file_ = {};
}

/// Making a file that must not exist is atomic on NFS, SMB and FAT.
void Lock::take_marker(const std::string& marker, const std::function<void()>& waiting) {
  shield_.emplace();
  MarkerWatch watch;
  sys::File made;
  for (sys::Failure failure; (failure = made.open(marker, sys::Access::create));) {
    if (failure != std::errc::file_exists) require(failure, "lock it");
    throw_if_interrupted();
    waiting();
    if (watch.is_stale(marker)) static_cast<void>(sys::remove(marker));
    std::this_thread::sleep_for(poll_interval);
  }
  marker_ = marker;
  static_cast<void>(made.write(as_bytes(str("{}\n{}\n", sys::machine_name(), sys::process_id()))));  // unsigned will do
}

Lock::~Lock() {
  if (!marker_.empty()) static_cast<void>(sys::remove(marker_));
}

}  // namespace shoebox::host
