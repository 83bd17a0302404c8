// RAR 1.5 to 4: a run of blocks, each with a header that says how long it is.
#include "base/crc.hpp"
#include "host/packed/formats.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t signature_size = 7;
constexpr std::size_t type_at = 2;
constexpr std::size_t flags_at = 3;
constexpr std::size_t header_size_at = 5;
constexpr std::size_t shortest_header = 7;
constexpr std::size_t packed_size_at = 7;
constexpr std::size_t size_at = 11;
constexpr std::size_t crc_at = 16;
constexpr std::size_t name_length_at = 26;
constexpr std::size_t name_at = 32;
constexpr std::size_t high_sizes = 8;  // before the name, in a large file's header

constexpr Byte main_block = 0x73;
constexpr Byte file_block = 0x74;
constexpr Byte end_block = 0x7B;
constexpr int secret_headers_flag = 0x0080;  // in the main block
constexpr int split_flags = 0x0003;
constexpr int encrypted_flag = 0x0004;
constexpr int solid_flag = 0x0010;
constexpr int folder_flags = 0x00E0;
constexpr int large_flag = 0x0100;
constexpr int has_data_flag = 0x8000;

/// The signature, and a main block without flags.
constexpr std::string_view plain_start{"Rar!\x1A\x07\0\xCF\x90\x73\0\0\x0D\0\0\0\0\0\0\0", 20};

bool is_sound(ByteView header) {
  return header.size() >= shortest_header && header.size() == static_cast<std::size_t>(header.le16(header_size_at)) &&
         static_cast<int>(crc32(header.clip(type_at)) & 0xFFFF) == header.le16(0);
}

class Rar4Unpacker final : public Unpacker {
 public:
  Rar4Unpacker(Input input, Budget& budget) : input_(std::move(input)), budget_(budget) {}

  std::optional<Member> next() override {
    while (position_ < input_.size()) {
      budget_.spend_header();
      header_ = header_at(position_);
      // The main block's CRC leaves out an old comment, so it is not held to it.
      const bool is_main =
          position_ == signature_size && header_.size() >= shortest_header && header_[type_at] == main_block;
      if (!is_main && !is_sound(header_)) return skip_damage();
      if (is_main && (flags() & secret_headers_flag) != 0) fail("the archive's list of files is encrypted");

      data_at_ = position_ + header_.size();
      position_ = data_at_ + (is_main ? 0 : packed_size());
      if (header_[type_at] == end_block) position_ = input_.size();
      if (header_[type_at] == file_block && header_.size() >= name_at + high_sizes * is_large())
        return current_member();
    }
    return std::nullopt;
  }

  Bytes read(const Member& member) override {
    if ((flags() & encrypted_flag) != 0) fail("it is encrypted");
    if ((flags() & split_flags) != 0) fail("it goes on in another volume, and those are not read");
    if ((flags() & solid_flag) != 0) fail("it is in a solid RAR 4 archive, which is not read; unrar can unpack it");
    require_unpackable(member.size, member.path);
    require_unpackable(packed_size() / 2, member.path);

    Bytes bytes = unpack_only_member(Streamed::rar4, alone(packed_size()), budget_);
    if (crc32(bytes) != ByteView(header_).le32(crc_at)) fail("its CRC is wrong");
    return bytes;
  }

 private:
  int flags() const { return ByteView(header_).le16(flags_at); }
  bool is_large() const { return header_[type_at] == file_block && (flags() & large_flag) != 0; }
  std::uint64_t wide_field(std::size_t at, std::size_t high_at) const {
    const ByteView header = header_;
    return header.le32(at) |
           (is_large() && header.size() >= high_at + 4 ? std::uint64_t{header.le32(high_at) & 0xFFFFFF} << 32 : 0);
  }
  std::uint64_t packed_size() const {
    const bool has_data = header_[type_at] == file_block || (flags() & has_data_flag) != 0;
    return has_data && header_.size() >= size_at ? wide_field(packed_size_at, name_at) : 0;
  }

  Bytes header_at(std::uint64_t at) const {
    const Bytes start = input_.read(at, shortest_header);
    return start.size() < shortest_header ? start : input_.read(at, ByteView(start).le16(header_size_at));
  }

  /// Goes on at the next file header whose CRC is right.
  Member skip_damage() {
    do {
      budget_.spend(header_.size());
      position_ = find_signature(input_, position_ + type_at + 1, "\x74") - type_at;
      header_ = header_at(position_);
    } while (position_ + type_at < input_.size() && !is_sound(header_));
    if (!is_sound(header_)) position_ = input_.size();
    return Member::damaged("a part of the archive is damaged or cut off");
  }

  Bytes alone(std::size_t data_size) const {
    Bytes rar = as_bytes(plain_start).bytes();
    append(rar, header_);
    append(rar, input_.read(data_at_, data_size));
    return rar;
  }

  /// A name is plain text, which a Unicode one may follow that only libarchive decodes.
  Member current_member() const {
    constexpr std::size_t longest_link = 1024;
    if ((flags() & (encrypted_flag | split_flags | solid_flag)) == 0) {
      const auto member =
          open_streamed(Streamed::rar4, {"", alone(std::min<std::uint64_t>(packed_size(), longest_link))}, budget_)
              ->next();
      if (member && member->kind != Member::Kind::damage) return *member;
    }
    const ByteView header = header_;
    const ByteView name = header.clip(name_at + high_sizes * is_large(), header.le16(name_length_at)).before(0);
    return {(flags() & folder_flags) == folder_flags ? Member::Kind::folder : Member::Kind::file, member_path(name),
            wide_field(size_at, name_at + 4)};
  }

  Input input_;
  Budget& budget_;
  std::uint64_t position_ = signature_size;
  Bytes header_;
  std::uint64_t data_at_ = 0;
};

}  // namespace

std::unique_ptr<Unpacker> open_rar4(const Input& input, Budget& budget) {
  return std::make_unique<Rar4Unpacker>(input, budget);
}

}  // namespace shoebox::host
