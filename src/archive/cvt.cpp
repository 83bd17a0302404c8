#include "archive/cvt.hpp"

#include "archive/single_file.hpp"
#include "machine/commodore/entry.hpp"
#include "machine/commodore/geos.hpp"

namespace shoebox::cvt {
namespace {

constexpr VolumeKind volume_kind{"cvt", "a CVT file", &commodore_machine, Charset::ascii};
constexpr std::size_t block_size = 254;
constexpr std::size_t entry_size = 30;
constexpr std::string_view signature = "PRG formatted GEOS file V1.0";
constexpr std::string_view signature_core = " formatted GEOS file";  // c1541 writes SEQ before it
constexpr std::size_t most_record_blocks = 255;

// A file with a longer record keeps the upper bytes of its block counts in its first block. It is signed otherwise, so
// that tools which would misread it take it for no CVT at all.
constexpr std::string_view long_signature = "PRG long-record GEOS file V1.0";
constexpr std::size_t upper_counts_at = block_size - GeosFile::record_count;

/// Each index pair is a record's number of blocks and its last block's link byte.
std::size_t read_records(ByteView index, ByteView upper_counts, ByteView rest, GeosFile& geos) {
  std::size_t missing = 0;
  for (std::size_t at = 0; at + 1 < index.size(); at += 2) {
    const std::size_t blocks = index[at] + (upper_counts.empty() ? 0 : 256 * upper_counts[at / 2]);
    GeosRecord& record = geos.records.emplace_back(GeosRecord{std::nullopt, blocks == 0 ? index[at + 1] : Byte{0}});
    if (blocks == 0) continue;
    const std::size_t size = (blocks - 1) * block_size + (index[at + 1] == 0 ? block_size : index[at + 1] - 1);
    missing += size - rest.clip(0, size).size();
    record.data = rest.clip(0, size).bytes();
    rest = rest.clip(blocks * block_size);
  }
  geos.records.resize(GeosFile::record_count);
  return missing;
}

class CvtFile final : public SingleFile {
 public:
  explicit CvtFile(Bytes file) : SingleFile(volume_kind, std::move(file)) {
    if (bytes_.size() < 2 * block_size)
      fail("the CVT is cut short: it ends inside its info block, after {} bytes", bytes_.size());
  }

  Losses fit(File& file) const override { return fit_commodore(file); }
  Losses fit_name(Name& name, bool /*directory*/) const override { return fit_commodore_name(name); }
  void rename(const Entry& /*entry*/, const Name& name) override {
    put_padded(bytes_, CommodoreEntry::name_at - 2, commodore_name_size, name.bytes, shifted_space);
  }

 private:
  Content content() const override {
    const ByteView view = bytes_;
    CommodoreEntry entry;
    put_bytes(entry.bytes, 2, view.sub(0, entry_size));
    Content content{entry.attributes(true), {}};
    File& file = content.file;
    if (file.type < FileType::seq || file.type > FileType::usr) file.type = FileType::usr;
    GeosFile& geos = commodore_in(file).geos.emplace(
        GeosFile{entry.geos_type(), entry.vlir(), view.sub(block_size, block_size).bytes(), {}});
    file.data = view.clip(2 * block_size, geos.vlir ? block_size : SIZE_MAX).bytes();
    const ByteView upper =
        view.has(entry_size, long_signature) ? view.sub(upper_counts_at, GeosFile::record_count) : ByteView();
    const std::size_t missing =
        geos.vlir ? block_size - file.data.size() + read_records(file.data, upper, view.clip(3 * block_size), geos) : 0;
    if (missing > 0)
      content.findings.add(code::short_file, {1, file.name.text()}, "the CVT ends {} before its records do",
                           counted(missing, "byte"));
    return content;
  }
};

void write_records(const GeosFile& geos, Bytes& bytes) {
  const std::size_t index_at = bytes.size();
  bytes.resize(index_at + block_size);
  std::size_t next_at = bytes.size();
  for (std::size_t i = 0; i < geos.records.size(); ++i) {
    const GeosRecord& record = geos.records[i];
    bytes[index_at + 2 * i + 1] = record.marker;
    if (!record.data) continue;
    const std::size_t blocks = commodore_blocks(record.data->size());
    if (blocks > most_record_blocks) put_bytes(bytes, entry_size, as_bytes(long_signature));
    bytes[upper_counts_at + i] = static_cast<Byte>(blocks >> 8);
    bytes[index_at + 2 * i] = static_cast<Byte>(blocks);
    bytes[index_at + 2 * i + 1] = static_cast<Byte>(record.data->size() - (blocks - 1) * block_size + 1);
    bytes.resize(next_at);  // every record but the last is padded
    append(bytes, *record.data);
    next_at += blocks * block_size;
  }
}

}  // namespace

Match probe(ByteView file) {
  return file.has(entry_size + 3, signature_core) || file.has(entry_size, long_signature) ? Match::signature
                                                                                          : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  return std::make_shared<CvtFile>(std::move(file));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the registry's signature
Bytes wrap(File file, const Settings& /*settings*/, Losses& losses) {
  if (!commodore_of(file).geos) {
    lose(losses, file, "it is not a GEOS file, and a CVT holds nothing else", Loss::Kind::file);
    return {};
  }
  CommodoreEntry entry = CommodoreEntry::for_file(file);
  entry.set_blocks(geos_blocks(file));
  Bytes bytes(block_size);
  put_bytes(bytes, 0, ByteView(entry.bytes).clip(2));
  put_bytes(bytes, entry_size, as_bytes(signature));
  append(bytes, commodore_of(file).geos->info);
  if (commodore_of(file).geos->vlir) {
    write_records(*commodore_of(file).geos, bytes);
  } else {
    append(bytes, file.data);
  }
  return bytes;
}

}  // namespace shoebox::cvt
