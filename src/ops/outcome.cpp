#include "ops/outcome.hpp"

#include "base/crc.hpp"
#include "ops/select.hpp"

namespace shoebox {
namespace {

Bytes checksum(ByteView data) {
  Bytes sum(12);
  put_le32(sum, 0, data.size());
  put_le32(sum, 4, crc32(data));
  put_le32(sum, 8, std::hash<std::string_view>()(data.chars()));
  return sum;
}

void add_one(const Volume& volume, const Entry& entry, Scope& scope) {
  scope.files.push_back(Fingerprint::of(volume, entry));
  for (const Address at : volume.blocks_of(entry)) scope.sectors.insert(at);
}

}  // namespace

void Scope::add(const Volume& volume, const Entry& entry) {
  add_one(volume, entry, *this);
  if (!entry.directory) return;
  const std::shared_ptr<Volume> inner = volume.enter(entry);
  Findings ignored;
  for (const Node& node : walk_tree(inner, inner->list().entries, ignored)) add_one(*node.volume, node.entry, *this);
}

Fingerprint Fingerprint::of(const Volume& volume, const Entry& entry) {
  File file = volume.read(entry).file;
  // These are views of blocks that change for good reasons. The guard watches their sectors.
  if (entry.directory || entry.reads_directory || entry.type == FileType::del) file.data.clear();

  const Substance substance = machine_of(file).substance(file);
  Fingerprint print{entry.name.bytes, substance.more, entry.type == FileType::dir ? 0 : entry.blocks, traits_of(file)};
  for (const ByteView stream : substance.streams) append(print.content, checksum(stream));
  return print;
}

void settle_losses(const Losses& losses, bool allowed, Findings& findings) {
  std::string list;
  for (const Loss& loss : losses) {
    list += "\n  " + printable(loss.what);
    if (allowed) findings.add(code::lost, {}, "lost: {}", loss.what);
  }
  if (!allowed && !losses.empty())
    throw ListError("this would lose:" + list + "\nNothing was written. Add --allow-loss to accept that.");
}

void Outcome::add(Outcome step) {
  findings.add(step.findings);
  add_all(losses, step.losses);
  scope.frees_orphans = scope.frees_orphans || step.scope.frees_orphans;
  scope.sectors.merge(step.scope.sectors);
  std::move(step.scope.files.begin(), step.scope.files.end(), std::back_inserter(scope.files));
  std::move(step.arrivals.begin(), step.arrivals.end(), std::back_inserter(arrivals));
}

}  // namespace shoebox
