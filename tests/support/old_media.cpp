#include "support/old_media.hpp"

#include <numeric>

#include "media/tape.hpp"

namespace shoebox::test {

Bytes ark_archive() {
  Bytes file(254);
  put_bytes(file, 0, Bytes{1, 0x82, 47});
  put_padded(file, 3, 16, as_bytes("ONE"), 0xA0);
  file[28] = 2;
  append(file, noise(300));
  return file;
}

Bytes lbr_archive() {
  return bytes("DWB 2 \rONE\rP\r 4 \rTWO\rS\r 3 \rabcdxyz");
}

Bytes sixpack_third_part(const Medium& disk) {
  const Bytes g64 = converted(disk, "g64").bytes;
  Bytes part{0xFF, 0x03, 36};
  for (int track = 13; track <= 18; ++track) {
    const Bytes bits = track_of(g64, 2 * track - 2);
    const std::size_t count = disk.sectors().geometry().sectors_on(track);
    const auto sector = [&](std::size_t number) { return ByteView(bits).clip(number * (track < 18 ? 362 : 371)); };

    const std::size_t descriptor = part.size();
    for (std::size_t i = 0; i < count; ++i) append(part, sector(i).sub(5, 10));
    part.resize(descriptor + 255);
    part.push_back(count);
    for (std::size_t i = 0; i < count; ++i) {
      const ByteView record = sector(8 * i % count).sub(29, 326);
      append(part, record.clip(256));
      append(part, record.clip(0, 256));
    }
  }
  return part;
}

Bytes turbo_recording(const std::string& name, const Bytes& program) {
  const ByteView body = ByteView(program).clip(2);
  Bytes header(22 + 171, ' ');
  put_bytes(header, 0, Bytes{2, program[0], program[1]});
  put_le16(header, 3, ByteView(program).le16(0) + body.size());
  put_bytes(header, 6, as_bytes(name));
  Bytes data{0};
  append(data, body);
  data.push_back(std::accumulate(body.begin(), body.end(), Byte{0}, std::bit_xor<>()));

  Bytes pulses;
  for (const Bytes& block : {header, data}) {
    Bytes all(50, 2);
    append(all, Bytes{9, 8, 7, 6, 5, 4, 3, 2, 1});
    append(all, block);
    for (const std::uint32_t cycles : tape::turbo_pulses(all)) pulses.push_back(cycles / 8);
  }
  return pulses;
}

Bytes cpm_disk() {
  const Medium disk = make("d64", {{"label", "cp/m disk"}});
  for (int sector = 0; sector < 8; ++sector) poke(disk, {3, sector}, 0, Bytes(256, 0xE5));
  Bytes entries(64);
  put_bytes(entries, 1, as_bytes(std::string_view("READ    ME \0\0\0\1\2", 16)));
  put_bytes(entries, 32, as_bytes(std::string_view("\3A          \0\0\0\x09\3\4", 18)));
  poke(disk, {3, 0}, 0, entries);
  poke(disk, {3, 8}, 0, bytes("Hello\r\n\x1A"));

  // The system lies on the first two tracks, and the rest of each track goes unused.
  for (const Address at : disk.sectors().geometry().addresses()) {
    if (at.track < 3 || (at.sector > 16 && at.track != 18)) disk.volume()->mark(at, true);
  }
  return disk.save();
}

}  // namespace shoebox::test
