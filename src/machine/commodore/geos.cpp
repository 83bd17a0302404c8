#include "machine/commodore/geos.hpp"

namespace shoebox {
namespace {

constexpr std::string_view icon_header = "\x03\x15\xBF";
constexpr std::size_t class_at = 0x4D - 2;
constexpr std::size_t author_at = 0x61 - 2;
constexpr std::size_t addresses_at = 0x47 - 2;
constexpr std::size_t parent_at = 0x75 - 2;
constexpr std::size_t description_at = 0xA0 - 2;
constexpr std::size_t text_size = 20;
constexpr int first_year = 80;  // a lower two-digit year is after 2000

constexpr std::array<std::string_view, 16> geos_types{
    "",       "BASIC",          "assembler",    "data",
    "system", "desk accessory", "application",  "application data",
    "font",   "printer driver", "input driver", "disk driver",
    "boot",   "temporary",      "auto-exec",    "C128 input driver",
};

std::string text_at(ByteView info, std::size_t at, std::size_t size = text_size) {
  return Name{info.clip(at, size).before(0).without_trailing(' ').bytes(), Charset::ascii}.text();
}

}  // namespace

bool is_geos_info(ByteView info) {
  return info.has(0, icon_header);
}

std::size_t geos_blocks(const File& file) {
  if (!commodore_of(file).geos || !commodore_of(file).geos->vlir) return 1 + commodore_blocks(file.data.size());
  std::size_t total = 2;
  for (const GeosRecord& record : commodore_of(file).geos->records)
    total += record.data ? commodore_blocks(record.data->size()) : 0;
  return total;
}

void describe_geos(Byte type, bool vlir, ByteView info, const Timestamp& timestamp, Entry& entry) {
  entry.author = text_at(info, author_at);
  Value about;
  about.set("type", type < geos_types.size() ? std::string(geos_types[type]) : str("type {}", type));
  about.set("structure", vlir ? "vlir" : "sequential").set("class", text_at(info, class_at));
  about.set("author", entry.author).set("date", date_text(timestamp));
  about.set("parent", text_at(info, parent_at)).set("description", text_at(info, description_at, info.size()));
  about.set("load", Value::address(info.le16(addresses_at))).set("end", Value::address(info.le16(addresses_at + 2)));
  entry.details.set("geos", about.set("start", Value::address(info.le16(addresses_at + 4))));
}

std::string date_text(const Timestamp& timestamp) {
  const auto [year, month, day, hour, minute] = timestamp;
  return month == 0
             ? ""
             : str("{}-{:02}-{:02} {:02}:{:02}", year + (year < first_year ? 2000 : 1900), month, day, hour, minute);
}

}  // namespace shoebox
