#include "content/cartridge_layout.hpp"

#include "text/name.hpp"

namespace shoebox::crt {
namespace {

constexpr std::string_view chip_mark = "CHIP";
constexpr std::size_t packet_length_at = 4;
constexpr std::size_t chip_type_at = 8;
constexpr std::size_t bank_at = 10;
constexpr std::size_t load_at = 12;
constexpr std::size_t size_at = 14;
constexpr std::size_t packet_header_size = 16;
constexpr int ram_chip = 1;
constexpr int low_rom = 0x8000;
constexpr int high_rom = 0xA000;
constexpr std::size_t kib = 1024;
constexpr int subtype_version = 0x0101;

Bytes big_endian(std::size_t value, std::size_t width) {
  Bytes bytes(4);
  put_be32(bytes, 0, value);
  return ByteView(bytes).clip(4 - width).bytes();
}

/// Reads the packet at `at`, and returns where the next begins. The size field is trusted over the packet length.
std::size_t read_packet(ByteView file, std::size_t at, Layout& layout) {
  const auto ends_a_packet = [&](std::uint64_t end) {
    return end == file.size() || (end < file.size() && file.has(end, chip_mark));
  };
  const std::size_t length = file.be32(at + packet_length_at);
  const std::size_t size = file.be16(at + size_at);
  const std::size_t data_at = at + packet_header_size;
  const bool by_length =
      length >= packet_header_size && !ends_a_packet(data_at + size) && ends_a_packet(std::uint64_t{at} + length);
  const std::size_t room = by_length ? length - packet_header_size : size;
  Chip& chip = layout.chips.emplace_back(Chip{file.be16(at + chip_type_at), file.be16(at + bank_at),
                                              file.be16(at + load_at), size, file.clip(data_at, std::min(size, room))});
  const Where where{static_cast<int>(layout.chips.size()), ""};
  const bool dataless_ram = chip.type == ram_chip && room == 0;
  if (length != packet_header_size + size && !dataless_ram) {
    Finding& finding = layout.findings.add(
        code::packet_length, where, "packet {} has the length ${:X}, but its size field says ${:X} bytes of data",
        where.entry, length, size);
    if (!by_length) layout.corrections.emplace_back(at + packet_length_at, big_endian(packet_header_size + size, 4));
    if (room < size) layout.corrections.emplace_back(at + size_at, big_endian(room, 2));
    if (room > size) finding.repair.clear();  // real padding, which a repair would have to drop
  }
  if (!by_length && chip.data.size() < size) {
    layout.findings.add(code::short_file, where, "the file ends after {} of packet {}'s {} bytes", chip.data.size(),
                        where.entry, size);
  }
  return data_at + room;
}

/// Where packet `i`, which begins at `offset` in a ROM of `total` bytes, goes.
Chip place_packet(const Hardware& hardware, int i, std::size_t offset, std::size_t total) {
  const std::size_t rest = total - offset;
  Chip chip{hardware.chip_type, i, hardware.load, std::min(hardware.packet_k * kib, rest), {}};
  switch (hardware.cut) {
    case Cut::pair:
      return {chip.type, i / 2, i % 2 == 0 ? low_rom : hardware.load, chip.size, {}};
    case Cut::ultimax:
      return {chip.type, 0, rest > chip.size ? low_rom : static_cast<int>(0x10000 - chip.size), chip.size, {}};
    case Cut::ocean:
      return {chip.type, i, total == 256 * kib && i >= 16 ? high_rom : low_rom, chip.size, {}};
    case Cut::fun_play:
      return {chip.type, i % 8 * 8 + i / 8, chip.load, chip.size, {}};
    case Cut::base_first:
      return i == 0 ? Chip{chip.type, 0, low_rom, total - 16 * kib, {}}
                    : Chip{chip.type, i - 1, chip.load, chip.size, {}};
    case Cut::linear:
      return {chip.type, hardware.first_bank, hardware.load + static_cast<int>(offset), chip.size, {}};
    case Cut::halves:
      return {chip.type, i / 2, hardware.load + i % 2 * static_cast<int>(chip.size), chip.size, {}};
    case Cut::sockets:
      return {chip.type, i, chip.load, i == 0 ? chip.size : std::min(32 * kib, rest), {}};
    default:
      return chip;
  }
}

void append_packet(Bytes& file, const Chip& chip) {
  Bytes header(packet_header_size);
  put_bytes(header, 0, as_bytes(chip_mark));
  put_be32(header, packet_length_at, packet_header_size + chip.size);
  put_be16(header, chip_type_at, chip.type);
  put_be16(header, bank_at, chip.bank);
  put_be16(header, load_at, chip.load);
  put_be16(header, size_at, chip.size);
  append(file, header);
  append(file, chip.data);
}

}  // namespace

Layout Layout::parse(ByteView file) {
  if (file.size() < header_size) fail("the CRT header is cut short: it has {} of {} bytes", file.size(), header_size);
  Layout layout;
  const std::size_t stated = file.be32(header_length_at);
  const bool believable =
      stated == header_size || (stated > header_size && (file.has(stated, chip_mark) || stated == file.size()));
  std::size_t at = believable ? stated : header_size;
  if (!believable) {
    layout.findings.add(code::header_length, {}, "the header's length is given as ${:X}, but it is $40", stated);
    layout.corrections.emplace_back(header_length_at, big_endian(header_size, 4));
  }
  while (file.has(at, chip_mark) && file.size() - at >= packet_header_size) {
    if (layout.chips.size() == 0xFFFF) fail("the CRT has more than 65535 packets");
    at = read_packet(file, at, layout);
  }
  layout.trailing = file.clip(at);
  if (!layout.trailing.empty()) {
    Finding& finding = layout.findings.add(code::trailing_bytes, {}, "the file goes on for {} after its last packet",
                                           counted(layout.trailing.size(), "byte"));
    finding.severity = Severity::warning;
    if (layout.trailing.uniform()) finding.repair = "drop this padding, for which some hardware refuses the file";
  }
  if (layout.chips.empty()) layout.findings.add(code::no_chips, {}, "the cartridge has no CHIP packet");
  return layout;
}

Bytes join_chips(const std::vector<Chip>& chips, const Hardware* hardware) {
  Bytes rom;
  if (hardware == nullptr || !hardware->sparse) {
    for (const Chip& chip : chips) append(rom, chip.data);
    return rom;
  }
  const bool halves = hardware->cut == Cut::pair;
  rom.assign(hardware->size_list().back(), 0xFF);
  for (const Chip& chip : chips) {
    const std::size_t at = (halves ? 2 * chip.bank + (chip.load == low_rom ? 0 : 1) : chip.bank) * (8 * kib);
    if (at + chip.data.size() > rom.size())
      fail("bank {} lies beyond the {}K of a {}; `shoebox get` extracts each packet", chip.bank, rom.size() / kib,
           hardware->name);
    put_bytes(rom, at, chip.data);
  }
  return rom;
}

Bytes build_cartridge(ByteView rom, const Hardware& hardware) {
  Bytes file(header_size);
  put_padded(file, 0, signature_size, as_bytes(cartridge_machines()[hardware.machine].signature), ' ');
  put_be32(file, header_length_at, header_size);
  put_be16(file, version_at, hardware.machine == 0 ? 0x0100 : 0x0200);
  put_be16(file, type_at, hardware.id);
  file[exrom_at] = hardware.lines[0] == '1' ? 1 : 0;
  file[game_at] = hardware.lines[1] == '1' ? 1 : 0;
  if (hardware.cut == Cut::generic && rom.size() > 8 * kib) file[game_at] = 0;
  if (hardware.cut == Cut::ocean && rom.size() == 512 * kib) file[game_at] = 1;
  Bytes padded;
  if (hardware.cut == Cut::padded) {
    padded.assign(hardware.packet_k * kib - rom.size(), 0xFF);
    append(padded, rom);
    rom = padded;
  }
  int number = 0;
  for (std::size_t offset = 0; offset < rom.size();) {
    Chip chip = place_packet(hardware, number++, offset, rom.size());
    if (chip.load + chip.size > 0x10000)
      fail("a ROM of {}K at ${:04X} would end past $FFFF; give a lower --load", rom.size() / kib, hardware.load);
    const std::size_t in_half = chip.bank * chip.size + (chip.load == hardware.load ? 0 : rom.size() / 2);
    chip.data = rom.sub(hardware.cut == Cut::halves ? in_half : offset, chip.size);
    offset += chip.size;
    if (!hardware.sparse || hardware.cut != Cut::pair || !chip.data.all(0xFF)) append_packet(file, chip);
  }
  return file;
}

void change_identity(Bytes& file, const Settings& settings) {
  if (const auto name = typed_field(settings, "name", Charset::windows, name_size))
    put_padded(file, name_at, name_size, *name, 0);
  if (const auto subtype = settings.number("subtype", 0, 255)) {
    file[subtype_at] = static_cast<Byte>(*subtype);
    if (*subtype != 0) put_be16(file, version_at, std::max(ByteView(file).be16(version_at), subtype_version));
  }
}

}  // namespace shoebox::crt
