#include "image/flat_disk.hpp"

namespace shoebox {

FlatDisk::FlatDisk(Blob file, std::size_t header_size, Geometry geometry, bool has_error_table)
    : file_(std::move(file)), header_size_(header_size), geometry_(std::move(geometry)) {
  if (has_error_table) error_count_ = file_.view().clip(sectors_end(), geometry_.sector_count()).size();
}

std::size_t FlatDisk::index(Address at) const {
  const std::size_t usual = geometry_.index(at);
  if (!swapped_) return usual;
  const int half = geometry_.sectors_on(at.track) / 2;
  return at.sector < half ? usual + half : usual - half;
}

ByteView FlatDisk::read(Address at) const {
  return file_.view().clip(offset(at), sector_size);
}

// Following a chain waits for memory at every link; touched in order, the links arrive in the cache together.
void FlatDisk::read_ahead() const {
  const ByteView sectors = file_.view().clip(header_size_, sectors_end() - header_size_);
  const volatile Byte* const bytes = sectors.data();
  for (std::size_t at = 0; at < sectors.size(); at += sector_size) [[maybe_unused]]
    const Byte link = bytes[at];
}

Status FlatDisk::status(Address at) const {
  if (offset(at) + sector_size > file_.view().size()) return Status::absent;
  return error_count_ > 0 && index(at) < error_count_ ? status_of_error_byte(stored_errors()[index(at)]) : Status::good;
}

void FlatDisk::replace(Address at, ByteView data, Write /*extent*/) {
  const Status was = status(at);
  if (was == Status::absent) {
    fail("sector {} lies beyond the end of this cut-off image; `shoebox convert` to {} gives it a place", at.text(),
         geometry_.drive().family == Family::oric ? "oric-mfm with --allow-loss"
                                                  : "an X64 or another image with --tracks");
  }
  put_bytes(file_.writable(), offset(at), data.sub(0, sector_size));
  if (is_bad(was)) file_.writable().at(sectors_end() + index(at)) = error_byte(Status::good);
}

void FlatDisk::describe(Value& facts) const {
  describe_shape(facts);
  if (geometry_.drive().family != Family::oric) facts.set("error_bytes", error_count_ > 0);
}

Findings FlatDisk::findings() const {
  Findings findings;
  if (file_.view().size() < sectors_end()) {
    findings.add(code::cut_off, {}, "the image ends {} early", counted(sectors_end() - file_.view().size(), "byte"));
  } else if (error_count_ > 0 && error_count_ < geometry_.sector_count()) {
    findings.add(code::cut_off, {}, "the error table has {} of its {} bytes", error_count_, geometry_.sector_count());
  }
  if (swapped_) {
    findings.add(code::misplaced_tracks, {},
                 "the two sides are swapped, and are read the other way round; `shoebox convert` with --tracks {} puts "
                 "them right",
                 geometry_.last_track());
  }
  note_trailing_bytes(trailing(), findings);
  return findings;
}

Losses FlatDisk::extras() const {
  Losses losses;
  lose_trailing_bytes(trailing(), losses);
  return losses;
}

Bytes flat_sectors(const DiskPlan& plan) {
  Bytes bytes;
  bytes.reserve(plan.geometry.sector_count() * (sector_size + 1));
  for (const Address at : plan.geometry.addresses()) append(bytes, plan.sector(at));
  return bytes;
}

Bytes error_table(const DiskPlan& plan) {
  const ByteView stored = plan.source != nullptr ? plan.source->error_bytes() : ByteView();
  Bytes table;
  for (const Address at : plan.geometry.addresses()) {
    const bool keep = plan.has(at) && plan.source->geometry().index(at) < stored.size();
    table.push_back(keep ? stored[plan.source->geometry().index(at)] : error_byte(plan.status(at)));
  }
  if (stored.empty() && ByteView(table).all(error_byte(Status::good))) table.clear();
  return table;
}

}  // namespace shoebox
