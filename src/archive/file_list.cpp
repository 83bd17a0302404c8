#include "archive/file_list.hpp"

#include <charconv>

#include "base/codes.hpp"
#include "machine/commodore/files.hpp"

namespace shoebox {

void Members::take(File file, std::size_t size, std::size_t room, ByteView& rest) {
  file.data = rest.clip(0, size).bytes();
  const std::size_t missing = size - file.data.size();
  members.push_back({std::move(file), missing});
  rest = rest.clip(room);
}

Findings FileList::findings() const {
  Findings findings;
  note_trailing_bytes(held_.trailing, findings);
  return findings;
}

Losses FileList::extras() const {
  Losses losses;
  lose_trailing_bytes(held_.trailing, losses);
  return losses;
}

Listing FileList::list() const {
  Listing listing;
  for (const auto& [file, missing] : held_.members) {
    Entry& entry = listing.add({.name = file.name,
                                .type = file.type,
                                .blocks = commodore_blocks(file.data.size()),
                                .locked = file.locked,
                                .slot = listing.entries.size()});
    if (file.type == FileType::rel) entry.record_length = commodore_of(file).record_length;
  }
  return listing;
}

Content FileList::read(const Entry& entry) const {
  const Member& member = held_.members.at(entry.slot);
  Content content{member.file, {}};
  if (member.missing > 0)
    content.findings.add(code::short_file, entry.where(), "the archive ends {} before this file does",
                         counted(member.missing, "byte"));
  return content;
}

std::optional<ByteView> TextDirectory::line(std::size_t longest) {
  const ByteView text = rest_.clip(0, longest + 1).before('\r');
  if (text.size() > longest || text.size() == rest_.size()) return std::nullopt;
  rest_ = rest_.clip(text.size() + 1);
  return text;
}

std::optional<std::size_t> TextDirectory::number() {
  TextDirectory ahead = *this;
  const std::string_view text = ahead.line(10).value_or(ByteView()).without_trailing(' ').chars();
  std::size_t value = 0;
  const auto [end, error] =
      std::from_chars(text.data() + (text.starts_with(' ') ? 1 : 0), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value > max_image_size) return std::nullopt;
  *this = ahead;
  return value;
}

std::optional<FileType> TextDirectory::type() {
  const std::size_t letter =
      rest_.size() >= 2 && rest_[1] == '\r' ? std::string_view("DSPUR").find(static_cast<char>(rest_[0])) : SIZE_MAX;
  if (letter == SIZE_MAX) return std::nullopt;
  rest_ = rest_.clip(2);
  return static_cast<FileType>(letter);
}

}  // namespace shoebox
