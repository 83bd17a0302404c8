#include "media/drive.hpp"

#include "base/format.hpp"

namespace shoebox {
namespace {

using namespace std::string_view_literals;

constexpr Family cbm = Family::commodore;
constexpr std::array<Zone, 4> zones_1541{{{17, 21}, {24, 19}, {30, 18}, {42, 17}}};
constexpr std::array<Zone, 4> zones_8050{{{39, 29}, {53, 27}, {64, 25}, {77, 23}}};
constexpr BamRun bam_1541{1, 35, {18, 0}, 4, 4};
constexpr BamRun bam_8x50{1, 50, {38, 0}, 6, 5};
constexpr DosLayout hard_disk{{76, 20}, 10, 10, 3, 0, "3A", 0x06, 27, true, false, {}, false, Scheme::hard_disk};

// clang-format off
constexpr std::array table{
    // name, family, encoding, sides, first track, usual and most tracks, zones, X64 types, one-sided drive,
    //   {header, directory sector, file and directory step, version, type, label, its field, super, partitions, BAM}
    Drive{"1541", cbm, Encoding::gcr, 1, 1, 35, 42, zones_1541, "\x01\x00\x02\x03\x04\x10\x18"sv, "",
          {{18, 0}, 1, 10, 3, 'A', "2A", 0x90, 27, false, false, {bam_1541}, true}},
    Drive{"1571", cbm, Encoding::gcr, 2, 1, 70, 70, zones_1541, "\x05\x06", "1541",
          {{18, 0}, 1, 6, 3, 'A', "2A", 0x90, 27, false, false, {bam_1541, {36, 70, {53, 0}, 0, 3, 0xDD}}}},
    Drive{"1581", cbm, Encoding::mfm, 1, 1, 80, 83, {{{83, 40}}}, "\x08", "",
          {{40, 0}, 3, 1, 1, 'D', "3D", 0x04, 25, true, true, {{{1, 40, {40, 1}, 16, 6}, {41, 80, {40, 2}, 16, 6}}}}},
    Drive{"8050", cbm, Encoding::none, 1, 1, 77, 77, zones_8050, "\x20", "",
          {{39, 0}, 1, 5, 3, 'C', "2C", 0x06, 27, false, false, {bam_8x50, {51, 77, {38, 3}, 6, 5}}}},
    Drive{"8250", cbm, Encoding::none, 2, 1, 154, 154, zones_8050, "\x31\x30", "8050",
          {{39, 0}, 1, 5, 3, 'C', "2C", 0x06, 27, true, false,
           {bam_8x50, {51, 100, {38, 3}, 6, 5}, {101, 150, {38, 6}, 6, 5}, {151, 154, {38, 9}, 6, 5}}}},
    Drive{"2040", cbm, Encoding::none, 1, 1, 35, 35, {{{17, 21}, {24, 20}, {30, 18}, {35, 17}}}, "", "",
        {{18, 0}, 1, 10, 3, 1, " \xA0", 0x90, 25, false, false, {bam_1541}, false, Scheme::floppy, true}},
  Drive{"9060", cbm, Encoding::none, 1, 0, 153, 153, {{{152, 128}}}, "", "", hard_disk},
  Drive{"9090", cbm, Encoding::none, 1, 0, 153, 153, {{{152, 192}}}, "", "", hard_disk},
  Drive{"native", cbm, Encoding::none, 1, 1, 1, 255, {{{255, 256}}}, "", "",
        {{1, 1}, 34, 1, 1, 'H', "1H", 0x04, 25, true, false, {}, false, Scheme::native}},
  Drive{"FD-DD", cbm, Encoding::none, 1, 1, 81, 81, {{{81, 40}}}, "", "", {.scheme = Scheme::partitioned}},
  Drive{"FD-HD", cbm, Encoding::none, 1, 1, 81, 81, {{{81, 80}}}, "", "", {.scheme = Scheme::partitioned}},
  Drive{"FD-ED", cbm, Encoding::none, 1, 1, 81, 81, {{{81, 160}}}, "", "", {.scheme = Scheme::partitioned}},
  Drive{"Microdisc", Family::oric, Encoding::mfm},
};
// clang-format on

}  // namespace

std::span<const Drive> drives() {
  return table;
}

const Drive& drive_named(std::string_view name) {
  for (const Drive& drive : table) {
    if (drive.name == name) return drive;
  }
  fail("there is no drive \"{}\"", name);
}

}  // namespace shoebox
