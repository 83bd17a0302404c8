// Raw dumps: what a head read at each place, with no word on what disk that was.
#pragma once

#include "base/blob.hpp"
#include "base/source.hpp"
#include "image/disk.hpp"
#include "media/flux.hpp"

namespace shoebox {

/// In the dumping drive's steps, which may be half or whole tracks.
struct HeadPlace {
  int head = 0;
  int step = 0;

  auto operator<=>(const HeadPlace&) const = default;
};

class Dump : public Storage {
 public:
  virtual std::vector<HeadPlace> places() const = 0;
  /// Safe to call from several threads. Refuses a track that is damaged in the file.
  virtual Recording read(HeadPlace place) const = 0;
  /// The speed zone that the dumping program chose, if it is known.
  virtual std::optional<int> zone(HeadPlace /*place*/) const { return std::nullopt; }
};

/// Finds out what disk it holds, and recovers the sectors.
std::unique_ptr<Disk> open_dump(std::shared_ptr<const Dump> dump, const Source& source);

/// A turn of cells for each place of a new flux image.
struct DumpPlan {
  std::map<HeadPlace, BitRing> tracks;
  bool is_gcr = false;
  bool half_steps = false;

  static DumpPlan of(const DiskPlan& plan, const Services& services);
  int heads() const { return tracks.rbegin()->first.head + 1; }
  int steps() const;
};

namespace nib {
Match probe(ByteView file);
Match probe_packed(ByteView file);
Match probe_passes(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
}  // namespace nib

namespace scp {
Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);
}  // namespace scp

namespace hfe {
Match probe(ByteView file);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);
}  // namespace hfe

namespace kryoflux {
Match probe(ByteView file);
/// What the names of one disk's streams share; nothing for any other name.
std::optional<std::string> set_of(std::string_view name);
std::unique_ptr<Disk> open(Blob file, const Source& source);
}  // namespace kryoflux

}  // namespace shoebox
