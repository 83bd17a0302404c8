// LHA, with headers of levels 0 to 3.
#include <numeric>

#include "host/packed/formats.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t method_at = 2;
constexpr std::size_t method_size = 5;
constexpr std::size_t packed_size_at = 7;
constexpr std::size_t size_at = 11;
constexpr std::size_t level_at = 20;
constexpr std::size_t name_length_at = 21;  // in levels 0 and 1; the later ones have the data's CRC here
constexpr std::size_t shortest_header = 24;
constexpr std::size_t longest_header = 4096;
constexpr std::string_view folder_method = "-lhd-";

// The kinds of extension
constexpr Byte header_crc = 0x00;
constexpr Byte file_name = 0x01;
constexpr Byte folder_name = 0x02;
constexpr Byte folder_separator = 0xFF;

Byte sum_of(ByteView bytes) {
  return static_cast<Byte>(std::accumulate(bytes.begin(), bytes.end(), 0));
}

int lha_crc(ByteView bytes) {
  int crc = 0;
  for (const Byte byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xA001 : 0);
  }
  return crc;
}

struct Header {
  Bytes start;  ///< Up to the level.
  Bytes folder;
  Bytes name;
  int data_crc = 0;
  std::size_t size = 0;
  std::uint32_t packed_size = 0;

  /// Refuses one that is damaged.
  static Header parse(Bytes bytes) {
    const ByteView view = bytes;
    const int level = view[level_at];
    Header header{.start = view.sub(0, level_at).bytes(), .packed_size = view.le32(packed_size_at)};
    if (level >= 2) {
      header.data_crc = view.le16(name_length_at);
      header.size = level == 2 ? view.le16(0) : view.le32(shortest_header);
      header.read_extensions(bytes, level == 2 ? shortest_header : shortest_header + 4, level == 2 ? 2 : 4);
      return header;
    }

    header.size = 2 + view[0];
    if (sum_of(view.sub(2, view[0])) != view[1]) fail("a wrong checksum");
    header.name = view.sub(name_length_at + 1, view[name_length_at]).before(0).bytes();  // the Amiga adds a comment
    header.data_crc = view.le16(name_length_at + 1 + view[name_length_at]);
    if (level == 0) return header;

    const std::size_t base_size = std::exchange(header.size, 0);
    header.size = header.read_extensions(bytes, base_size - 2, 2);
    header.packed_size -= std::min<std::uint32_t>(header.size - base_size, header.packed_size);  // it counts them in
    return header;
  }

  /// Each begins with its length, of `width` bytes. Returns where they end.
  std::size_t read_extensions(Bytes& bytes, std::size_t at, std::size_t width) {
    const ByteView view = bytes;
    std::optional<int> stated_crc;
    for (std::size_t length = 0; (length = width == 2 ? view.le16(at) : view.le32(at)) != 0; at += length) {
      const ByteView body = view.sub(at + width, length - std::min(length, width));
      if (body[0] == file_name) name = body.clip(1).before(0).bytes();
      if (body[0] == folder_name) folder = body.clip(1).bytes();
      if (body[0] != header_crc) continue;
      stated_crc = body.le16(1);
      put_le16(bytes, at + width + 1, 0);
    }
    if (stated_crc && *stated_crc != lha_crc(view.sub(0, std::max(size, at + width)))) fail("a wrong CRC");
    return at + width;
  }

  /// A level 0 header for the same data, with a name that no locale can object to.
  Bytes plain() const {
    Bytes header = start;
    append(header, Bytes{0, 1, 'a', static_cast<Byte>(data_crc), static_cast<Byte>(data_crc >> 8)});
    put_le32(header, packed_size_at, packed_size);
    header[level_at - 1] = 0x20;  // the attributes of an ordinary file
    header[0] = static_cast<Byte>(header.size() - 2);
    header[1] = sum_of(ByteView(header).clip(2));
    return header;
  }

  Member member() const {
    Bytes path = folder;
    path.push_back('/');
    append(path, name);
    std::replace(path.begin(), path.end(), folder_separator, Byte{'/'});
    if (!ByteView(start).has(method_at, folder_method))
      return {.path = member_path(path), .size = ByteView(start).le32(size_at)};

    // A symbolic link is a folder named LINK|TARGET.
    const ByteView own = ByteView(path).before('|');
    if (own.size() == path.size()) return {Member::Kind::folder, member_path(path)};
    return {Member::Kind::link, member_path(own), 0,
            link_path(member_path(own), std::string(ByteView(path).clip(own.size() + 1).chars()))};
  }
};

class LhaUnpacker final : public Unpacker {
 public:
  LhaUnpacker(Input input, Budget& budget) : input_(std::move(input)), budget_(budget) {}

  std::optional<Member> next() override {
    if (take_header()) return header_.member();
    const Bytes rest = input_.read(position_, 1);
    const bool has_end_mark = rest.empty() || rest[0] == 0;

    while (position_ < input_.size()) {
      position_ = std::min(find_signature(input_, position_ + method_at + 1, "-l") - method_at, input_.size());
      if (position_ + method_at >= input_.size()) break;
      const std::uint64_t found = position_;
      if (!take_header()) continue;
      position_ = found;
      return Member::damaged("a header in the archive is damaged");
    }
    position_ = input_.size();
    if (has_end_mark) return std::nullopt;
    return Member::damaged("the end of the archive is damaged or cut off");
  }

  Bytes read(const Member& member) override {
    require_unpackable(member.size, member.path);
    require_unpackable(header_.packed_size / 2, member.path);
    Bytes alone = header_.plain();
    append(alone, input_.read(data_at_, header_.packed_size));
    alone.push_back(0);
    return unpack_only_member(Streamed::lha, std::move(alone), budget_);
  }

 private:
  bool take_header() {
    budget_.spend_header();
    Bytes bytes = input_.read(position_, longest_header);
    if (!is_lha_header(bytes)) return false;
    try {
      header_ = Header::parse(std::move(bytes));
    } catch (const Error&) {
      return false;
    }
    data_at_ = position_ + std::max(header_.size, shortest_header);
    position_ = data_at_ + header_.packed_size;
    return true;
  }

  Input input_;
  Budget& budget_;
  std::uint64_t position_ = 0;
  Header header_;
  std::uint64_t data_at_ = 0;
};

}  // namespace

bool is_lha_header(ByteView start) {
  return start.size() >= shortest_header && (start.has(method_at, "-lh") || start.has(method_at, "-lz")) &&
         start[method_at + method_size - 1] == '-' && start[level_at] <= 3;
}

std::unique_ptr<Unpacker> open_lha(const Input& input, Budget& budget) {
  return std::make_unique<LhaUnpacker>(input, budget);
}

}  // namespace shoebox::host
