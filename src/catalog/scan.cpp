#include "catalog/scan.hpp"

#include "catalog/store.hpp"
#include "catalog/work_queue.hpp"
#include "catalog/write_queue.hpp"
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

/// Files that may make one image. Each is recorded with the size and times of all, and so changes when any does.
struct SetOnHost {
  std::vector<std::string> paths;
  host::FileInfo whole;

  void add(const std::string& path, const host::FileInfo& info) {
    paths.push_back(path);
    whole.size += info.size;
    whole.modified_ns = std::max(whole.modified_ns, info.modified_ns);
    whole.changed_ns = std::max(whole.changed_ns, info.changed_ns);
  }
};

/// A host file being scanned. It is complete when its reader and every member that it handed out have ended.
struct Job {
  const Pending& source;
  std::int64_t id = 0;  ///< 0 until it has a row.
  std::int64_t images = 0;
  std::int64_t failures = 0;
  int unfinished = 1;
  bool worth_retrying = false;  ///< It met a passing trouble or was stopped, so it stays incomplete.
};

using SharedJob = std::shared_ptr<Job>;

class Scanner {
 public:
  Scanner(const std::string& catalogue, bool with_text, const ScanObserver& observer)
      : catalogue_(catalogue), with_text_(with_text), store_(catalogue, observer.waiting), observer_(observer) {}

  ScanCounts run(const std::vector<std::string>& roots) {
    find_changes(roots);
    const host::Uninterrupted shield;
    counts_.files_to_do = static_cast<std::int64_t>(pending_.size());
    queue_.run(pending_.size(), [&](std::size_t i) { scan_source(pending_[i]); });
    writes_.finish_with([&] { store_.finish(!stopped()); });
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
    std::map<std::string, SetOnHost> sets;
    const auto found = [&](const std::string& path, const host::FileInfo& info) {
      if (const std::string set = set_key(path); !set.empty()) {
        sets[set].add(path, info);
      } else if (path != own && !path.starts_with(own + "-")) {
        consider(path, info);
      }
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
      for (const auto& [key, set] : std::exchange(sets, {})) {
        for (const std::string& path : set.paths) consider(path, set.whole);
      }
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

  /// Makes the job's row if need be.
  std::int64_t row_of(Job& job) {
    if (job.id == 0 && job.source.known) store_.forget(job.source.known->id);
    if (job.id == 0) job.id = store_.add_source(job.source.path, job.source.info, job.source.with_text);
    return job.id;
  }

  void after_writes() {
    store_.commit_now_and_then();
    if (observer_.progress) observer_.progress(counts_);
  }

  /// The images that a scan which was cut short had already recorded.
  std::unordered_set<std::size_t> resume(Job& job) {
    std::unordered_set<std::size_t> recorded;
    if (!job.source.known || !job.source.known->same_file) return recorded;
    writes_.finish_with([&] {
      store_.resume_source(job.id = job.source.known->id);
      recorded = store_.recorded_paths(job.id);
      job.images = static_cast<std::int64_t>(recorded.size());
      counts_.images += job.images;
      counts_.unchanged += job.images;
    });
    return recorded;
  }

  void add_trouble(const SharedJob& job, const host::Trouble& trouble) {
    writes_.add([this, job, trouble] {
      if (trouble.kind == Kind::lasting) store_.add_failure(row_of(*job), trouble.path, trouble.reason);
      job->failures += trouble.kind == Kind::lasting ? 1 : 0;
      job->worth_retrying = job->worth_retrying || trouble.kind == Kind::passing;
      report(trouble);
    });
  }

  void scan_member(const SharedJob& job, const std::string& path, const std::string& name, Bytes bytes) {
    std::optional<ImageRecord> image;
    host::attempt(
        path, [&](const host::Trouble& trouble) { add_trouble(job, trouble); },
        [&] { image = record_image(path, name, std::move(bytes), job->source.with_text); });
    if (!image) return;

    std::size_t weight = image->findings.size();
    for (const FileRecord& file : image->files) weight += sizeof file + file.text.size();
    writes_.add(
        [this, job, record = std::move(*image)] {
          store_.add_image(row_of(*job), job->source.path, record);
          ++job->images;
          ++counts_.images;
        },
        weight);
  }

  /// What is known of a file that could not be read at all this time is kept.
  void release(const SharedJob& job) {
    writes_.add([this, job, was_cut_short = stopped()] {
      job->worth_retrying = job->worth_retrying || was_cut_short;
      if (--job->unfinished > 0 || job->worth_retrying) return;
      store_.complete_source(row_of(*job), job->images, job->failures);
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
    visitor.trouble = [&](const host::Trouble& trouble) { add_trouble(job, trouble); };
    visitor.file = [&](const std::string& path, const std::string& name, Bytes bytes) {
      if (!visitor.wants(path)) return;
      if (!queue_.wants_help()) {
        scan_member(job, path, name, std::move(bytes));
        return;
      }
      writes_.add([job] { ++job->unfinished; });
      queue_.share([this, job, path, name, data = std::move(bytes)]() mutable {
        scan_member(job, path, name, std::move(data));
        release(job);
      });
    };
    // A file that could not be opened stays incomplete, so that it is tried again, as by another user.
    if (host::visit_file(source.path, visitor)) release(job);
  }

  std::string catalogue_;
  bool with_text_;
  Store store_;
  const ScanObserver& observer_;
  WorkQueue queue_;
  WriteQueue writes_{
      [this] { after_writes(); }};  // once the threads run, only it touches the store, the counts and the jobs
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
