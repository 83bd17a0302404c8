// One writer at a time, on file systems with locks and on those without.
#pragma once

#include <functional>

#include "host/file.hpp"
#include "host/process.hpp"

namespace shoebox::host {

/// A hidden name beside a file, for Shoebox's own use.
std::string companion_of(const std::string& path, std::string_view tag);
bool is_companion(std::string_view name);

/// Holds a file open, and keeps other locks on it waiting.
class Lock {
 public:
  /// `waiting` is called once if another process has the lock.
  Lock(const std::string& path, sys::Access access, const std::function<void()>& waiting = nullptr);
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock();

  const sys::File& file() const { return file_; }
  /// Closes the file, if it could not be replaced otherwise. The lock stays.
  void make_way() const;
  /// Whether the system keeps it, and so ends it when its process dies.
  bool is_the_systems() const { return marker_.empty(); }

 private:
  void take_marker(const std::string& marker, const std::function<void()>& waiting);

  void hold_companion(const std::string& path, const std::function<void()>& waiting);

  sys::File held_;
  mutable sys::File file_;
  std::string marker_;
  std::optional<Uninterrupted> shield_;
};

}  // namespace shoebox::host
