// Archives that libarchive reads from their start to their end.
#include <archive.h>
#include <archive_entry.h>

#include <bit>
#include <cerrno>
#include <numeric>

#include "host/packed/formats.hpp"
#include "ops/formats.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t read_size = 65536;
using Support = int (*)(archive*);

/// One pass of libarchive over an input or a stream. What the source throws comes through libarchive unchanged.
class Pass {
 public:
  Pass(Support support, std::optional<Input> input, Pull pull) : input_(std::move(input)), pull_(std::move(pull)) {
    if (!archive_) throw std::bad_alloc();
    support(archive_.get());
    // Else the search for a tar's next header, after a damaged one, would end at the first block of zeros.
    if (support == archive_read_support_format_tar)
      archive_read_set_options(archive_.get(), "read_concatenated_archives");
    archive_read_set_callback_data(archive_.get(), this);
    archive_read_set_read_callback(archive_.get(), on_read);
    if (input_) archive_read_set_seek_callback(archive_.get(), on_seek);
    if (input_) archive_read_set_skip_callback(archive_.get(), on_skip);
    if (archive_read_open1(archive_.get()) < ARCHIVE_WARN) fail("the archive cannot be read: {}", reason());
  }

  archive* get() const { return archive_.get(); }

  /// Why the last call failed.
  std::string reason() {
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    if (archive_errno(get()) == ENOMEM) throw std::bad_alloc();
    const char* const text = archive_error_string(get());
    return text != nullptr && *text != 0 ? split(text, '\n').at(0) : "it is damaged";
  }

 private:
  static la_ssize_t on_read(archive* /*reader*/, void* self, const void** data) {
    Pass& pass = *static_cast<Pass*>(self);
    *data = pass.buffer_.data();
    try {
      const std::size_t count =
          pass.input_ ? pass.input_->read(pass.position_, pass.buffer_) : pass.pull_(pass.buffer_);
      pass.position_ += count;
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      pass.thrown_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*reader*/, void* self, la_int64_t offset, int whence) {
    Pass& pass = *static_cast<Pass*>(self);
    const std::uint64_t to = offset + (whence == SEEK_SET   ? 0
                                       : whence == SEEK_CUR ? pass.position_
                                                            : pass.input_->size());
    return to > pass.input_->size() ? ARCHIVE_FATAL : static_cast<la_int64_t>(pass.position_ = to);
  }

  static la_int64_t on_skip(archive* /*reader*/, void* self, la_int64_t wanted) {
    Pass& pass = *static_cast<Pass*>(self);
    const std::uint64_t count = std::min<std::uint64_t>(wanted, pass.input_->size() - pass.position_);
    pass.position_ += count;
    return static_cast<la_int64_t>(count);
  }

  std::optional<Input> input_;
  Pull pull_;
  std::uint64_t position_ = 0;
  Bytes buffer_ = Bytes(read_size);
  std::exception_ptr thrown_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

/// On Windows, a name that was stored as Unicode can be had only in wide characters.
std::string name_of(archive_entry* entry) {
  if (const char* const name = archive_entry_pathname(entry)) return name;
  if (const char* const name = archive_entry_pathname_utf8(entry)) return name;
  const wchar_t* const name = archive_entry_pathname_w(entry);
  return name != nullptr ? from_wide(name) : "";
}

Member member_of(archive_entry* entry) {
  Member member{.path = member_path(as_bytes(name_of(entry))),
                .size = static_cast<std::uint64_t>(std::max<la_int64_t>(archive_entry_size(entry), 0))};
  if (member.size > 0) return member;  // whatever its mode says

  if (const char* const other = archive_entry_hardlink(entry)) {
    member = {Member::Kind::link, member.path, 0, member_path(as_bytes(other))};
  } else if (const char* const text = archive_entry_symlink(entry); text != nullptr && *text != 0) {
    member = {Member::Kind::link, member.path, 0, link_path(member.path, text)};
  } else if (archive_entry_filetype(entry) == AE_IFDIR) {
    member.kind = Member::Kind::folder;
  }
  return member;
}

class LibraryUnpacker final : public Unpacker {
 public:
  LibraryUnpacker(Support support, std::optional<Input> input, Pull pull, Budget& budget)
      : support_(support),
        input_(std::move(input)),
        budget_(budget),
        pass_(std::make_unique<Pass>(support, input_, std::move(pull))) {}

  std::optional<Member> next() override {
    const sys::Utf8Names names;
    if (spoilt_ && input_ && !ended_) start_over();
    for (bool skipping = false; !ended_; skipping = true) {
      budget_.spend(skipping ? tar_block : 0);
      const int status = archive_read_next_header(pass_->get(), &entry_);
      if (status == ARCHIVE_RETRY && std::exchange(in_damage_, true)) continue;  // a tar is searched block by block
      if (status == ARCHIVE_EOF && !ends_early()) break;
      if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY || status == ARCHIVE_EOF) {
        ended_ = status == ARCHIVE_FATAL || status == ARCHIVE_EOF;
        return Member::damaged(ended_ ? "the rest of the archive cannot be read: " + pass_->reason()
                                      : "a part of the archive is passed over: " + pass_->reason());
      }
      in_damage_ = false;
      ++headers_;
      return member_of(entry_);
    }
    return std::nullopt;
  }

  Bytes read(const Member& member) override {
    if (archive_entry_is_encrypted(entry_) != 0) fail("it is encrypted");
    require_unpackable(member.size, member.path);
    // In a solid archive every later member fails too, each after unpacking all before it. So tries grow rarer.
    if (failures_in_a_row_ > patience) {
      const unsigned tries = failures_in_a_row_++;
      if (!std::has_single_bit(tries)) fail("it follows damage in the archive");
    }

    Bytes bytes(member.size + 1);
    std::size_t used = 0;
    for (la_ssize_t count = 1; count > 0; used += count) {
      if (used == bytes.size()) grow(bytes, member.path);
      count = archive_read_data(pass_->get(), bytes.data() + used, bytes.size() - used);
      if (count < 0) refuse(pass_->reason());
    }
    if (archive_entry_size_is_set(entry_) != 0 && used != member.size)
      refuse(str("it has {} of its {} bytes", used, member.size));

    failures_in_a_row_ = 0;
    bytes.resize(used);
    return bytes;
  }

  bool must_unpack_to_skip() const override { return support_ != archive_read_support_format_tar; }

 private:
  static constexpr unsigned patience = 32;

  void grow(Bytes& bytes, std::string_view name) {
    require_unpackable(bytes.size(), name);
    budget_.spend(bytes.size() + read_size);
    bytes.resize(std::min(2 * bytes.size() + read_size, size_limit(name) + 1));
  }

  [[noreturn]] void refuse(const std::string& why) {
    spoilt_ = true;
    ++failures_in_a_row_;
    fail("the archive cannot be read: {}", why);
  }

  /// libarchive takes a tar that is cut off between two members for a whole one, which ends with zero blocks.
  bool ends_early() const {
    return support_ == archive_read_support_format_tar &&
           archive_filter_bytes(pass_->get(), 0) == archive_read_header_position(pass_->get());
  }

  /// After an error, libarchive's decoder is in no state to go on.
  void start_over() {
    spoilt_ = false;
    pass_ = std::make_unique<Pass>(support_, input_, nullptr);
    for (std::size_t done = 0; done < headers_;) {
      budget_.spend_header();
      const int status = archive_read_next_header(pass_->get(), &entry_);
      if (status == ARCHIVE_FATAL || status == ARCHIVE_EOF) break;  // and so does the next call
      if (status == ARCHIVE_OK || status == ARCHIVE_WARN) ++done;
    }
  }

  Support support_;
  std::optional<Input> input_;
  Budget& budget_;
  std::unique_ptr<Pass> pass_;
  archive_entry* entry_ = nullptr;
  std::size_t headers_ = 0;
  unsigned failures_in_a_row_ = 0;
  bool spoilt_ = false;
  bool in_damage_ = false;
  bool ended_ = false;
};

}  // namespace

/// The oldest tar files have no signature, only a checksum in octal. With a signature, that may be wrong.
bool is_tar_header(ByteView start) {
  constexpr std::size_t checksum_at = 148;
  constexpr std::size_t signature_at = 257;
  if (start.size() < tar_block || start[0] == 0) return false;
  const ByteView field = start.sub(checksum_at, 8);
  if (field.chars().substr(0, 6).find_first_not_of(" 01234567") != std::string_view::npos) return false;
  if (start.has(signature_at, std::string_view("ustar\00000", 8)) ||
      start.has(signature_at, std::string_view("ustar  \0", 8)))
    return true;

  const int sum = std::accumulate(start.begin(), start.begin() + tar_block, 8 * ' ') -
                  std::accumulate(field.begin(), field.end(), 0);
  return field.has(0, str("{:06o}", sum)) || field.has(0, str("{:6o}", sum)) || field.has(0, str("{:07o}", sum));
}

std::unique_ptr<Unpacker> open_tar(const Input& input, Budget& budget) {
  return std::make_unique<LibraryUnpacker>(archive_read_support_format_tar, input, nullptr, budget);
}

std::unique_ptr<Unpacker> open_tar_stream(Pull pull, Budget& budget) {
  return std::make_unique<LibraryUnpacker>(archive_read_support_format_tar, std::nullopt, std::move(pull), budget);
}

std::unique_ptr<Unpacker> open_7z(const Input& input, Budget& budget) {
  return std::make_unique<LibraryUnpacker>(archive_read_support_format_7zip, input, nullptr, budget);
}

std::unique_ptr<Unpacker> open_streamed(Streamed format, const Input& input, Budget& budget) {
  constexpr std::array supports{archive_read_support_format_zip_streamable, archive_read_support_format_rar,
                                archive_read_support_format_rar5, archive_read_support_format_lha};
  return std::make_unique<LibraryUnpacker>(supports.at(static_cast<std::size_t>(format)), input, nullptr, budget);
}

Bytes unpack_only_member(Streamed format, Bytes archive, Budget& budget) {
  const std::unique_ptr<Unpacker> unpacker = open_streamed(format, {"", std::move(archive)}, budget);
  const Member member = unpacker->next().value_or(Member::damaged("the archive cannot be read: it is damaged"));
  if (member.kind == Member::Kind::damage) fail("{}", member.remark);
  return unpacker->read(member);
}

std::uint64_t find_signature(const Input& input, std::uint64_t from, std::string_view signature) {
  for (std::size_t size = 1024; from + signature.size() <= input.size(); size = std::min(2 * size, read_size)) {
    const Bytes bytes = input.read(from, size + signature.size());
    const std::size_t at = ByteView(bytes).chars().find(signature);
    if (at != std::string_view::npos) return from + at;
    from += size;
  }
  return input.size();
}

}  // namespace shoebox::host
