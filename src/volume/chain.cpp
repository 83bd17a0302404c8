#include "volume/chain.hpp"

#include <map>

namespace shoebox {

Chain walk_chain(const Disk& disk, Address start, LinkStyle style, const Accept& accept) {
  constexpr std::size_t usual_length = 64;
  const Geometry& geometry = disk.geometry();
  std::vector<bool> seen(geometry.sector_count());
  Chain chain{.next = start};
  chain.blocks.reserve(usual_length);
  while (!is_last_link(chain.next, style)) {
    const Address at = chain.next;
    const ByteView block = geometry.has(at) ? disk.read(at) : ByteView();
    if (block.size() != sector_size) {
      chain.end = geometry.has(at) ? Chain::End::unreadable : Chain::End::broken;
    } else if (seen[geometry.index(at)]) {
      chain.end = Chain::End::loop;
    } else if (accept && !accept(at)) {
      chain.end = Chain::End::refused;
    }
    if (!chain.clean()) break;
    seen[geometry.index(at)] = true;
    chain.blocks.push_back(at);
    chain.next = address_at(block, 0);
  }
  return chain;
}

void report_chain(const Disk& disk, const Chain& chain, const Where& where, std::string_view what, Findings& findings) {
  if (chain.clean()) return;
  const Where place = chain.blocks.empty() ? where : where.at(chain.blocks.back());
  const std::string after = chain.blocks.empty() ? "at its start" : "after " + counted(chain.blocks.size(), "block");
  const std::string next = chain.next.text();
  if (chain.end == Chain::End::loop) {
    findings.add(code::chain_loop, place, "{} loops back to {} {}", what, next, after);
  } else if (chain.end == Chain::End::unreadable) {
    findings
        .add(code::chain_broken, place, "{} breaks off {}: {} cannot be read: {}", what, after, next,
             status_text(disk.status(chain.next)))
        .repair.clear();
  } else {
    findings.add(code::chain_broken, place, "{} breaks off {}: it links to {}, which {}", what, after, next,
                 disk.geometry().has(chain.next) ? "cannot be part of it" : "is not on the disk");
  }
}

void report_bad_blocks(const Disk& disk, const std::vector<Address>& blocks, const Where& where, Findings& findings) {
  std::map<Status, std::vector<Address>> faulty;  // all bad ones under one status
  for (const Address at : blocks) {
    const Status status = disk.status(at);
    if (status != Status::good) faulty[is_bad(status) ? Status::unknown_fault : status].push_back(at);
  }

  const auto mended = [&](Address at) { return disk.mended(at); };
  if (const auto first = std::find_if(blocks.begin(), blocks.end(), mended); first != blocks.end()) {
    findings.add(code::mended_sector, where.at(*first), "{} from damaged copies, the first at {}",
                 counted(std::count_if(first, blocks.end(), mended), "sector") + " mended", first->text());
  }

  for (const auto& [status, sectors] : faulty) {
    const Address first = sectors.front();
    if (is_bad(status)) {
      findings.add(code::bad_sector, where.at(first), "{}, the first at {}: {}", counted(sectors.size(), "bad sector"),
                   first.text(), status_text(disk.status(first)));
    } else {
      const bool crc = status == Status::wrong_crc;
      findings.add(crc ? code::bad_crc : code::deleted_mark, where.at(first), "{} on {}, the first at {}",
                   crc ? "a wrong CRC" : "the mark of deleted data", counted(sectors.size(), "sector"), first.text());
    }
  }
}

void end_chain(Disk& disk, Address last, LinkStyle style) {
  const Address end{0, style == LinkStyle::track_ends ? 0xFF : 0};
  disk.edit(last, [&](Sector& block) { put_address(block, 0, end); });
}

ChainTail ChainTail::of(const Disk& disk, const Chain& chain, std::size_t from) {
  ChainTail tail{from, {}};
  for (std::size_t i = from; i < chain.blocks.size(); ++i) tail.sectors.push_back(disk.sector(chain.blocks[i]));
  return tail;
}

void move_tail(Disk& disk, Chain& chain, const ChainTail& tail, const std::vector<Address>& fresh, LinkStyle style) {
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    const std::size_t position = tail.from + i;
    disk.store(fresh[i], tail.sectors[i]);
    chain.blocks[position] = fresh[i];
    if (position > 0) disk.edit(chain.blocks[position - 1], [&](Sector& block) { put_address(block, 0, fresh[i]); });
  }
  if (!chain.needs_ending()) return;
  end_chain(disk, chain.blocks.back(), style);
  chain.end = Chain::End::clean;
}

}  // namespace shoebox
