// Zip, by its central directory, so that each member stands or falls alone.
#include "base/crc.hpp"
#include "host/packed/formats.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

constexpr std::string_view local_mark = "PK\x03\x04";
constexpr std::string_view central_mark = "PK\x01\x02";
constexpr std::string_view end_mark = "PK\x05\x06";
constexpr std::string_view end64_mark = "PK\x06\x06";
constexpr std::size_t local_size = 30;
constexpr std::size_t central_size = 46;
constexpr std::size_t end_size = 22;
constexpr std::size_t longest_comment = 0xFFFF;

// In a central entry. A local header has the fields from the flags to the lengths two bytes earlier.
constexpr std::size_t system_at = 5;
constexpr std::size_t flags_at = 8;
constexpr std::size_t method_at = 10;
constexpr std::size_t crc_at = 16;
constexpr std::size_t packed_size_at = 20;
constexpr std::size_t size_at = 24;
constexpr std::size_t name_length_at = 28;
constexpr std::size_t extra_length_at = 30;
constexpr std::size_t comment_length_at = 32;
constexpr std::size_t mode_at = 40;
constexpr std::size_t offset_at = 42;
constexpr std::size_t local_shift = 2;

constexpr int encrypted_flag = 1;
constexpr int lzma_end_flag = 2;
constexpr int zip64_field = 0x0001;
constexpr int unicode_name_field = 0x7075;
constexpr std::uint32_t see_zip64 = 0xFFFFFFFF;
constexpr int stored = 0;
constexpr int deflated = 8;
constexpr int unix_system = 3;
constexpr int link_mode = 0xA;
constexpr std::size_t longest_link = 1024;

std::string_view unread_method(int method) {
  if (method == 1) return "Shrink";
  if (method >= 2 && method <= 5) return "Reduce";
  return method == 6 ? "Implode" : method == 9 ? "Deflate64" : "";
}

std::uint64_t le64(ByteView bytes, std::size_t at) {
  return bytes.le32(at) | std::uint64_t{bytes.le32(at + 4)} << 32;
}

ByteView extra_field(ByteView extra, int wanted) {
  for (; extra.size() >= 4; extra = extra.clip(4 + extra.le16(2))) {
    if (extra.le16(0) == wanted) return extra.clip(4, extra.le16(2));
  }
  return {};
}

struct CentralEntry {
  Bytes header;
  Bytes name;
  std::string path;
  std::uint64_t size = 0;
  std::uint64_t packed_size = 0;
  std::uint64_t offset = 0;

  static CentralEntry parse(ByteView header, ByteView rest) {
    const ByteView name = rest.clip(0, header.le16(name_length_at));
    const ByteView extra = rest.clip(name.size(), header.le16(extra_length_at));
    CentralEntry entry{header.bytes(),        name.bytes(), "", header.le32(size_at), header.le32(packed_size_at),
                       header.le32(offset_at)};

    ByteView wide = extra_field(extra, zip64_field);
    for (std::uint64_t* const field : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (*field != see_zip64 || wide.size() < 8) continue;
      *field = le64(wide, 0);
      wide = wide.clip(8);
    }

    // Names that are not UTF-8 come from DOS, unless a field has them again.
    const ByteView unicode = extra_field(extra, unicode_name_field);
    const bool has_unicode = unicode.size() > 5 && unicode.le32(1) == crc32(name);
    entry.path = has_unicode ? member_path(unicode.clip(5))
                             : tidy_path(is_utf8(name.chars()) ? std::string(name.chars()) : from_code_page_437(name));
    return entry;
  }

  int field(std::size_t at) const { return ByteView(header).le16(at); }
  bool is_link() const {
    return header[system_at] == unix_system && field(mode_at) >> 12 == link_mode && size > 0 && size < longest_link;
  }
};

/// Tools differ in slashes and code pages between a name's two copies, but no checksum covers either.
bool names_agree(ByteView local, ByteView central) {
  const auto alike = [](Byte a, Byte b) {
    return a == b || (a >= 0x80 && b >= 0x80) || (a == '\\' && b == '/') || (a == '/' && b == '\\');
  };
  return local.size() != central.size() || std::equal(local.begin(), local.end(), central.begin(), alike);
}

struct Directory {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::uint64_t shift = 0;  ///< The size of whatever was put in front of the archive.
  std::uint64_t count = 0;
};

std::optional<Directory> find_directory(const Input& input) {
  constexpr std::size_t locator_size = 20;
  constexpr std::size_t end64_size = 56;
  const std::uint64_t tail_at =
      input.size() - std::min<std::uint64_t>(input.size(), longest_comment + end_size + locator_size + end64_size);
  const Bytes bytes = input.read(tail_at, SIZE_MAX);
  const ByteView tail = bytes;
  const std::size_t at = tail.chars().rfind(end_mark);
  if (at == std::string_view::npos || tail.size() - at < end_size) return std::nullopt;

  const bool wide = at >= locator_size + end64_size && tail.has(at - locator_size - end64_size, end64_mark);
  const std::size_t record_at = wide ? at - locator_size - end64_size : at;
  const ByteView record = tail.clip(record_at);
  const std::uint64_t size = wide ? le64(record, 40) : record.le32(12);
  const std::uint64_t offset = wide ? le64(record, 48) : record.le32(16);
  const std::uint64_t end = tail_at + record_at;
  if (size > end || offset > end - size) return std::nullopt;

  // A zip inside a cut-off one has an end record too, but does not begin where this file does.
  const Directory directory{end - size, end, end - size - offset, wide ? le64(record, 32) : record.le16(10)};
  return directory.shift <= local_mark.size() ? std::optional(directory) : std::nullopt;
}

class ZipUnpacker final : public Unpacker {
 public:
  ZipUnpacker(Input input, Directory directory, Budget& budget)
      : input_(std::move(input)), directory_(directory), position_(directory.start), budget_(budget) {}

  std::optional<Member> next() override {
    if (position_ >= directory_.end) {
      // Old tools let the count wrap round.
      if (std::exchange(told_, true) || (count_ - directory_.count) % 0x10000 == 0) return std::nullopt;
      return Member::damaged(str("the zip's directory has {} of its {} entries", count_, directory_.count));
    }

    const Bytes bytes = input_.read(position_, central_size);
    const ByteView header = bytes;
    if (!header.has(0, central_mark) || header.size() < central_size) {
      position_ = find_signature(input_, position_ + 1, central_mark);
      told_ = true;
      return Member::damaged("a part of the zip's directory is damaged");
    }
    const std::size_t rest = header.le16(name_length_at) + header.le16(extra_length_at);
    entry_ = CentralEntry::parse(header, input_.read(position_ + central_size, rest));
    position_ += central_size + rest + header.le16(comment_length_at);
    ++count_;
    return current_member();
  }

  Bytes read(const Member& member) override {
    const int method = entry_.field(method_at);
    if ((entry_.field(flags_at) & encrypted_flag) != 0) fail("it is encrypted");
    if (!unread_method(method).empty())
      fail("it is packed with {}, which is not read; unzip can unpack it", unread_method(method));
    require_unpackable(entry_.size, member.path);
    require_unpackable(entry_.packed_size / 2, member.path);

    Bytes packed = packed_data();
    Bytes bytes = method == stored     ? std::move(packed)
                  : method == deflated ? inflate_exactly(packed, entry_.size)
                                       : unpack_only_member(Streamed::zip, alone(packed), budget_);
    if (bytes.size() != entry_.size || crc32(bytes) != ByteView(entry_.header).le32(crc_at)) fail("its CRC is wrong");
    return bytes;
  }

 private:
  Member current_member() {
    Member member{.path = entry_.path, .size = entry_.size};
    if (entry_.size == 0 && !entry_.name.empty() && (entry_.name.back() == '/' || entry_.name.back() == '\\'))
      member.kind = Member::Kind::folder;
    if (!entry_.is_link()) return member;
    try {
      const Bytes text = read(member);
      // An image has a zero somewhere, so one with a link's mode is still read.
      if (ByteView(text).before(0).size() < text.size()) return member;
      return {Member::Kind::link, member.path, 0, link_path(member.path, std::string(ByteView(text).chars()))};
    } catch (const Error&) {
      return member;  // which then fails under its own name
    }
  }

  Bytes packed_data() const {
    const std::uint64_t at = entry_.offset + directory_.shift;
    const Bytes bytes = input_.read(at, local_size + entry_.name.size());
    const ByteView local = bytes;
    if (local.size() < local_size || !local.has(0, local_mark)) fail("its header in the zip is damaged");
    const std::size_t name_length = local.le16(name_length_at - local_shift);
    if (name_length == entry_.name.size() && !names_agree(local.clip(local_size), entry_.name))
      fail("its two names in the zip differ");
    return input_.read(at + local_size + name_length + local.le16(extra_length_at - local_shift), entry_.packed_size);
  }

  /// The member as an archive of its own, for the methods that libarchive decodes.
  Bytes alone(ByteView packed) const {
    Bytes zip = ByteView(entry_.header).sub(local_shift, local_size).bytes();
    put_bytes(zip, 0, as_bytes(local_mark));
    put_le16(zip, flags_at - local_shift, entry_.field(flags_at) & lzma_end_flag);
    put_le32(zip, packed_size_at - local_shift, packed.size());
    put_le32(zip, size_at - local_shift, entry_.size);
    put_le32(zip, name_length_at - local_shift, 1);  // and no extra field
    zip.push_back('a');
    append(zip, packed);
    append(zip, as_bytes(central_mark));
    return zip;
  }

  Input input_;
  Directory directory_;
  std::uint64_t position_;
  Budget& budget_;
  CentralEntry entry_;
  std::uint64_t count_ = 0;
  bool told_ = false;
};

/// A download that was cut off has lost its directory, but each member still has its own header.
class HeadlessZip final : public Unpacker {
 public:
  HeadlessZip(const Input& input, Budget& budget) : members_(open_streamed(Streamed::zip, input, budget)) {}

  std::optional<Member> next() override {
    if (!std::exchange(told_, true))
      return Member::damaged("the zip is cut off or its directory is damaged, so members may be missing");

    std::optional<Member> member = members_->next();
    while (member && member->kind == Member::Kind::damage) member = members_->next();  // the same fault again
    return member;
  }
  Bytes read(const Member& member) override { return members_->read(member); }

 private:
  std::unique_ptr<Unpacker> members_;
  bool told_ = false;
};

}  // namespace

std::unique_ptr<Unpacker> open_zip(const Input& input, Budget& budget) {
  const std::optional<Directory> directory = find_directory(input);
  if (directory) return std::make_unique<ZipUnpacker>(input, *directory, budget);
  return std::make_unique<HeadlessZip>(input, budget);
}

}  // namespace shoebox::host
