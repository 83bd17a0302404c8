#include "volume/oric_files.hpp"
#include "volume/oric_items.hpp"

namespace shoebox {
namespace {

constexpr int basic_start = 0x0501;
constexpr int window_start = 0xBBD0;
constexpr std::size_t memory_size = 0x10000;

std::string name_for(const HostName& host) {
  return host.whole();
}

std::optional<FileType> chosen_type(const Settings& settings) {
  const std::vector types{FileType::basic,      FileType::data,   FileType::window,
                          FileType::sequential, FileType::direct, FileType::array};
  const auto chosen = settings.choice("type", type_names(types));
  return chosen ? std::optional(types[*chosen]) : std::nullopt;
}

void shape_records(File& file, const Settings& settings) {
  const auto length = settings.number("record-length", 1, 255);
  if (!length) fail("a direct-access file needs its record length; add --record-length N");
  const std::size_t records = std::max<std::size_t>(pieces(file.data.size(), *length), 1);
  if (records > memory_size)
    fail("{} are too many: a direct-access file has at most 65536", counted(records, "record"));
  file.data.resize(records * *length);
  file.parts = {{FileType::direct, static_cast<int>(records - 1), *length, 0, false, file.data.size()}};
}

File adopt(const HostName& host, Bytes data, const Settings& settings) {
  File file{.type = chosen_type(settings).value_or(FileType::data), .data = std::move(data)};
  Part& part = file.parts.emplace_back(Part{.type = file.type, .size = file.data.size()});
  if (file.type == FileType::basic) part.load = basic_start;
  if (file.type == FileType::window) part.load = window_start;
  if (file.type == FileType::direct) shape_records(file, settings);
  if (file.type == FileType::data && !settings.word("load")) {
    fail(
        "an Oric file needs the address that it loads at, as in: shoebox put IMAGE {} --load 0x1000 (for a BASIC "
        "program, --type basic)",
        host.whole());
  }
  return file;
}

void customise(File& file, const Settings& settings) {
  const FileType type = chosen_type(settings).value_or(file.type);
  if (type != file.type && !(is_memory(type) && is_memory(file.type))) {
    fail("a {} file cannot become {}", type_name(file.type), type_name(type));
  }
  if (!is_memory(type) || file.parts.empty()) return;
  Part& part = file.parts.front();
  part.type = file.type = type;
  part.end = part.load + static_cast<int>(part.size) - 1;
  readdress(file, settings);
}

void translate_commodore(File& file, Losses& losses) {
  const bool locked = std::exchange(file.locked, false);  // Oric disks have that mark too
  lose_disk_attributes(losses, file);
  file.locked = locked;
  if (loses_file(losses)) return;
  const auto load = file.load();
  if (!load) {
    lose(losses, file, str("a Commodore {} file without a load address has no Oric form", type_name(file.type)),
         Loss::Kind::file);
    return;
  }
  file.data.erase(file.data.begin(), file.data.begin() + 2);
  file.type = FileType::data;
  file.parts = {{.load = *load, .size = file.data.size()}};
}

void translate(File& file, Losses& losses) {
  if (file.parts.empty()) translate_commodore(file, losses);
  for (Part& part : file.parts) {
    if (!is_memory(part.type)) continue;
    if (part.size == 0) {
      lose(losses, file, "it is empty, and an Oric file has at least one byte", Loss::Kind::file);
    } else if (part.load + part.size > memory_size) {
      lose(losses, file, str("its {} bytes from ${:04X} run past $FFFF", part.size, part.load), Loss::Kind::file);
    }
    part.end = static_cast<int>((part.load + part.size - 1) % memory_size);
  }
}

}  // namespace

const Machine oric_machine{name_for,       adopt, customise, translate, [](const Name& name) { return name; },
                           oric_items_text};

}  // namespace shoebox
