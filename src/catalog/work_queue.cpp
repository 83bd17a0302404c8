#include "catalog/work_queue.hpp"

#include "host/services.hpp"
#include "host/system.hpp"

namespace shoebox::catalog {

void WorkQueue::run(std::size_t count, const std::function<void(std::size_t)>& task) {
  count_ = count;
  threads_ = count == 0 ? 1 : host::sys::core_count();
  host::run_in_parallel(threads_, [&](std::size_t) {
    try {
      serve(task);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      failed_ = true;
      changed_.notify_all();
      throw;
    }
  });
}

void WorkQueue::share(std::function<void()> work) {
  const std::scoped_lock lock(mutex_);
  shared_.push_back(std::move(work));
  ++waiting_;
  changed_.notify_one();
}

void WorkQueue::serve(const std::function<void(std::size_t)>& task) {
  for (std::size_t i = next_++; i < count_ && !failed_; i = next_++) {
    task(i);
    const std::scoped_lock lock(mutex_);
    if (++finished_ == count_) changed_.notify_all();
  }
  serve_shared();
}

void WorkQueue::serve_shared() {
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return failed_ || !shared_.empty() || finished_ == count_; });
    if (failed_ || shared_.empty()) return;
    const std::function<void()> work = std::move(shared_.front());
    shared_.pop_front();
    --waiting_;
    lock.unlock();
    work();
  }
}

}  // namespace shoebox::catalog
