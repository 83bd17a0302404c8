#include "image/x64.hpp"

#include "image/dxx.hpp"
#include "image/flat_disk.hpp"
#include "text/name.hpp"
#include "text/unicode.hpp"

namespace shoebox::x64 {
namespace {

constexpr std::string_view signature = "C\x15\x41\x64";
constexpr std::size_t version_at = 4;
constexpr std::size_t device_at = 6;
constexpr std::size_t tracks_at = 7;
constexpr std::size_t second_side_at = 8;
constexpr std::size_t error_flag_at = 9;
constexpr std::size_t description_at = 0x20;
constexpr std::size_t header_size = 0x40;

class X64Disk final : public FlatDisk {
 public:
  using FlatDisk::FlatDisk;

  void describe(Value& facts) const override {
    FlatDisk::describe(facts);
    if (!description().empty()) facts.set("description", description());
  }
  void change(const Settings& settings) override {
    constexpr std::size_t room = header_size - description_at;
    if (const auto text = typed_field(settings, "description", Charset::windows, room - 1))
      put_padded(writable_header(), description_at, room, *text, 0);
  }
  Losses extras() const override {
    Losses losses = FlatDisk::extras();
    if (!description().empty()) losses.push_back({str("the X64 description \"{}\"", description())});
    return losses;
  }

 private:
  std::string description() const { return from_windows_1252(header().clip(description_at).before(0)); }
};

/// Writers get the header's bytes wrong, so a body of another drive's exact size overrules the device type.
const Drive& drive_of(ByteView file) {
  for (const Drive& drive : drives()) {
    if (!drive.x64_types.empty() && dxx::probe(file.clip(header_size), drive) == Match::size_and_structure)
      return drive;
  }
  for (const Drive& drive : drives()) {
    if (drive.x64_types.find(static_cast<char>(file[device_at])) != std::string_view::npos) return drive;
  }
  fail("this X64 holds a disk of device type ${:02X}, which is not supported", file[device_at]);
}

}  // namespace

Match probe(ByteView file) {
  return file.has(0, signature) ? Match::signature : Match::none;
}

std::unique_ptr<Disk> open(Blob file, const Source& /*source*/) {
  const ByteView bytes = file.view();
  if (bytes.size() < header_size) fail("the X64 header is cut short: it has {} of {} bytes", bytes.size(), header_size);
  const Drive& drive = drive_of(bytes);
  const dxx::Shape shape = dxx::shape_of(bytes.clip(header_size), drive);
  return std::make_unique<X64Disk>(std::move(file), header_size, Geometry::of(drive, shape.tracks),
                                   shape.has_error_table);
}

Bytes build(const DiskPlan& plan, const Source& /*source*/) {
  const Geometry& geometry = plan.geometry;
  const Bytes body = dxx::build(plan);
  Bytes file(header_size);
  put_bytes(file, 0, as_bytes(signature));
  put_be16(file, version_at, 0x0102);
  file[device_at] = static_cast<Byte>(geometry.drive().x64_types.at(0));
  file[tracks_at] = static_cast<Byte>(geometry.cylinders());
  file[second_side_at] = static_cast<Byte>(geometry.sides() - 1);
  file[error_flag_at] = body.size() > geometry.sector_count() * sector_size ? 1 : 0;
  append(file, body);
  return file;
}

}  // namespace shoebox::x64
