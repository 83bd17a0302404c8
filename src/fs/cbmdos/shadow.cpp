#include "fs/cbmdos/shadow.hpp"

#include "fs/cbmdos/write.hpp"

namespace shoebox::cbmdos {

std::optional<int> shadow_track(const Dos& dos) {
  const Sector header = dos.disk->sector(dos.header);
  const auto padding = [&](ByteView sector) { return sector.clip(dos.label_at() + commodore_name_size, 2); };
  for (int track = dos.first_track; track <= dos.last_track && !dos.is_partition && dos.scheme() == Scheme::floppy;
       ++track) {
    const ByteView copy = dos.disk->read({track, dos.header.sector});
    const bool is_copy = copy.size() == sector_size && copy[0] == track && copy[1] == header[1] &&
                         copy[version_at] == dos.version() && same(padding(copy), padding(header));
    // A 1581's sub-directory begins alike, but has a BAM of its own after that.
    const bool has_bam = dos.drive->dos.partitions && dos.disk->sector({track, 1})[version_at] == dos.version();
    if (is_copy && !has_bam && track != dos.directory_track()) return track;
  }
  return std::nullopt;
}

std::vector<Address> shadow_sectors(const Dos& dos) {
  const auto track = shadow_track(dos);
  if (!track) return {};
  return dos.walk({*track, dos.header.sector}, [&](Address at) { return at.track == *track; }).blocks;
}

void write_shadow(const Dos& dos, int track, bool with_header) {
  if (track == dos.directory_track() || dos.scheme() != Scheme::floppy)
    fail("a shadow directory needs a floppy, and another track than the directory's");
  const std::vector<Address> old = shadow_sectors(dos);
  Editor editor(dos);
  const auto twin = [&](Address original) {
    const Address at{track, original.sector};
    if (std::find(old.begin(), old.end(), at) != old.end()) return at;
    if (!editor.allocator.available(at)) fail("the shadow directory needs block {}, which is not free", at.text());
    return editor.allocator.take(at);
  };

  for (const Address page : editor.survey.directory.chain.blocks) {
    Sector copy = dos.disk->sector(page);
    if (copy[0] != 0) copy[0] = static_cast<Byte>(track);
    for (const SurveyedFile& file : editor.survey.files) {
      const Slot& slot = file.footprint.slot;
      if (slot.page == page) put_le16(copy, slot.offset + Slot::blocks_at, file.footprint.blocks().size());
    }
    dos.disk->store(twin(page), copy);
  }

  const Address header = twin(dos.header);
  editor.finish();
  if (!with_header && !old.empty() && old[0] == header) return;
  Sector copy = dos.disk->sector(dos.header);
  copy[0] = static_cast<Byte>(track);
  dos.disk->store(header, copy);
}

}  // namespace shoebox::cbmdos
