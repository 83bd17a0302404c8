#include "ops/ruin.hpp"

#include "image/flat_disk.hpp"

namespace shoebox {
namespace {

/// In which any sector can be written, bad ones too.
std::shared_ptr<Disk> plain_copy(const Disk& disk) {
  const DiskPlan plan{disk.formatted_geometry(), &disk};
  Bytes bytes = flat_sectors(plan);
  append(bytes, error_table(plan));
  return std::make_shared<FlatDisk>(std::move(bytes), 0, plan.geometry, true);
}

}  // namespace

std::optional<Ruin> examine_ruin(const Medium& medium) {
  if (medium.has_volume() || !medium.foreign_system().empty()) return std::nullopt;

  std::optional<Ruin> best;
  std::size_t most_blocks = 0;
  for (const FileSystem* system : file_systems(medium.sectors().geometry().drive())) {
    if (system->refound == nullptr) continue;
    const std::shared_ptr<Disk> copy = plain_copy(medium.sectors());
    const std::shared_ptr<Volume> volume = system->refound(copy) ? system->mount(copy) : nullptr;
    if (!volume) continue;

    const std::vector<LostFile> files = volume->lost_files({.orphans = true});
    std::size_t blocks = 0;
    for (const LostFile& lost : files) blocks += lost.blocks.size();
    if (blocks <= most_blocks) continue;
    most_blocks = blocks;
    best = Ruin{system, volume, proves_file_system(files)};
  }
  return best;
}

}  // namespace shoebox
