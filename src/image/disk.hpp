// A container that yields sectors. File systems see nothing else of an image.
#pragma once

#include <memory>
#include <optional>

#include "base/blob.hpp"
#include "base/settings.hpp"
#include "base/source.hpp"
#include "base/storage.hpp"
#include "media/flux.hpp"
#include "media/geometry.hpp"
#include "media/status.hpp"

namespace shoebox {

class TrackDisk;

class Disk : public Storage {
 public:
  virtual const Geometry& geometry() const = 0;
  /// The geometry without the unformatted tracks that a track image may have at its end. May decode those.
  virtual Geometry formatted_geometry() const { return geometry(); }

  /// A sector's bytes, valid until it is written; empty if the image has none. A bad sector may still have some.
  virtual ByteView read(Address at) const = 0;
  virtual Status status(Address at) const = 0;
  /// Whether a sound sector was put together from damaged copies.
  virtual bool mended(Address /*at*/) const { return false; }
  /// The recorded copies of a bad sector, which other reads of the disk may outvote.
  virtual std::vector<Cells> evidence(Address /*at*/) const { return {}; }
  /// Its GCR tracks, if it has more of them than their sectors.
  virtual const TrackDisk* tracks() const { return nullptr; }
  /// What it holds, if that is another machine's disk.
  virtual std::string stranger() const { return ""; }

  /// What a write means for a checksum that was wrong.
  enum class Write : std::uint8_t {
    whole,  ///< The old bytes are gone, so the sector becomes good.
    part,   ///< Some old bytes stay, and so does the doubt about them.
  };
  /// Replaces a sector with as many bytes as it has.
  void write(Address at, ByteView data, Write extent = Write::whole);
  /// How many writes there have been, so that readers can tell when what they keep is stale.
  std::size_t writes() const { return writes_; }
  virtual bool write_protected() const { return false; }

  /// A hint that most sectors are about to be read, so that the container can fetch or decode them side by side.
  virtual void read_ahead() const {}
  /// One row a track, for `info --tracks`.
  virtual Value describe_tracks() const;
  /// Changes the container's own fields, for `set`.
  virtual void change(const Settings& /*settings*/) {}
  /// The stored error table, if the container has one.
  virtual ByteView error_bytes() const { return {}; }

  /// Whether the sector exists and has 256 bytes to read.
  bool readable(Address at) const { return geometry().has(at) && read(at).size() == sector_size; }
  /// Whether its bytes can be trusted.
  bool usable(Address at) const { return readable(at) && !is_bad(status(at)); }
  /// Whether new data may be stored there.
  virtual bool writable(Address at) const { return usable(at); }
  bool mentions(Address at, std::string_view text) const {
    return geometry().has(at) && read(at).chars().find(text) != std::string_view::npos;
  }
  /// A copy of the sector; zeros where the image has no bytes.
  Sector sector(Address at) const;
  /// Writes for a file system: never onto a bad sector, and not at all if nothing changes.
  void store(Address at, const Sector& data, Write extent = Write::whole);

  template <typename Change>
  void edit(Address at, Change change) {
    Sector data = sector(at);
    change(data);
    store(at, data, Write::part);
  }

 protected:
  /// Adds the number of sides, tracks, sectors and bad sectors.
  void describe_shape(Value& facts) const;
  /// The columns that every container's track row has.
  Value track_row(const TrackShape& track) const;
  virtual void replace(Address at, ByteView data, Write extent) = 0;
  /// An edit that protects an image may still finish its other changes.
  virtual bool refuses_writes() const { return write_protected(); }

 private:
  std::size_t writes_ = 0;
};

/// What a new disk image is made from.
struct DiskPlan {
  Geometry geometry;
  const Disk* source = nullptr;  ///< Sectors that it lacks, or all without one, are blank.
  Bytes id;                      ///< The disk ID for a track image's sector headers.
  int skew = 0;                  ///< How many sectors later each MFM track begins than the one before.

  const TrackDisk* tracks = nullptr;  ///< The source again, if its format keeps tracks.

  bool has(Address at) const { return source != nullptr && source->geometry().has(at); }
  Sector sector(Address at) const { return has(at) ? source->sector(at) : Sector{}; }
  Status status(Address at) const { return has(at) ? source->status(at) : Status::good; }
};

}  // namespace shoebox
