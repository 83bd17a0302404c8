// Spreads tasks over all cores. When they run out, those still running share their work with the idle threads,
// so that one huge archive keeps every core busy too.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

namespace shoebox::catalog {

class WorkQueue {
 public:
  /// Calls `task` with 0 to count - 1, and returns when those and all that they shared have ended.
  void run(std::size_t count, const std::function<void(std::size_t)>& task);

  /// Whether shared work would soon be taken. The queue stays short, which bounds the memory in it.
  bool wants_help() const { return next_ >= count_ && waiting_ < 4 * (threads_ - 1); }
  void share(std::function<void()> work);
  /// Whether a task has thrown, so that the others should end.
  bool failed() const { return failed_; }

 private:
  void serve(const std::function<void(std::size_t)>& task);
  void serve_shared();

  std::size_t count_ = 0;
  std::size_t threads_ = 1;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> waiting_ = 0;
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t finished_ = 0;
  std::deque<std::function<void()>> shared_;
};

}  // namespace shoebox::catalog
