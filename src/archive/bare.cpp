#include "archive/bare.hpp"

#include "archive/single_file.hpp"
#include "machine/oric/files.hpp"

namespace shoebox::bare {
namespace {

constexpr VolumeKind program_kind{"none", "a bare program", &commodore_machine, Charset::petscii};
constexpr VolumeKind binary_kind{"none", "a file of no known format", &commodore_machine, Charset::petscii};

struct Stranger {
  std::string_view signature;
  std::string_view what;
};

/// Files that are often taken for supported ones.
constexpr std::array<Stranger, 9> strangers{{
    {"EXTENDED CPC DSK", "an Amstrad CPC disk image (EXTENDED CPC DSK)"},
    {"MV - CPC", "an Amstrad CPC disk image"},

    {"Rar!", "a RAR archive"},
    {"HxC_Stream_Image", "an HxC stream image, which is another format than HFE"},
    {"PK\x03\x04", "a zip archive"},
    {"<!DOCTYPE", "a web page, perhaps from a failed download"},
    {"<!doctype", "a web page, perhaps from a failed download"},
    {"<html", "a web page, perhaps from a failed download"},
    {"version https://git-lfs", "a Git LFS pointer, not the file itself"},
}};

/// An ARC has no signature, but each member begins with a version, a method, and later a type and a name's length.
bool begins_arc_member(ByteView bytes) {
  return bytes.size() > 11 && (bytes[0] == 1 || bytes[0] == 2) && bytes[1] <= 5 &&
         std::string_view("PSUR").find(static_cast<char>(bytes[9])) != std::string_view::npos && bytes[10] >= 1 &&
         bytes[10] <= 16;
}

/// The packed archives, which are named and not read. Empty for anything else.
std::string_view packed_archive(ByteView bytes, std::string_view name) {
  constexpr Byte sys_token = 0x9E;
  if (begins_arc_member(bytes)) return "a C64 ARC archive";

  // A self-dissolving one says by its line number where its members begin.
  const std::size_t start =
      bytes.size() > 6 && bytes[6] == sys_token && bytes.le16(4) > 6 ? (bytes.le16(4) - 6) * 254 : 0;
  if (start > 0 && (begins_arc_member(bytes.clip(start)) || begins_arc_member(bytes.clip(start - 1))))
    return "a self-dissolving ARC archive (SDA)";

  const bool named_as_part = name.size() > 2 && name[1] == '!' && std::isalpha(static_cast<Byte>(name[0])) != 0;
  return named_as_part && (bytes.has(0, "\xFF\x03") || (name[0] | 0x20) == 'x') ? "a part of a Zipcode by files" : "";
}

/// A host name need not be a Commodore one, and that must not stop the file from being read.
Name name_from_host(std::string_view text) {
  try {
    return Name::typed(text, Charset::petscii);
  } catch (const Error&) {
    return Name{as_bytes(text).bytes(), Charset::ascii}.in(Charset::petscii);
  }
}

class BareFile : public SingleFile {
 public:
  BareFile(const VolumeKind& kind, Bytes file, const Source& source)
      : SingleFile(kind, std::move(file)), host_(HostName::parse(source.name)) {}

  void describe(Value& facts) const override {
    if (const std::string_view packed = packed_archive(bytes_, host_.whole()); !packed.empty())
      facts.set("looks_like", packed);
    if (const auto load = load_of(content().file)) {
      facts.set("load", Value::address(*load)).set("end", Value::address(*load + static_cast<int>(bytes_.size()) - 2));
    }
  }

 private:
  Content content() const override {
    File file = commodore_machine.adopt(host_, bytes_, Settings());
    file.name = name_from_host(host_.stem);
    // Bytes of no known kind may be a ROM, so they are not taken to begin with a load address.
    if (&kind() == &binary_kind && file.type == FileType::prg) {
      file.type = FileType::data;
      file.attributes = PlainAttributes{};
    }
    return {file, {}};
  }

 protected:
  HostName host_;
};

class Binary final : public BareFile {
 public:
  using BareFile::BareFile;

  void describe(Value& facts) const override { facts.set("looks_like", what()); }
  Listing list() const override { refuse_unknown(); }
  Losses fit(File& /*file*/) const override { refuse_unknown(); }
  Losses fit_name(Name& /*name*/, bool /*directory*/) const override { refuse_unknown(); }

 private:
  [[noreturn]] void refuse_unknown() const { fail("this is no image that Shoebox reads: it is {}", what()); }

  std::string what() const {
    for (const Stranger& stranger : strangers) {
      if (ByteView(bytes_).has(0, stranger.signature)) return std::string(stranger.what);
    }
    if (const std::string_view packed = packed_archive(bytes_, host_.whole()); !packed.empty())
      return std::string(packed);
    return bytes_.empty() ? "empty" : counted(bytes_.size(), "byte") + " of no known format";
  }
};

}  // namespace

std::shared_ptr<Archive> open_program(Bytes file, const Source& source) {
  return std::make_shared<BareFile>(program_kind, std::move(file), source);
}

std::shared_ptr<Archive> open_binary(Bytes file, const Source& source) {
  return std::make_shared<Binary>(binary_kind, std::move(file), source);
}

Bytes wrap_program(File file, const Settings& /*settings*/, Losses& losses) {
  translate(file, commodore_machine, losses);
  lose_disk_attributes(losses, file);
  if (file.type != FileType::prg) lose(losses, file, str("that it is a {} file", upper_case(type_name(file.type))));
  return std::move(file.data);
}

Bytes wrap_binary(File file, const Settings& /*settings*/, Losses& losses) {
  lose_disk_attributes(losses, file);
  lose_hidden(losses, file);
  if (file.type == FileType::rel) lose(losses, file, "its record length");
  if (oric_of(file).coding != ItemCoding::unstated) lose(losses, file, "its type and addresses");
  return std::move(file.data);
}

}  // namespace shoebox::bare
