// Sedoric's two bitmap sectors: the disk's shape, its counters, and a bit for each sector.
#pragma once

#include <optional>

#include "image/disk.hpp"

namespace shoebox::sedoric {

inline constexpr int system_track = 20;
inline constexpr Address system_sector{system_track, 1};
inline constexpr Address first_bitmap{system_track, 2};
inline constexpr Address second_bitmap{system_track, 3};
inline constexpr Address root_directory{system_track, 4};
/// Versions 1 to 3 grow the directory into these without asking the bitmap.
inline constexpr std::array<Address, 4> reserved_pages{
    {{system_track, 7}, {system_track, 10}, {system_track, 13}, {system_track, 16}}};

inline constexpr int bits_per_bitmap = 1920;

enum class DiskKind : Byte { master = 0, slave = 1, game = 'G' };

class Bitmap {
 public:
  /// If the bitmap's header is damaged, the shape is the container's.
  explicit Bitmap(const Disk& disk);
  /// As INIT leaves it before it reserves anything.
  static Bitmap fresh(const Geometry& geometry, DiskKind kind);
  static bool has_header(const Disk& disk);

  int sides() const { return sides_; }
  int tracks() const;
  int sectors() const;
  DiskKind kind() const;
  Byte stored_kind() const;
  int size() const { return std::min(sides_ * tracks() * sectors(), 2 * bits_per_bitmap); }

  /// Sectors are numbered through side 0, then side 1.
  Address address(int number) const;
  std::optional<int> number(Address at) const;

  bool is_free(int number) const;
  /// Keeps the free counter in step.
  void set_free(Address at, bool free);
  int count_free_bits() const;

  enum class Counter : std::uint8_t { free = 2, files = 4, pages = 8 };  ///< Their offsets.
  int get(Counter counter) const;
  void set(Counter counter, int value);
  void add(Counter counter, int change) { set(counter, std::max(get(counter) + change, 0)); }

  void store(Disk& disk) const;

 private:
  Bitmap() = default;
  void write_header(const Geometry& geometry, DiskKind kind);

  std::array<Sector, 2> sectors_{};
  int sides_ = 1;
  bool second_changed_ = false;
};

}  // namespace shoebox::sedoric
