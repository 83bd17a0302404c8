#include "support/dumps.hpp"

#include <cmath>

namespace shoebox::test {

Turns turns_of(const Medium& disk) {
  const Bytes bytes = converted(disk, "scp").bytes;
  const ByteView scp = bytes;
  Turns tracks;
  for (int slot = 0; slot < 168; ++slot) {
    const ByteView track = scp.clip(scp.le32(16 + 4 * slot));
    for (std::size_t i = 0; track.has(0, "TRK") && i < track.le32(8); ++i)
      tracks[slot].push_back(static_cast<float>(track.be16(track.le32(12) + 2 * i)) / 40);
  }
  return tracks;
}

Bytes scp_of(const Turns& tracks, int turns, const std::function<void(std::vector<float>&, int turn)>& wear) {
  Bytes file(16 + 4 * 168);
  put_bytes(file, 0, Bytes{'S', 'C', 'P', 0, 0x80, static_cast<Byte>(turns), 0, 167, 1});
  for (const auto& [slot, clean] : tracks) {
    const std::size_t start = file.size();
    put_le32(file, 16 + 4 * slot, start);
    append(file, Bytes{'T', 'R', 'K', static_cast<Byte>(slot)});
    file.resize(start + 4 + 12 * turns);

    for (int turn = 0; turn < turns; ++turn) {
      std::vector<float> intervals = clean;
      if (wear) wear(intervals, turn);
      const std::size_t at = file.size();
      put_le32(file, start + 8 + 12 * turn, intervals.size());
      put_le32(file, start + 12 + 12 * turn, at - start);
      file.resize(at + 2 * intervals.size());
      for (std::size_t i = 0; i < intervals.size(); ++i)
        put_be16(file, at + 2 * i, std::max(std::lround(intervals[i] * 40), 1L));
    }
  }
  return file;
}

Bytes kryoflux_stream(const std::vector<float>& turn) {
  Bytes file = bytes(std::string_view("\x0D\x04\x0D\x00sck=20000000\0", 17));
  const auto add_index = [&](std::size_t position) {
    append(file, Bytes{0x0D, 2, 12, 0});
    file.resize(file.size() + 12);
    put_le32(file, file.size() - 12, position);
  };

  add_index(0);
  append(file, Bytes{0x09, 0x0D});  // padding that looks like a block
  for (const float interval : turn) file.push_back(static_cast<Byte>(std::lround(interval * 20)));
  add_index(turn.size() + 2);
  append(file, Bytes(7, 0x0D));
  return file;
}

Bytes nib_of(const Bytes& g64, int first, int last, int passes) {
  Bytes file = bytes("MNIB-1541-RAW");
  file.push_back(passes > 1 ? 2 : 3);
  file.resize(256);
  for (int track = first; track <= last; ++track) {
    put_bytes(file, 16 + 2 * (track - first),
              Bytes{static_cast<Byte>(2 * track), static_cast<Byte>(speed_zone(track))});
    const Bytes ring = track_of(g64, 2 * track - 2);
    for (std::size_t i = 0; i < 8192U * passes; ++i)
      file.push_back(ring[(5 + i % 8192) % ring.size()]);  // from after a sync
  }
  return file;
}

Bytes nbz_of(const Bytes& nib) {
  constexpr Byte escape = 0x12;
  Bytes packed{escape};
  for (std::size_t at = 0; at < nib.size();) {
    std::size_t run = 0;
    while (at > 0 && run < 300 && at + run < nib.size() && nib[at + run] == nib[at - 1]) ++run;
    if (run > 4) append(packed, Bytes{escape, static_cast<Byte>(0x80 | run >> 7), static_cast<Byte>(run & 0x7F), 1});
    if (run <= 4) append(packed, nib[at] == escape ? Bytes{escape, 0} : Bytes{nib[at]});
    at += run > 4 ? run : 1;
  }
  return packed;
}

}  // namespace shoebox::test
