#include "catalog/record.hpp"

#include "host/collection.hpp"
#include "report/json.hpp"
#include "report/values.hpp"

namespace shoebox::catalog {
namespace {

/// A VLIR file's own bytes are only an index of addresses, which differ from disk to disk.
host::Sha256 records_hash(const Substance& substance) {
  Bytes hashes;
  for (const ByteView record : substance.streams) append(hashes, host::sha256(record));
  return host::sha256(hashes);
}

std::string folder_suffix(const Node& node) {
  std::string suffix;
  for (const Name& folder : node.folders) suffix += "/" + folder.text([](std::size_t, char32_t c) { return c == '/'; });
  return suffix;
}

void record_files(const Medium& medium, ImageRecord& image) {
  const Listing listing = medium.volume()->list();
  image.label =
      listing.label.charset == Charset::windows ? from_windows_1252(listing.label.bytes) : listing.label.text();
  Findings ignored;
  std::vector<host::Sha256> contents;
  for (const Node& node : walk_tree(medium.volume(), listing.entries, ignored)) {
    if (node.entry.decoration) continue;
    const File file = node.volume->read(node.entry).file;
    std::string name = node.entry.name.text();
    std::string key = fold_case(name);
    image.files.push_back({folder_suffix(node), node.entry.index, std::move(name), std::move(key),
                           type_name(node.entry.type), file.data.size(), load_of(file), host::sha256(file.data)});
    if (image.author.empty()) image.author = node.entry.author;
    if (node.entry.directory || node.entry.reads_directory || file.data.empty()) continue;
    const Substance substance = machine_of(file).substance(file);
    contents.push_back(substance.streams.size() > 1 ? records_hash(substance) : image.files.back().sha256);
  }
  std::sort(contents.begin(), contents.end());
  Bytes all;
  for (const host::Sha256& hash : contents) append(all, hash);
  if (!all.empty()) image.files_sha256 = ByteView(host::sha256(all)).bytes();
}

void record_header(const Medium& medium, ImageRecord& image) {
  Value facts;
  medium.storage().describe(facts);
  image.details = to_json(facts);
  for (const Value& header : facts.items()) {
    if (const Value* author = header.find("author")) image.author = author->text();
  }
}

}  // namespace

std::optional<ImageRecord> record_image(const std::string& path, const std::string& name, Bytes bytes) {
  ImageRecord image{.path = path, .size = bytes.size()};
  if (detect_format(bytes, name).is_image()) image.sha256 = host::sha256(bytes);
  const auto medium = host::open_if_image(host::source_at(path, name, host::services(false)), std::move(bytes));
  if (!medium) return std::nullopt;
  image.format = medium->format().name;
  image.filesystem = medium->filesystem();
  if (medium->has_volume()) record_files(*medium, image);
  if (medium->archive()) record_header(*medium, image);
  const Findings findings = check(*medium);
  image.damaged = findings.count(Severity::error) > 0 || findings.damage() || findings.has(code::bad_sector) ||
                  findings.has(code::cut_off);
  image.findings = findings.empty() ? "[]" : to_json(findings_value(findings));
  return image;
}

std::int64_t hash_key(ByteView sha256) {
  return static_cast<std::int32_t>(sha256.be32(0));
}

}  // namespace shoebox::catalog
