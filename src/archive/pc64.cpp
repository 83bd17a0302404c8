#include "archive/pc64.hpp"

#include "archive/single_file.hpp"

namespace shoebox::pc64 {
namespace {

constexpr VolumeKind volume_kind{"p00", "a PC64 file", &commodore_machine, Charset::petscii};
constexpr std::string_view signature{"C64File\0", 8};
constexpr std::size_t name_at = 8;
constexpr std::size_t record_length_at = 25;
constexpr std::size_t header_size = 26;
constexpr std::size_t short_name_size = 8;
constexpr std::string_view type_letters = "dspur";  // in the order of FileType

class Pc64File final : public SingleFile {
 public:
  Pc64File(Bytes file, std::string_view extension) : SingleFile(volume_kind, std::move(file)) {
    if (bytes_.size() < header_size)
      fail("the PC64 header is cut short: it has {} of {} bytes", bytes_.size(), header_size);
    if (is_extension(extension)) type_ = static_cast<FileType>(type_letters.find(extension[0]));
    const bool has_records = bytes_[record_length_at] != 0;
    if (!is_extension(extension) && has_records) type_ = FileType::rel;
  }

  Losses fit(File& file) const override { return fit_commodore(file); }
  Losses fit_name(Name& name, bool /*directory*/) const override { return fit_commodore_name(name); }
  void rename(const Entry& /*entry*/, const Name& name) override {
    put_padded(bytes_, name_at, commodore_name_size, name.bytes, 0);
  }

 private:
  Content content() const override {
    const ByteView name =
        ByteView(bytes_).sub(name_at, commodore_name_size).without_trailing(0).without_trailing(shifted_space);
    File file{.name = {name.bytes()}, .type = type_, .data = ByteView(bytes_).clip(header_size).bytes()};
    if (type_ == FileType::rel) commodore_in(file).record_length = bytes_[record_length_at];
    return {file, {}};
  }

  FileType type_ = FileType::prg;
};

/// Removes matching characters from the right until the name is short enough.
template <typename Test>
void shorten(std::string& name, Test drop) {
  for (std::size_t at = name.size(); at-- > 0 && name.size() > short_name_size;) {
    if (drop(name[at])) name.erase(at, 1);
  }
}

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) ? Match::signature : Match::none;
}

std::shared_ptr<Archive> open(Bytes file, const Source& source) {
  return std::make_shared<Pc64File>(std::move(file), lower_case(HostName::parse(source.name).extension));
}

Bytes wrap(File file, const Settings& /*settings*/, Losses& losses) {
  losses = fit_commodore(file);
  lose_disk_attributes(losses, file);
  if (file.type > FileType::rel)
    lose(losses, file, str("a {} file, which PC64 cannot hold", upper_case(type_name(file.type))), Loss::Kind::file);
  lose_name(losses, file.name, {ByteView(file.name.bytes).without_trailing(0).bytes(), file.name.charset},
            "a PC64 name cannot end in %00");
  Bytes bytes(header_size);
  put_bytes(bytes, 0, as_bytes(signature));
  put_bytes(bytes, name_at, file.name.bytes);
  if (file.type == FileType::rel) bytes[record_length_at] = static_cast<Byte>(commodore_of(file).record_length);
  append(bytes, file.data);
  return bytes;
}

bool is_extension(std::string_view extension) {
  return extension.size() == 3 && type_letters.find(extension[0]) != std::string_view::npos &&
         extension.find_first_not_of("0123456789", 1) == std::string_view::npos && extension != "d64" &&
         extension != "d71" && extension != "d81" && extension != "d80" && extension != "d82" && extension != "p64";
}

std::string extension(const File& file, int counter) {
  return str(".{}{:02}", type_letters[static_cast<std::size_t>(file.type <= FileType::rel ? file.type : FileType::prg)],
             counter);
}

std::string short_name(const Name& name) {
  std::string kept;
  for (const Byte code : name.bytes) {
    const char c = static_cast<char>(code >= 0xC1 && code <= 0xDA ? code - 0x80
                                     : code >= 'a' && code <= 'z' ? code - 0x20
                                                                  : code);
    if (c == ' ' || c == '-') kept += '_';
    if ((c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9')) kept += c;
  }
  shorten(kept, [](char c) { return c == '_'; });
  shorten(kept, [](char c) { return std::string_view("AEIOU").find(c) != std::string_view::npos; });
  shorten(kept, [](char c) { return c >= 'A'; });
  shorten(kept, [](char) { return true; });
  return kept.empty() ? "_" : lower_case(kept);
}

}  // namespace shoebox::pc64
