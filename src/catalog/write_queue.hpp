// The changes that many threads have for one database. Whichever thread finds enough of them waiting makes them all, in
// their order, while the others go on. Taking turns for each would have the cores wait, and pass SQLite's pages about.
#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <vector>

namespace shoebox::catalog {

class WriteQueue {
 public:
  using Change = std::function<void()>;

  /// `after_batch` is called as a change is.
  explicit WriteQueue(Change after_batch) : after_batch_(std::move(after_batch)) {}

  /// No two changes run at once. `weight` is about the bytes that it holds, which bounds the memory that waits.
  void add(Change change, std::size_t weight = 0);
  /// Makes all that wait, and then this one, before it returns.
  void finish_with(const Change& change);

 private:
  void make_changes();

  Change after_batch_;
  std::mutex making_;
  bool broken_ = false;
  std::mutex adding_;  // guards the rest
  std::vector<Change> waiting_;
  std::size_t weight_ = 0;
  std::chrono::steady_clock::time_point made_;
};

}  // namespace shoebox::catalog
