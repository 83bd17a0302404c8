// RAR 5: a run of blocks whose fields are numbers of any length. libarchive 3.6 checks no CRC of a stored member.
#include "base/crc.hpp"
#include "host/packed/formats.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t signature_size = 8;
constexpr std::size_t crc_size = 4;
constexpr std::size_t longest_header = 2 << 20;

constexpr int main_block = 1;
constexpr int file_block = 2;
constexpr int secret_headers_block = 4;
constexpr int end_block = 5;
constexpr int has_extra_flag = 0x01;
constexpr int has_data_flag = 0x02;
constexpr int split_flags = 0x18;
constexpr int solid_archive_flag = 0x04;
constexpr int folder_flag = 0x01;
constexpr int has_time_flag = 0x02;
constexpr int has_crc_flag = 0x04;
constexpr int method_mask = 0x0380;

// The records in a file's extra area
constexpr int encryption_record = 1;
constexpr int hash_record = 2;
constexpr int link_record = 5;
constexpr int first_hard_link_kind = 4;

/// Takes fields off the front of a header.
struct Fields {
  ByteView rest;

  ByteView bytes(std::uint64_t count) {
    const ByteView taken = rest.sub(0, std::min<std::uint64_t>(count, longest_header + 1));
    rest = rest.clip(taken.size());
    return taken;
  }
  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      const Byte byte = bytes(1)[0];
      if (shift < 56) value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
  }
};

struct Block {
  Bytes header;
  std::uint64_t type = 0;
  std::uint64_t flags = 0;
  std::uint64_t data_size = 0;
  bool solid = false;  ///< Of the main block.

  Member member;
  std::optional<std::uint32_t> crc;
  bool stored = false;
  std::string obstacle;

  /// Refuses one that is damaged.
  static Block at(const Input& input, std::uint64_t position) {
    const Bytes start = input.read(position, crc_size + 3);
    Fields length{ByteView(start).clip(crc_size)};
    const std::size_t size = std::min<std::uint64_t>(length.number(), longest_header);
    const std::size_t fields_at = start.size() - length.rest.size();

    Block block{input.read(position, fields_at + size)};
    if (crc32(ByteView(block.header).clip(crc_size)) != ByteView(start).le32(0)) fail("a wrong CRC");
    Fields fields{ByteView(block.header).clip(fields_at)};
    block.type = fields.number();
    block.flags = fields.number();
    const std::uint64_t extra_size = (block.flags & has_extra_flag) != 0 ? fields.number() : 0;
    block.data_size = (block.flags & has_data_flag) != 0 ? fields.number() : 0;

    if (block.type == main_block) block.solid = (fields.number() & solid_archive_flag) != 0;
    if (block.type == file_block) block.read_file(fields, extra_size);
    return block;
  }

  void read_file(Fields fields, std::uint64_t extra_size) {
    const std::uint64_t file_flags = fields.number();
    member.size = fields.number();
    fields.number();  // attributes
    if ((file_flags & has_time_flag) != 0) fields.bytes(4);
    if ((file_flags & has_crc_flag) != 0) crc = fields.bytes(4).le32(0);
    stored = (fields.number() & method_mask) == 0;
    fields.number();  // the host system
    member.path = member_path(fields.bytes(fields.number()));

    if ((file_flags & folder_flag) != 0 && data_size == 0) member.kind = Member::Kind::folder;
    if ((flags & split_flags) != 0) obstacle = "it goes on in another volume, and those are not read";
    for (Fields extra{fields.bytes(extra_size)}; !extra.rest.empty();) read_record({extra.bytes(extra.number())});
  }

  void read_record(Fields record) {
    const std::uint64_t kind = record.number();
    if (kind == encryption_record) obstacle = "it is encrypted";
    if (kind == hash_record && !crc && obstacle.empty())
      obstacle = "its checksum is BLAKE2, which cannot be checked; unrar can unpack it";
    if (kind != link_record) return;

    const bool from_the_top = record.number() >= first_hard_link_kind;
    record.number();  // flags
    const ByteView target = record.bytes(record.number());
    member = {Member::Kind::link, member.path, 0,
              from_the_top ? member_path(target) : link_path(member.path, std::string(target.chars()))};
  }
};

class Rar5Unpacker final : public Unpacker {
 public:
  Rar5Unpacker(Input input, Budget& budget) : input_(std::move(input)), budget_(budget) {}

  std::optional<Member> next() override {
    while (block_.type != end_block) {
      budget_.spend_header();
      try {
        block_ = Block::at(input_, position_);
      } catch (const SystemError&) {
        throw;
      } catch (const Error&) {
        block_.type = end_block;  // nothing marks where the next block begins
        return Member::damaged("the rest of the archive is damaged or cut off");
      }
      data_at_ = position_ + block_.header.size();
      position_ = data_at_ + block_.data_size;

      if (block_.type == secret_headers_block) fail("the archive's list of files is encrypted");
      if (block_.type == main_block) solid_ = block_.solid;
      if (block_.type != file_block) continue;
      ++behind_;
      return block_.member;
    }
    return std::nullopt;
  }

  Bytes read(const Member& member) override {
    if (!block_.obstacle.empty()) fail("{}", block_.obstacle);
    require_unpackable(member.size, member.path);
    require_unpackable(block_.data_size / 2, member.path);

    Bytes bytes = block_.stored ? input_.read(data_at_, block_.data_size)
                  : solid_      ? read_in_turn()
                                : unpack_only_member(Streamed::rar5, alone(), budget_);
    if (bytes.size() != member.size || (block_.crc && crc32(bytes) != *block_.crc)) fail("its CRC is wrong");
    return bytes;
  }

  bool must_unpack_to_skip() const override { return solid_; }

 private:
  Bytes alone() const {
    constexpr std::string_view plain_start{"Rar!\x1A\x07\x01\0\xC5\x1A\x33\x32\x03\x01\0\0", 16};
    constexpr std::string_view plain_end{"\x19\xB2\x3A\x35\x03\x05\0\0", 8};
    Bytes rar = as_bytes(plain_start).bytes();
    append(rar, block_.header);
    append(rar, input_.read(data_at_, block_.data_size));
    append(rar, as_bytes(plain_end));
    return rar;
  }

  /// A solid archive's members build on each other, so libarchive follows through all of it.
  Bytes read_in_turn() {
    if (!follower_) follower_ = open_streamed(Streamed::rar5, input_, budget_);
    std::optional<Member> member;
    for (; behind_ > 0; --behind_) member = follower_->next();
    if (!member || member->kind != Member::Kind::file) fail("it follows damage in a solid archive");
    return follower_->read(*member);
  }

  Input input_;
  Budget& budget_;
  std::uint64_t position_ = signature_size;
  Block block_;
  std::uint64_t data_at_ = 0;
  bool solid_ = false;
  std::unique_ptr<Unpacker> follower_;
  std::size_t behind_ = 0;
};

}  // namespace

std::unique_ptr<Unpacker> open_rar5(const Input& input, Budget& budget) {
  return std::make_unique<Rar5Unpacker>(input, budget);
}

}  // namespace shoebox::host
