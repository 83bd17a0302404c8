#include "catalog/write_queue.hpp"

#include <utility>

namespace shoebox::catalog {
namespace {

constexpr std::size_t least_weight = 500;
constexpr std::size_t batch_weight = 100'000;
constexpr std::size_t most_weight = 4'000'000;
constexpr std::chrono::milliseconds longest_wait{20};

}  // namespace

void WriteQueue::add(Change change, std::size_t weight) {
  std::unique_lock adding(adding_);
  waiting_.push_back(std::move(change));
  weight_ += least_weight + weight;
  if (weight_ < batch_weight && std::chrono::steady_clock::now() - made_ < longest_wait) return;

  const bool must_wait = weight_ > most_weight;
  adding.unlock();
  const std::unique_lock making = must_wait ? std::unique_lock(making_) : std::unique_lock(making_, std::try_to_lock);
  if (making) make_changes();
}

void WriteQueue::finish_with(const Change& change) {
  const std::scoped_lock making(making_);
  make_changes();
  if (!broken_) change();
}

void WriteQueue::make_changes() {
  std::vector<Change> batch;
  {
    const std::scoped_lock adding(adding_);
    batch.swap(waiting_);
    weight_ = 0;
    made_ = std::chrono::steady_clock::now();
  }

  // After a failure nothing more is made, or a source might be recorded as complete without the images that were
  // dropped.
  if (std::exchange(broken_, true)) return;
  for (const Change& change : batch) change();
  after_batch_();
  broken_ = false;
}

}  // namespace shoebox::catalog
