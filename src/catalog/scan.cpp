#include "catalog/scan.hpp"

#include <atomic>
#include <mutex>

#include "catalog/store.hpp"
#include "catalog/work_queue.hpp"
#include "host/collection.hpp"

namespace shoebox::catalog {
namespace {

using Kind = host::Trouble::Kind;

struct Pending {
  std::string path;
  host::FileInfo info;
  std::optional<KnownSource> known;
  bool with_text = false;
};

/// A host file being scanned. It is complete when its reader and every member that it handed out have ended.
struct Job {
  const Pending& source;
  std::int64_t id = 0;  ///< 0 until it has a row.
  std::int64_t images = 0;
  std::int64_t failures = 0;
  int unfinished = 1;
  bool worth_retrying = false;  ///< It met a passing trouble, so it stays incomplete.
};

class Scanner {
 public:
  Scanner(const std::string& catalogue, bool with_text, const ScanObserver& observer)
      : catalogue_(catalogue), with_text_(with_text), store_(catalogue, observer.waiting), observer_(observer) {}

  ScanCounts run(const std::vector<std::string>& roots) {
    find_changes(roots);
    const host::Uninterrupted shield;
    counts_.files_to_do = static_cast<std::int64_t>(pending_.size());
    queue_.run(pending_.size(), [&](std::size_t i) { scan_source(pending_[i]); });
    store_.finish(!stopped());
    return counts_;
  }

 private:
  bool stopped() const { return queue_.failed() || (observer_.stopped && observer_.stopped()); }

  void report(const host::Trouble& trouble) {
    if (trouble.kind != Kind::remark) ++counts_.failed;
    if (observer_.trouble) observer_.trouble(trouble);
  }

  void find_changes(std::vector<std::string> roots) {
    const std::string own = host::real_path(catalogue_);
    const auto found = [&](const std::string& path, const host::FileInfo& info) {
      if (path != own && !path.starts_with(own + "-")) consider(path, info);
    };
    const auto unread = [&](const host::Trouble& trouble) {
      report({trouble.kind, host::readable_path(trouble.path), trouble.reason});
      for (const std::int64_t id : store_.sources_under(trouble.path)) present_.insert(id);  // out of reach is not gone
    };
    std::sort(roots.begin(), roots.end());
    std::vector<std::string> walked;
    for (const std::string& root : roots) {
      const auto covers = [&](const std::string& done) { return host::is_within(root, done); };
      if (std::any_of(walked.begin(), walked.end(), covers)) continue;
      host::walk_folder(walked.emplace_back(root), found, unread);
      for (const std::int64_t id : store_.sources_under(root))
        counts_.forgotten += present_.contains(id) ? 0 : store_.forget(id);
    }
  }

  void consider(const std::string& path, const host::FileInfo& info) {
    auto known = store_.find_source(path, info);
    if (known && with_text_ && !known->has_text) known->same_file = false;
    if (known) present_.insert(known->id);
    if (!known || !known->same_file || !known->complete) {
      pending_.push_back({path, info, known, with_text_ || (known && known->has_text)});
      return;
    }
    counts_.images += known->images;
    counts_.unchanged += known->images;
    if (known->failures == 0) return;
    for (const auto& [failed_path, reason] : store_.failures_of(known->id))
      report({Kind::lasting, failed_path, reason});
  }

  /// Runs `change` on the job's row under the lock, making the row first if need be.
  template <typename Change>
  void update(Job& job, Change change) {
    const std::scoped_lock lock(mutex_);
    if (job.id == 0 && job.source.known) store_.forget(job.source.known->id);
    if (job.id == 0) job.id = store_.add_source(job.source.path, job.source.info, job.source.with_text);
    change();
    store_.commit_now_and_then();
    if (observer_.progress) observer_.progress(counts_);
  }

  /// The images that a scan which was cut short had already recorded.
  std::unordered_set<std::size_t> resume(Job& job) {
    const auto& known = job.source.known;
    if (!known || !known->same_file) return {};
    const std::scoped_lock lock(mutex_);
    store_.resume_source(job.id = known->id);
    std::unordered_set<std::size_t> recorded = store_.recorded_paths(job.id);
    job.images = static_cast<std::int64_t>(recorded.size());
    counts_.images += job.images;
    counts_.unchanged += job.images;
    return recorded;
  }

  void add_trouble(Job& job, const host::Trouble& trouble) {
    if (trouble.kind == Kind::lasting) {
      update(job, [&] {
        store_.add_failure(job.id, trouble.path, trouble.reason);
        ++job.failures;
      });
    }
    const std::scoped_lock lock(mutex_);
    job.worth_retrying = job.worth_retrying || trouble.kind == Kind::passing;
    report(trouble);
  }

  void scan_member(Job& job, const std::string& path, const std::string& name, Bytes bytes) {
    std::optional<ImageRecord> image;
    host::attempt(
        path, [&](const host::Trouble& trouble) { add_trouble(job, trouble); },
        [&] { image = record_image(path, name, std::move(bytes), job.source.with_text); });
    if (!image) return;
    update(job, [&] {
      store_.add_image(job.id, job.source.path, *image);
      ++job.images;
      ++counts_.images;
    });
  }

  /// What is known of a file that could not be read at all this time is kept.
  bool has_nothing_to_record(const Job& job) {
    const std::scoped_lock lock(mutex_);
    return job.id == 0 && job.worth_retrying;
  }

  void release(Job& job) {
    if (has_nothing_to_record(job)) return;
    update(job, [&] {
      if (--job.unfinished > 0 || stopped() || job.worth_retrying) return;
      store_.complete_source(job.id, job.images, job.failures);
      ++counts_.files_done;
    });
  }

  void scan_source(const Pending& source) {
    if (stopped()) return;
    const auto job = std::make_shared<Job>(Job{source});
    const std::unordered_set<std::size_t> recorded = resume(*job);
    host::Visitor visitor;
    visitor.stopped = [&] { return stopped(); };
    visitor.wants = [&](const std::string& path) { return !recorded.contains(std::hash<std::string>()(path)); };
    visitor.trouble = [&](const host::Trouble& trouble) { add_trouble(*job, trouble); };
    visitor.file = [&](const std::string& path, const std::string& name, Bytes bytes) {
      if (!visitor.wants(path)) return;
      if (!queue_.wants_help()) {
        scan_member(*job, path, name, std::move(bytes));
        return;
      }
      update(*job, [&] { ++job->unfinished; });
      queue_.share([this, job, path, name, data = std::move(bytes)]() mutable {
        scan_member(*job, path, name, std::move(data));
        release(*job);
      });
    };
    // A file that could not be opened stays incomplete, so that it is tried again, as by another user.
    if (host::visit_file(source.path, visitor)) release(*job);
  }

  std::string catalogue_;
  bool with_text_;
  Store store_;
  const ScanObserver& observer_;
  WorkQueue queue_;
  std::mutex mutex_;  // guards the store, the counts and every job
  ScanCounts counts_;
  std::vector<Pending> pending_;
  std::unordered_set<std::int64_t> present_;
};

}  // namespace

ScanCounts scan(const std::string& catalogue, const std::vector<std::string>& roots, bool with_text,
                const ScanObserver& observer) {
  return Scanner(catalogue, with_text, observer).run(roots);
}

}  // namespace shoebox::catalog
