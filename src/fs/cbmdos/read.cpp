#include "fs/cbmdos/read.hpp"

#include "fs/cbmdos/relative.hpp"

namespace shoebox::cbmdos {
namespace {

/// A last link of 00 00 gives no length, so the whole block is kept.
Bytes chain_bytes(const Disk& disk, const std::vector<Address>& blocks) {
  Bytes data;
  data.reserve(blocks.size() * block_data);
  for (const Address at : blocks) {
    const ByteView block = disk.read(at);
    append(data, block.clip(2, block[0] == 0 && block[1] != 0 ? block[1] - 1 : block_data));
  }
  return data;
}

std::vector<Address> content_blocks(const Dos& dos, const Footprint& footprint) {
  const Strand* sides = footprint.find(Strand::Role::side_sectors);
  return sides != nullptr ? indexed_blocks(dos, footprint.main(), sides->chain) : footprint.main().blocks;
}

void read_geos(const Dos& dos, const Footprint& footprint, GeosFile& geos) {
  const Sector info = dos.disk->sector(footprint.slot.side());
  geos.info = ByteView(info).clip(2).bytes();
  if (!geos.vlir) return;
  geos.records.resize(GeosFile::record_count);
  const Sector index = dos.disk->sector(footprint.slot.start());
  for (std::size_t i = 0; i < geos.records.size(); ++i)
    geos.records[i].marker = index[2 + 2 * i] == 0 ? index[3 + 2 * i] : 0xFF;
  for (const Strand& strand : footprint.strands) {
    if (strand.role != Strand::Role::vlir_record || strand.chain.blocks.empty()) continue;
    geos.records[strand.record] = {chain_bytes(*dos.disk, strand.chain.blocks), 0};
  }
}

}  // namespace

File read_file(const Dos& dos, const Footprint& footprint) {
  File file = footprint.slot.attributes(footprint.geos);
  CommodoreAttributes& own = commodore_in(file);
  if (footprint.is_folder) return {file.name, FileType::dir, {}, file.locked, own};
  if (footprint.is_partition()) {
    for (const Address at : footprint.main().blocks) append(file.data, dos.disk->sector(at));
    own.partition_start = footprint.slot.start();
    return file;
  }
  file.data = chain_bytes(*dos.disk, content_blocks(dos, footprint));
  if (own.geos) read_geos(dos, footprint, *own.geos);
  if (footprint.body == Body::nothing || footprint.is_decoration()) own.body = footprint.body;
  const bool plain = !own.geos && file.type != FileType::rel;
  const bool as_counted = footprint.slot.blocks() == static_cast<int>(footprint.blocks().size());
  if (own.body != Body::blocks || (plain && (!as_counted || footprint.body != Body::blocks))) {
    own.shown_blocks = footprint.slot.blocks();
  }
  return file;
}

Findings chain_findings(const Dos& dos, const Footprint& footprint, const Where& where) {
  Findings findings;
  if (footprint.body != Body::blocks) return findings;
  for (const Strand& strand : footprint.strands) {
    const Chain& chain = strand.chain;
    if (strand.role == Strand::Role::side_sectors || chain.clean()) continue;
    if (strand.role == Strand::Role::partition) {
      findings.add(code::bad_partition, where, "the partition has only {} of its {} blocks: it runs into {}",
                   chain.blocks.size(), footprint.slot.blocks(), chain.next.text());
    } else if (footprint.slot.type() == FileType::del) {
      findings.add(code::decoration, where, "this DEL entry points at blocks that are not a whole file");
    } else {
      report_chain(*dos.disk, chain, where, strand.title(), findings);
    }
  }
  if (footprint.bad_info)
    findings.add(code::bad_info_block, where.at(footprint.slot.side()), "the GEOS info block is destroyed");

  const Chain& main = footprint.main();
  if (!footprint.slot.closed() && footprint.slot.type() != FileType::del) {
    findings.add(code::unclosed, where, "the file was never closed, so its end may be missing");
  } else if (!footprint.is_partition() && !main.blocks.empty() && main.clean() && main.next == Address{0, 0}) {
    const Where last = where.at(main.blocks.back());
    if (content_blocks(dos, footprint).size() < main.blocks.size()) {
      findings.add(code::dos_quirk, last, "the drive linked in one more block than the side sectors list");
    } else if (footprint.slot.type() != FileType::del) {
      findings.add(code::open_end, last, "the last block gives no length, so all of it is read");
    }
  }
  return findings;
}

}  // namespace shoebox::cbmdos
