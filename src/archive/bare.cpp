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
constexpr std::array<Stranger, 11> strangers{{
    {"EXTENDED CPC DSK", "an Amstrad CPC disk image (EXTENDED CPC DSK)"},
    {"MV - CPC", "an Amstrad CPC disk image"},
    {"C64-TAPE-RAW", "a Commodore raw tape (TAP), which holds pulses, not files"},
    {"C16-TAPE-RAW", "a Commodore raw tape (TAP), which holds pulses, not files"},
    {"Rar!", "a RAR archive"},
    {"HxC_Stream_Image", "an HxC stream image, which is another format than HFE"},
    {"PK\x03\x04", "a zip archive"},
    {"<!DOCTYPE", "a web page, perhaps from a failed download"},
    {"<!doctype", "a web page, perhaps from a failed download"},
    {"<html", "a web page, perhaps from a failed download"},
    {"version https://git-lfs", "a Git LFS pointer, not the file itself"},
}};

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
