#include "host/packed.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <unistd.h>

#include <clocale>
#include <numeric>

#include "base/crc.hpp"
#include "base/format.hpp"
#include "text/host_name.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

constexpr std::size_t tar_block = 512;
constexpr std::size_t read_size = 65536;

struct Signature {
  std::size_t at;
  std::string_view bytes;
  Packing packing;
};

constexpr std::array<Signature, 8> signatures{{
    {0, "PK\x03\x04", Packing::zip},
    {0, "PK\x05\x06", Packing::zip},
    {0, "PK00PK", Packing::zip},
    {0, "7z\xBC\xAF\x27\x1C", Packing::seven_zip},
    {0, "\x1F\x8B\x08", Packing::compressed},
    {4, "1AY&SY", Packing::compressed},
    {0,
     "\xFD"
     "7zXZ",
     Packing::compressed},
    {257, "ustar", Packing::tar},
}};

/// The oldest tar files have no signature, only a checksum in octal.
bool has_tar_checksum(ByteView block) {
  constexpr std::size_t checksum_at = 148;
  if (block.size() < tar_block || block[0] == 0) return false;
  const ByteView field = block.sub(checksum_at, 8);
  const int sum = std::accumulate(block.begin(), block.begin() + tar_block, 8 * ' ') -
                  std::accumulate(field.begin(), field.end(), 0);
  return field.has(0, str("{:06o}", sum)) || field.has(0, str("{:6o}", sum)) || field.has(0, str("{:07o}", sum));
}

/// libarchive gives names in the locale's character set, and drops those that it cannot convert.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    previous_ = uselocale(utf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(previous_); }

 private:
  locale_t previous_;
};

/// Zip files without the UTF-8 flag come from DOS; other archives from the Amiga, Windows or old Unix.
std::string member_path(const char* stored, Packing packing) {
  std::string text = stored != nullptr ? stored : "";
  if (!is_utf8(text))
    text = packing == Packing::zip ? from_code_page_437(as_bytes(text)) : from_windows_1252(as_bytes(text));
  std::replace(text.begin(), text.end(), '\\', '/');
  std::vector<std::string> parts = split(text, '/');
  std::erase_if(parts, [](const std::string& part) { return part == "." || part == ".."; });
  return parts.empty() ? "unnamed" : join(parts, "/");
}

}  // namespace

Input Input::open(const std::string& path) {
  Input input{path, open_for_reading(path), {}};
  if (path != "-" && file_info(input.file).kind == FileInfo::Kind::file) return input;
  return {path, Descriptor(), input.take_bytes()};
}

Bytes Input::start() const {
  return file ? read_start(file, tar_block) : ByteView(bytes).clip(0, tar_block).bytes();
}

Packing packing_of(ByteView start) {
  for (const Signature& signature : signatures) {
    if (start.has(signature.at, signature.bytes)) return signature.packing;
  }
  if ((start.has(2, "-lh") || start.has(2, "-lz")) && start.has(6, "-")) return Packing::lha;
  return has_tar_checksum(start) ? Packing::tar : Packing::none;
}

bool named_as_archive(std::string_view name) {
  constexpr std::array<std::string_view, 11> extensions{"zip", "7z", "tar", "lha",  "lzh", "gz",
                                                        "bz2", "xz", "tgz", "tbz2", "txz"};
  return std::find(extensions.begin(), extensions.end(), lower_case(HostName::parse(name).extension)) !=
         extensions.end();
}

Unpacker::Unpacker(const Input& input, Packing packing)
    : input_(input), packing_(packing), archive_(nullptr, archive_read_free) {
  start(packing);
  if (packing != Packing::compressed) return;
  // Left to itself, libarchive takes an image that begins with zeros for an empty tar.
  archive_entry* entry = nullptr;
  if (archive_read_next_header(archive_.get(), &entry) < ARCHIVE_WARN) refuse();
  peeked_.resize(tar_block);
  const la_ssize_t count = archive_read_data(archive_.get(), peeked_.data(), peeked_.size());
  if (count < 0) refuse();
  peeked_.resize(count);
  single_ = packing_of(peeked_) != Packing::tar;
  if (single_) return;
  peeked_.clear();
  start(Packing::tar);
}

void Unpacker::start(Packing packing) {
  const Utf8Locale locale;
  archive_.reset(archive_read_new());
  archive* const reader = archive_.get();
  if (packing_ == Packing::compressed) {
    archive_read_support_filter_gzip(reader);
    archive_read_support_filter_bzip2(reader);
    archive_read_support_filter_xz(reader);
  }
  if (packing == Packing::compressed) archive_read_support_format_raw(reader);
  if (packing == Packing::zip) archive_read_support_format_zip(reader);
  if (packing == Packing::seven_zip) archive_read_support_format_7zip(reader);
  if (packing == Packing::lha) archive_read_support_format_lha(reader);
  if (packing == Packing::tar) archive_read_support_format_tar(reader);
  if (latin_names_) archive_read_set_options(reader, "hdrcharset=ISO-8859-1");
  if (input_.file) lseek(input_.file.get(), 0, SEEK_SET);
  const int status = input_.file ? archive_read_open_fd(reader, input_.file.get(), read_size)
                                 : archive_read_open_memory(reader, input_.bytes.data(), input_.bytes.size());
  if (status < ARCHIVE_WARN) refuse();
}

int Unpacker::layers() const {
  return std::max(archive_filter_count(archive_.get()) - 1, 1);
}

void Unpacker::refuse() const {
  const char* const reason = archive_error_string(archive_.get());
  fail("the archive cannot be read: {}", reason != nullptr && *reason != 0 ? reason : "it is damaged");
}

std::optional<Unpacker::Member> Unpacker::next() {
  if (single_) return headers_read_++ > 0 ? std::nullopt : std::optional(Member{});
  const Utf8Locale locale;
  while (archive_entry* const entry = next_header()) {
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr) continue;
    const char* const name = archive_entry_pathname(entry);
    return Member{member_path(name != nullptr ? name : archive_entry_pathname_utf8(entry), packing_),
                  std::max<std::int64_t>(archive_entry_size(entry), 0)};
  }
  return std::nullopt;
}

archive_entry* Unpacker::next_header() {
  archive_entry* entry = nullptr;
  int status = archive_read_next_header(archive_.get(), &entry);
  // The LHA reader gives up at a name that is not UTF-8. Naming a character set needs the system's iconv modules,
  // so that is done only once it has to be.
  if (status == ARCHIVE_FATAL && packing_ == Packing::lha && !std::exchange(latin_names_, true)) {
    start(packing_);
    for (std::size_t i = 0; i <= headers_read_; ++i) status = archive_read_next_header(archive_.get(), &entry);
  }
  if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) refuse();
  ++headers_read_;
  return status == ARCHIVE_EOF ? nullptr : entry;
}

Bytes Unpacker::read(const Member& member) {
  const auto refuse_size = [] { fail("it unpacks to more than the limit of {} MiB", max_image_size >> 20); };
  if (static_cast<std::uint64_t>(member.size) > max_image_size) refuse_size();
  Bytes bytes = std::move(peeked_);
  std::size_t used = bytes.size();
  for (;;) {
    // Past the size of any disk, all the room is set aside at once: untouched pages cost nothing, and copies do.
    if (used > 32 * read_size)
      bytes.reserve(std::max<std::size_t>(member.size, member.size == 0 ? max_image_size : 0) + 1);
    const std::size_t wanted =
        used <= static_cast<std::size_t>(member.size) && !single_ ? member.size + 1 : used + 4 * read_size;
    if (used == bytes.size()) bytes.resize(std::min(wanted, max_image_size + 1));
    const la_ssize_t count = archive_read_data(archive_.get(), bytes.data() + used, bytes.size() - used);
    if (count < 0) refuse();
    if (count == 0) break;
    used += count;
    if (used > max_image_size) refuse_size();
  }
  bytes.resize(used);
  if (single_) verify_gzip(bytes);
  return bytes;
}

/// libarchive skips gzip's CRC. A last member that states the whole size is the only one, so its CRC is the whole's.
void Unpacker::verify_gzip(ByteView unpacked) const {
  constexpr std::size_t trailer_size = 8;
  if (archive_filter_count(archive_.get()) != 2 || archive_filter_code(archive_.get(), 0) != ARCHIVE_FILTER_GZIP)
    return;
  Bytes trailer =
      ByteView(input_.bytes).clip(input_.bytes.size() - std::min(input_.bytes.size(), trailer_size)).bytes();
  trailer.resize(trailer_size);
  if (input_.file &&
      pread(input_.file.get(), trailer.data(), trailer_size, file_info(input_.file).size - trailer_size) < 0)
    fail_system("read it");
  if (ByteView(trailer).le32(4) == unpacked.size() && ByteView(trailer).le32(0) != crc32(unpacked))
    fail("the archive cannot be read: its gzip CRC is wrong");
}

}  // namespace shoebox::host
