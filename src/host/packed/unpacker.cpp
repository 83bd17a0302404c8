#include "host/packed/unpacker.hpp"

#include "host/packed/formats.hpp"
#include "ops/formats.hpp"
#include "text/host_name.hpp"
#include "text/unicode.hpp"

namespace shoebox::host {
namespace {

using namespace std::string_view_literals;

bool is_zip(ByteView start) {
  return start.has(0, "PK\x03\x04") || start.has(0, "PK\x05\x06") || start.has(0, "PK00PK") ||
         start.has(0, "PK\x07\x08PK");
}

bool is_unread_archive(ByteView start) {
  constexpr std::array signatures{"\x28\xB5\x2F\xFD"sv, "\x04\x22\x4D\x18"sv, "LZIP\x01"sv,
                                  "\x1F\x9D\x90"sv,     "MSCF\0\0\0\0"sv,     "LZX\0"sv,
                                  "ZOO 2.10"sv};
  const bool arj = start.has(0, "\x60\xEA") && start.has(10, "\x02") && start[4] >= 30 && start[4] <= 46;
  return arj || start.has(7, "**ACE**") ||
         std::any_of(signatures.begin(), signatures.end(), [&](auto s) { return start.has(0, s); });
}

std::unique_ptr<Unpacker> refuse_unread(const Input& /*input*/, Budget& /*budget*/) {
  fail("this kind of archive is not read; zip, 7z, RAR, tar, LHA, gzip, bzip2 and xz are");
}

constexpr std::array<Packing, 10> packings{{
    {"zip", "zip", is_zip, open_zip},
    {"7z", "7z", [](ByteView start) { return start.has(0, "7z\xBC\xAF\x27\x1C"); }, open_7z},
    {"RAR", "rar", [](ByteView start) { return start.has(0, "Rar!\x1A\x07\0"sv); }, open_rar4},
    {"RAR 5", "", [](ByteView start) { return start.has(0, "Rar!\x1A\x07\x01"); }, open_rar5},
    {"gzip", "gz tgz", [](ByteView start) { return start.has(0, "\x1F\x8B\x08"); }, open_gzip},
    {"bzip2", "bz2 tbz2", [](ByteView start) { return start.has(0, "BZh") && start.has(4, "1AY&SY"); }, open_bzip2},
    {"xz", "xz txz", [](ByteView start) { return start.has(0, "\3757zXZ"); }, open_xz},
    {"LHA", "lha lzh", is_lha_header, open_lha},
    {"tar", "tar", is_tar_header, open_tar},
    {"another", "", is_unread_archive, refuse_unread},
}};

}  // namespace

void Budget::spend(std::uint64_t bytes) {
  if (bytes > std::exchange(left_, left_ - std::min(bytes, left_)))
    throw Exceeded("the archive unpacks to over 1 GiB and over 4096 times its own size, so it is taken for a bomb");
}

const Packing* packing_of(const Input& input) {
  constexpr std::uint64_t largest_plain_disk = 2 << 20;
  const Bytes start = input.read(0, tar_block);
  const auto* const found =
      std::find_if(packings.begin(), packings.end(), [&](const Packing& p) { return p.recognise(start); });
  if (found == packings.end()) return nullptr;

  // A disk's first sector may hold anything, the start of an archive too.
  const bool could_be_disk =
      input.size() <= largest_plain_disk && (input.size() % sector_size == 0 || input.size() % (sector_size + 1) == 0);
  return could_be_disk && is_surely_disk(input.read(0, input.size())) ? nullptr : found;
}

bool named_as_archive(std::string_view name) {
  const std::string extension = lower_case(HostName::parse(name).extension);
  return std::any_of(packings.begin(), packings.end(), [&](const Packing& packing) {
    const std::vector<std::string> own = split(packing.extensions, ' ');
    return std::find(own.begin(), own.end(), extension) != own.end();
  });
}

std::string tidy_path(std::string text) {
  std::replace(text.begin(), text.end(), '\\', '/');
  std::vector<std::string> parts = split(text, '/');
  std::erase_if(parts, [](const std::string& part) { return part == "." || part == ".."; });
  return parts.empty() ? "unnamed" : join(parts, "/");
}

std::string member_path(ByteView stored) {
  return tidy_path(is_utf8(stored.chars()) ? std::string(stored.chars()) : from_windows_1252(stored));
}

std::string link_path(const std::string& link, const std::string& text) {
  std::vector<std::string> parts = split(link, '/');
  parts.pop_back();
  for (const std::string& part : split(text, '/')) {
    if (part != "..") {
      parts.push_back(part);
    } else if (!parts.empty()) {
      parts.pop_back();
    }
  }
  return member_path(as_bytes(join(parts, "/")));
}

void require_unpackable(std::uint64_t size, std::string_view name) {
  if (size > max_image_size && size > size_limit(name))
    fail("it unpacks to more than the limit of {} MiB", size_limit(name) >> 20);
}

}  // namespace shoebox::host
