#include "catalog/record.hpp"

#include "catalog/details.hpp"
#include "host/collection.hpp"
#include "ops/views.hpp"
#include "report/json.hpp"
#include "report/values.hpp"

namespace shoebox::catalog {
namespace {

/// A VLIR file's own bytes are only an index of addresses, which differ from disk to disk.
Bytes records_hash(const File& file) {
  const Substance substance = machine_of(file).substance(file);
  if (!substance.is_indexed()) return {};

  Bytes hashes;
  for (const ByteView record : substance.streams) append(hashes, host::sha256(record));
  return ByteView(host::sha256(hashes)).bytes();
}

std::string folder_suffix(const Node& node) {
  std::string suffix;
  for (const Name& folder : node.folders) suffix += "/" + folder.text([](std::size_t, char32_t c) { return c == '/'; });
  return suffix;
}

FileRecord record_file(const Node& node, bool with_text) {
  const File file = node.volume->read(node.entry).file;
  FileRecord record{.folder = folder_suffix(node),
                    .entry = node.entry.index,
                    .name = node.entry.name.text(),
                    .type = std::string(type_name(node.entry.type)),
                    .size = std::ssize(file.data),
                    .load = load_of(file),
                    .sha256 = host::sha256(file.data),
                    .records_sha256 = records_hash(file),
                    .kind = machine_of(file).kind(file).name};
  record.name_key = fold_case(record.name);

  if (with_text && !node.entry.directory && !node.entry.reads_directory) record.text = searchable_text(file);
  if (!record.text.empty()) record.text_sha256 = host::sha256(as_bytes(record.text));
  return record;
}

void record_files(const Medium& medium, bool with_text, ImageRecord& image) {
  const Listing listing = medium.volume()->list();
  image.label =
      listing.label.charset == Charset::windows ? from_windows_1252(listing.label.bytes) : listing.label.text();

  Findings ignored;
  std::vector<Bytes> contents;
  std::size_t text_size = 0;
  image.files.reserve(listing.entries.size());
  for (const Node& node : walk_tree(medium.volume(), listing.entries, ignored)) {
    if (node.entry.decoration) continue;
    const FileRecord& file = image.files.emplace_back(record_file(node, with_text));
    text_size += file.text.size();  // entries that share their blocks could fill the memory
    if (text_size > 4 * max_image_size) fail("its texts add up to more than {} MiB", 4 * max_image_size >> 20);
    if (image.author.empty()) image.author = node.entry.author;
    if (node.entry.directory || node.entry.reads_directory || file.size == 0) continue;
    contents.push_back(file.records_sha256.empty() ? ByteView(file.sha256).bytes() : file.records_sha256);
  }

  std::sort(contents.begin(), contents.end());
  Bytes all;
  for (const Bytes& hash : contents) append(all, hash);
  if (!all.empty()) image.files_sha256 = ByteView(host::sha256(all)).bytes();
}

void record_header(const Medium& medium, ImageRecord& image) {
  Value facts;
  medium.storage().describe(facts);
  for (const Value& header : facts.items()) {
    if (const Value* author = header.find("author")) image.author = author->text();
  }
  image.details = shorten_details(to_json(facts), image.label, image.author);
}

}  // namespace

std::optional<ImageRecord> record_image(const std::string& path, const std::string& name, Bytes bytes, bool with_text) {
  ImageRecord image{.path = path, .size = std::ssize(bytes)};
  const Format& format = detect_format(bytes, name);
  if (format.is_image()) image.sha256 = host::sha256(bytes);
  // No services: this is one of many threads, and a tune's MD5 would cost more than both its SHA-256s.
  const auto medium = host::open_if_image(host::source_at(path, name, {}), std::move(bytes), format);
  if (!medium) return std::nullopt;
  image.format = medium->format().name;
  image.filesystem = medium->filesystem();
  if (medium->has_volume()) record_files(*medium, with_text, image);
  if (medium->archive()) record_header(*medium, image);
  const Findings findings = check(*medium);
  image.damaged = findings.count(Severity::error) > 0 || findings.damage() || findings.has(code::bad_sector) ||
                  findings.has(code::cut_off);
  image.findings = findings.empty() ? "[]" : to_json(findings_value(findings));
  return image;
}

std::vector<host::Sha256> content_hashes(const std::string& path) {
  std::vector<host::Sha256> hashes;
  const auto add = [&](const host::Sha256& hash) {
    if (std::find(hashes.begin(), hashes.end(), hash) == hashes.end()) hashes.push_back(hash);
  };

  const host::Location location = host::Location::of(path);
  const Bytes own = location.rest.empty() ? host::read_file(location.file) : Bytes();
  if (location.rest.empty()) add(host::sha256(own));
  const bool packed =
      !location.rest.empty() || (host::packing_of({path, own}) != nullptr && !host::Target(path).is_collection());
  const Bytes bytes = packed ? host::open_medium(path).save() : own;
  if (packed) add(host::sha256(bytes));

  const Format& format = detect_format(bytes, path);
  if (format.kind != Format::Kind::wrapper && format.kind != Format::Kind::archive) return hashes;
  // A file that only looks like a wrapper is still found by its own bytes.
  host::attempt(
      path, [](const host::Trouble&) {},
      [&] {
        const Medium wrapper = Medium::open(bytes, {path, {}}, &format);
        for (const Entry& entry : wrapper.volume()->list().entries) {
          const FileRecord file = record_file({wrapper.volume(), entry, {}}, false);
          if (file.size > 0) add(file.records_sha256.empty() ? file.sha256 : hash_from(file.records_sha256));
        }
      });
  return hashes;
}

host::Sha256 hash_from(ByteView stored) {
  host::Sha256 hash{};
  put_bytes(hash, 0, stored.clip(0, hash.size()));
  return hash;
}

std::int64_t hash_key(ByteView sha256) {
  return static_cast<std::int32_t>(sha256.be32(0));
}

}  // namespace shoebox::catalog
