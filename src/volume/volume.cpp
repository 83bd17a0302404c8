#include "volume/volume.hpp"

namespace shoebox {

void require_room(const Name& name, std::size_t needed, std::size_t free, std::string_view unit,
                  std::string_view remark) {
  if (needed <= free) return;
  throw NoRoom(str("the disk is full: \"{}\" needs {}, and {} {} free{}", name.text(), counted(needed, unit), free,
                   free == 1 ? "is" : "are", remark));
}

bool proves_file_system(const std::vector<LostFile>& files) {
  return std::any_of(files.begin(), files.end(), [](const LostFile& lost) {
    return lost.state == LostFile::State::whole && lost.blocks.size() >= 3;
  });
}

void report_destroyed_directory(Findings& findings) {
  findings.add(code::bad_directory, {},
               "the directory is destroyed, but there are whole files; `shoebox undelete --orphans` brings them back");
}

Screen Volume::screen(const Listing& listing, LetterCase /*letters*/) const {
  Screen screen;
  if (!listing.label.bytes.empty()) screen.emplace_back().add(printable(listing.label.text()), true);
  std::size_t width = 0;
  for (const Entry& entry : listing.entries) width = std::max(width, text_width(entry.name.text()));
  for (const Entry& entry : listing.entries) {
    std::string line = str("{}  {}", pad_right(entry.name.text(), width), type_name(entry.type));
    if (entry.load && entry.end) line = str("{}${:04X}-${:04X}", pad_right(line, width + 10), *entry.load, *entry.end);
    if (entry.exec.value_or(0) != 0) line += "  auto";
    screen.push_back(screen_line(line, entry.index));
  }
  return screen;
}

std::shared_ptr<Volume> Volume::enter(const Entry& directory) const {
  fail("\"{}\" is not a directory; an image in a file can be read, but not edited there", directory.name.text());
}

Losses Volume::fit(File& /*file*/) const {
  refuse("have files added or renamed; `shoebox set` changes its header");
}

Losses Volume::fit_name(Name& /*name*/, bool /*directory*/) const {
  refuse("have files added or renamed; `shoebox set` changes its header");
}

std::vector<File> Volume::split(File file) const {
  std::vector<File> files;
  files.push_back(std::move(file));
  return files;
}

void Volume::copy_directory(const Entry& model) {
  make_directory(model.name, {});
}

Findings Volume::add(const File& /*file*/, const Placement& /*placement*/) {
  refuse("take more files");
}

void Volume::remove(const std::vector<Entry>& /*entries*/) {
  refuse("have files removed");
}

void Volume::rename(const Entry& /*entry*/, const Name& /*name*/) {
  refuse("have files renamed");
}

void Volume::mark(Address /*at*/, bool /*used*/) {
  refuse("have single sectors marked");
}

void Volume::make_directory(const Name& /*name*/, const Settings& /*settings*/) {
  refuse("have directories");
}

Findings Volume::check() const {
  const Listing listing = list();
  Findings findings = listing.findings;
  for (const Entry& entry : listing.entries) findings.add(read(entry).findings);
  return findings;
}

Restored Volume::restore(const LostFile& /*lost*/, const Spared& /*spared*/) {
  refuse("have files restored");
}

void Volume::refuse(std::string_view job) const {
  fail("{} cannot {}", kind().title, job);
}

}  // namespace shoebox
