// Every finding code. docs/findings.md explains each, and a test keeps the two in step.
#pragma once

#include <string_view>

#include "shoebox/types.hpp"

namespace shoebox {

struct Code {
  std::string_view name;
  Severity severity;
  std::string_view repair = {};  ///< What `check --repair` does about it.
  bool damage = false;           ///< A result that met it exits with status 1.
};

namespace code {

inline constexpr Severity error = Severity::error;
inline constexpr Severity warning = Severity::warning;
inline constexpr Severity note = Severity::note;

// File systems
inline constexpr Code chain_loop{"chain-loop", error, "end the chain after its last good block", true};
inline constexpr Code chain_broken{"chain-broken", error, "end the chain after its last good block", true};
inline constexpr Code cross_link{"cross-link", error, "give the file its own copy of the blocks, if there is room"};
inline constexpr Code used_marked_free{"used-marked-free", error, "mark the blocks as used"};
inline constexpr Code side_sectors{"side-sectors", error, "rebuild the side sectors from the file's chain"};
inline constexpr Code bad_descriptor{"bad-descriptor", error, "end the file after its last good block", true};
inline constexpr Code bad_partition{"bad-partition", error, {}, true};
inline constexpr Code bad_directory{"bad-directory", error, {}, true};
inline constexpr Code bad_info_block{"bad-info-block", error, {}, true};
inline constexpr Code free_list{"free-list", error, "rebuild the free list"};
inline constexpr Code free_count{"free-count", warning, "correct the count"};
inline constexpr Code block_count{"block-count", warning, "correct the count"};
inline constexpr Code file_count{"file-count", warning, "correct the count"};
inline constexpr Code last_block{"last-block", warning, "correct the entry"};
inline constexpr Code boot_sector_free{"boot-sector-free", warning, "mark the blocks as used"};
inline constexpr Code reserved_free{"reserved-free", warning, "mark the sectors as used"};
inline constexpr Code unclosed{"unclosed", warning};
inline constexpr Code open_end{"open-end", warning};
inline constexpr Code short_file{"short-file", warning, {}, true};
inline constexpr Code directory_off_track{"directory-off-track", note};
inline constexpr Code orphan_blocks{"orphan-blocks", note, "free them, but only with --free-orphans"};
inline constexpr Code unmarked_data{"unmarked-data", note};
inline constexpr Code will_not_run{"will-not-run", note};
inline constexpr Code illegal_value{"illegal-value", note};
inline constexpr Code decoration{"decoration", note};
inline constexpr Code loop_file{"loop-file", note};
inline constexpr Code dos_quirk{"dos-quirk", note};
inline constexpr Code no_filesystem{"no-filesystem", note};

// Containers
inline constexpr Code bad_sector{"bad-sector", warning, {}, true};
inline constexpr Code bad_crc{"bad-crc", warning};
inline constexpr Code deleted_mark{"deleted-mark", warning, "write the usual mark, if the file system uses the sector"};
inline constexpr Code bad_checksum{"bad-checksum", warning, {}, true};
inline constexpr Code bad_track{"bad-track", warning, {}, true};
inline constexpr Code mended_sector{"mended-sector", warning};
inline constexpr Code rival_copies{"rival-copies", warning};
inline constexpr Code misplaced_tracks{"misplaced-tracks", warning};
inline constexpr Code cut_off{"cut-off", warning};
inline constexpr Code trailing_bytes{"trailing-bytes", note};
inline constexpr Code write_protected{"write-protected", note};

// Tapes
inline constexpr Code used_count{"used-count", warning, "rewrite the records"};
inline constexpr Code end_address{"end-address", warning, "rewrite the records"};
inline constexpr Code record_order{"record-order", note};
inline constexpr Code one_byte_short{"one-byte-short", warning};
inline constexpr Code stray_bytes{"stray-bytes", note};

inline constexpr Code unread_pulses{"unread-pulses", warning};

// Cartridges
inline constexpr Code header_length{"header-length", warning, "correct the length"};
inline constexpr Code packet_length{"packet-length", warning, "correct the length"};
inline constexpr Code cartridge_lines{"cartridge-lines", warning};
inline constexpr Code no_chips{"no-chips", warning};
inline constexpr Code duplicate_chip{"duplicate-chip", note};
inline constexpr Code unknown_hardware{"unknown-hardware", note};

// Tunes: an error where the specification makes a player reject the tune
inline constexpr Code sid_version{"sid-version", error};
inline constexpr Code sid_data{"sid-data", error};
inline constexpr Code sid_rsid_field{"sid-rsid-field", error};
inline constexpr Code sid_load{"sid-load", error};
inline constexpr Code sid_init{"sid-init", error};
inline constexpr Code sid_data_offset{"sid-data-offset", warning};
inline constexpr Code sid_entry_point{"sid-entry-point", warning};
inline constexpr Code sid_songs{"sid-songs", warning};
inline constexpr Code sid_start_song{"sid-start-song", warning};
inline constexpr Code sid_start_zero{"sid-start-zero", note};
inline constexpr Code sid_flags{"sid-flags", warning};
inline constexpr Code sid_relocation{"sid-relocation", warning};
inline constexpr Code sid_address{"sid-address", warning};

// What commands say about their own work
inline constexpr Code basic_broken{"basic-broken", warning, {}, true};
inline constexpr Code not_written{"not-written", warning, {}, true};
inline constexpr Code overwritten{"overwritten", warning, {}, true};
inline constexpr Code lost{"lost", warning};
inline constexpr Code caution{"caution", warning};
inline constexpr Code remark{"remark", note};

}  // namespace code
}  // namespace shoebox
