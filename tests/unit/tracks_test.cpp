#include "base/crc.hpp"
#include "image/track_disk.hpp"
#include "media/gcr.hpp"
#include "media/range_coder.hpp"
#include "support/testing.hpp"

namespace shoebox::test {
namespace {

constexpr std::size_t g64_speeds_at = 12 + 4 * 84;

BitRing rotated(const BitRing& ring, std::size_t by) {
  Bytes turned(pieces(ring.size(), 8));
  for (std::size_t i = 0; i < turned.size(); ++i) turned[i] = static_cast<Byte>(ring.window(8 * i + by) >> 56);
  return {turned, ring.size()};
}

std::vector<gcr::TrackSector> noisy_sectors(int count) {
  std::vector<gcr::TrackSector> sectors(count, {.status = Status::good});
  for (int i = 0; i < count; ++i) put_bytes(sectors[i].data, 0, noise(256, i));
  return sectors;
}

/// Puts a track at the end of a G64.
Bytes with_track(Bytes g64, std::size_t slot, const Bytes& track) {
  put_le32(g64, 12 + 4 * slot, g64.size());
  append(g64, Bytes{static_cast<Byte>(track.size()), static_cast<Byte>(track.size() >> 8)});
  append(g64, track);
  return g64;
}

Bytes track_of(const Medium& medium, int slot) {
  return medium.tracks().raw_track({0, slot}).bits.bytes().bytes();
}

Bytes sealed(Bytes p64) {
  put_le32(p64, 16, p64.size() - 24);
  put_le32(p64, 20, crc32(ByteView(p64).clip(24)));
  return p64;
}

TEST(Gcr, HasTheDrivesCodes) {
  EXPECT_EQ(gcr::encode(Bytes{0x08, 0x01, 0x00, 0x01}), (Bytes{0x52, 0x54, 0xB5, 0x29, 0x4B}));
  std::array<Byte, 1> byte{};
  EXPECT_FALSE(gcr::decode(BitRing(Bytes{0x00, 0x00}), 0, byte));
  EXPECT_EQ(byte[0], 0xFF);
}

TEST(Gcr, FindsSectorsAtEveryBitRotation) {
  const auto sectors = noisy_sectors(2);
  Bytes track = gcr::build_track(31, 0, sectors, 0x3031);
  track.resize(740);
  const BitRing ring(track, track.size() * 8 - 3);
  for (std::size_t by = 0; by < ring.size(); ++by) {
    const gcr::TrackScan scan = gcr::scan_track(rotated(ring, by), 31, 2, 0x3031);
    ASSERT_TRUE(scan.good() == 2 && scan.oddities.empty()) << by;
    ASSERT_TRUE(scan.sectors[0].data == sectors[0].data && scan.sectors[1].data == sectors[1].data) << by;
  }
}

TEST(Gcr, PrefersTheCleanCopyAndNamesOddTracks) {
  auto sectors = noisy_sectors(1);
  const Bytes good = gcr::build_track(1, 3, sectors, 1);
  sectors[0].status = Status::data_checksum;
  Bytes both = gcr::build_track(1, 3, sectors, 1);
  append(both, good);
  const gcr::TrackScan scan = gcr::scan_track(BitRing(both), 1, 1, 1);
  EXPECT_EQ(scan.good(), 1);
  EXPECT_EQ(scan.oddities, Strings{"1 sector with duplicates"});
  const gcr::TrackScan killer = gcr::scan_track(BitRing(Bytes(7000, 0xFF)), 1, 21, 1);
  EXPECT_EQ(killer.sectors[0].status, Status::no_sync);
  EXPECT_EQ(killer.oddities, Strings{"killer track (all sync)"});
}

TEST(RangeCoder, WritesTheKnownEmptyStream) {
  EXPECT_EQ(compress_pulses({}), (Bytes{0x7F, 0xFF, 0xF8, 0x00, 0xFF, 0xFF, 0xFF, 0xFF}));
}

TEST(RangeCoder, NeverPacksMoreThanItsStatedBound) {
  Pulses even(400000);
  for (std::uint32_t i = 0; i < even.size(); ++i) even[i].position = 8 * i;
  EXPECT_GE(most_pulses(compress_pulses(even).size()), even.size());
}

class EachTrackFormat : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Tracks, EachTrackFormat, testing::Values("g64", "p64"),
                         [](const auto& row) { return row.param; });

TEST_P(EachTrackFormat, CarriesEveryReadErrorThereAndBack) {
  Bytes image = well_used("d64").save();
  Bytes errors(683, 1);
  put_bytes(errors, 340, Bytes{2, 4, 5, 9, 11});
  put_padded(errors, 666, 17, {}, 3);
  put_padded(image, std::size_t{666} * 256, std::size_t{17} * 256, {}, 0);
  append(image, errors);
  const Creation tracks = converted(open(image), GetParam());
  EXPECT_EQ(all_of(tracks.outcome.losses), "");
  const Creation back = converted(open(tracks.bytes), "d64");
  EXPECT_EQ(all_of(back.outcome.losses), "");
  EXPECT_EQ(back.bytes, image);
}

TEST_P(EachTrackFormat, EditsInPlaceAcrossTheIndex) {
  const Medium plain = well_used("g64");
  // Sector 18/1 now lies across the end of its track, at an odd bit.
  Bytes g64 = with_track(plain.save(), 34, rotated(BitRing(track_of(plain, 34)), 4003).bytes().bytes());
  g64 = with_track(g64, 1, track_of(plain, 0));
  const Medium before = open(converted(open(g64), GetParam()).bytes);
  const Medium edited = before.reopened();
  rename_entry(*edited.volume(), {{"f0"}, {}}, "renamed", false);
  const Medium after = edited.reopened();
  EXPECT_EQ(names(after)[0], "renamed");
  EXPECT_EQ(faults(after), Codes{});
  for (const int slot : {0, 1, 32, 36}) EXPECT_EQ(track_of(after, slot), track_of(before, slot));
  const Bytes old_track = track_of(before, 34);
  const Bytes new_track = track_of(after, 34);
  EXPECT_EQ(ByteView(new_track).sub(300, 6000).bytes(), ByteView(old_track).sub(300, 6000).bytes());
  EXPECT_EQ(lost_in(after, "d64"), "track 1.5: a half track\n");
}

TEST(Tracks, KeepTheirOwnSpeedThroughFlux) {
  Bytes fast = gcr::build_track(31, 0, noisy_sectors(17), 0x3030);
  fast.resize(7692, 0x55);
  const Medium flux = open(converted(open(with_track(make("g64").save(), 60, fast)), "p64").bytes);
  const Medium bits = open(converted(flux, "g64").bytes);
  EXPECT_EQ(track_of(bits, 60), fast);
  EXPECT_EQ(ByteView(bits.save()).le32(g64_speeds_at + std::size_t{4} * 60), 3U);
}

TEST(Tracks, AreAddedFreelyButDroppedOnlyAsALoss) {
  const Creation longer = converted(make("g64"), "d64", {{"tracks", "40"}});
  EXPECT_EQ(longer.bytes.size(), 196608U);
  EXPECT_TRUE(longer.outcome.losses.empty());
  EXPECT_TRUE(mentions(lost_in(open(longer.bytes), "p64", {{"tracks", "39"}}), "track 40: 17 sectors"));
}

TEST(G64, CarriesSpeedMapsAndOwnsUpToLostTracks) {
  Bytes g64 = make("g64").save();
  put_le32(g64, g64_speeds_at, g64.size());
  g64.resize(g64.size() + 1982);
  EXPECT_EQ(lost_in(open(g64), "p64"), "");
  put_le32(g64, 12 + 8, 0xFFFFFFFF);
  EXPECT_EQ(faults(open(g64)), (Codes{"bad-sector", "bad-track"}));
}

TEST(P64, RefusesCountsAndSizesThatItCannotHold) {
  const Bytes p64 = make("p64").save();
  Bytes wrong = p64;
  put_le32(wrong, 36, 0xFFFFFFF0);
  EXPECT_REFUSED(open(wrong), "4294967280 pulses");
  wrong = p64;
  put_le32(wrong, 28, 0x7FFFFFFF);
  EXPECT_REFUSED(open(wrong), "is said to have 2147483647 bytes");
  wrong = p64;
  wrong[100] ^= 1;
  EXPECT_TRUE(open(wrong).storage().findings().has(code::bad_checksum));
}

TEST(P64, KeepsUnknownChunksAndHeedsItsWriteProtectFlag) {
  Bytes p64 = make("p64").save();
  const Bytes chunk{'N', 'O', 'T', 'E', 0, 0, 0, 0, 0, 0, 0, 0};
  p64.insert(p64.begin() + 24, chunk.begin(), chunk.end());
  p64[12] = 1;
  const Medium disk = open(sealed(p64));
  EXPECT_REFUSED(put(disk.reopened(), "a.prg", noise(9)), "write-protected");
  set(disk, "", {{"protected", "false"}});
  put(disk, "a.prg", noise(9));
  EXPECT_EQ(ByteView(disk.save()).sub(24, 12).bytes(), chunk);
  EXPECT_TRUE(mentions(lost_in(disk, "g64"), "chunk \"NOTE\""));
  EXPECT_EQ(faults(disk), Codes{});
}

}  // namespace
}  // namespace shoebox::test
