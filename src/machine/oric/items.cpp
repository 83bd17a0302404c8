#include "machine/oric/items.hpp"

#include <cmath>

#include "machine/oric/files.hpp"
#include "text/oric.hpp"

namespace shoebox {
namespace {

constexpr std::size_t float_size = 5;
constexpr std::size_t integer_size = 2;
constexpr std::size_t descriptor_size = 3;

/// BASIC's five bytes: an exponent, then the mantissa with the sign in place of its leading one.
std::string float_text(ByteView bytes) {
  if (bytes[0] == 0) return "0";
  const double size = std::ldexp(bytes.be32(1) | 0x80000000, bytes[0] - 160);
  return str("{:.9g}", (bytes[1] & 0x80) != 0 ? -size : size);
}

std::string integer_text(int word) {
  return std::to_string(static_cast<std::int16_t>(word));
}

/// Sedoric writes each item as a kind, a length and the value. Takes them off `rest`, up to whatever is none.
std::vector<std::string> take_sedoric_items(ByteView& rest) {
  constexpr Byte real = 0x00;
  constexpr Byte integer = 0x01;
  constexpr Byte string = 0x80;
  std::vector<std::string> items;
  while (rest.size() >= 2 && rest.size() - 2 >= rest[1]) {
    const ByteView value = rest.sub(2, rest[1]);
    if (rest[0] == string) {
      items.push_back(oric_text(value));
    } else if (rest[0] == real && value.size() == float_size) {
      items.push_back(float_text(value));
    } else if (rest[0] == integer && value.size() == integer_size) {
      items.push_back(integer_text(value.le16(0)));
    } else {
      break;
    }
    rest = rest.clip(2 + value.size());
  }
  return items;
}

std::vector<std::string> sedoric_items(ByteView data) {
  return take_sedoric_items(data);
}

/// Records that were never written hold junk, and are left out.
std::vector<std::string> direct_records(const File& file) {
  std::vector<std::string> lines;
  const std::size_t length = oric_of(file).parts.front().records.length;
  for (std::size_t number = 0; length > 0 && number * length < file.data.size(); ++number) {
    const std::vector<std::string> fields = sedoric_items(ByteView(file.data).clip(number * length, length));
    if (!fields.empty()) lines.push_back(str("{}\t{}", number, join(fields, "\t")));
  }
  return lines;
}

/// !PUT does not say which bytes are numbers, so a length with that much text after it is taken for a string.
std::vector<std::string> oricdos_items(ByteView rest) {
  const auto is_text = [](Byte c) { return c >= ' ' && c < 0x7F; };
  std::vector<std::string> items;
  for (rest = rest.without_trailing(0); !rest.empty();) {
    const ByteView text = rest.clip(1, rest[0]);
    const bool string = !text.empty() && text.size() == rest[0] && std::all_of(text.begin(), text.end(), is_text);
    items.push_back(string ? oric_text(text) : std::to_string(rest[0]));
    rest = rest.clip(string ? 1 + text.size() : 1);
  }
  return items;
}

std::vector<std::string> numbers(ByteView rest, bool integers) {
  const std::size_t size = integers ? integer_size : float_size;
  std::vector<std::string> items;
  for (; rest.size() >= size; rest = rest.clip(size)) {
    items.push_back(integers ? integer_text(rest.be16(0)) : float_text(rest));
  }
  return items;
}

std::vector<std::string> oricdos_array(ByteView stream) {
  constexpr std::size_t header_size = 5;
  if (stream.size() < header_size) return {};
  const std::size_t size = stream.le16(3);
  ByteView rest = stream.clip(header_size);
  if (stream[1] == 0 || stream[2] != 0) return numbers(rest.clip(0, size), stream[2] != 0);
  std::vector<std::string> items;
  for (; items.size() < size / descriptor_size && !rest.empty(); rest = rest.clip(1 + rest[0])) {
    items.push_back(oric_text(rest.clip(1, rest[0])));
  }
  return items;
}

/// A tape does not say how many strings there are: the descriptors end where their lengths fill the rest.
std::vector<std::string> tape_array(ByteView data, int flags) {
  if ((flags & 0xFF) == 0) return numbers(data, flags != 0);
  std::size_t count = 0;
  for (std::size_t total = 0; total < data.size(); ++count) total += descriptor_size + data[count * descriptor_size];
  std::vector<std::string> items;
  ByteView rest = data.clip(count * descriptor_size);
  for (std::size_t i = 0; i < count; ++i) {
    items.push_back(oric_text(rest.clip(0, data[i * descriptor_size])));
    rest = rest.clip(data[i * descriptor_size]);
  }
  return items;
}

std::vector<std::string> plain_lines(ByteView rest) {
  std::vector<std::string> lines;
  while (!rest.empty()) {
    const std::size_t end = std::min(rest.chars().find_first_of("\r\n"), rest.size());
    lines.push_back(oric_text(rest.clip(0, end)));
    rest = rest.clip(end + (rest.has(end, "\r\n") ? 2 : 1));
  }
  return lines;
}

std::vector<std::string> lines_of(const File& file) {
  const bool oricdos = oric_of(file).coding == ItemCoding::oricdos;
  if (oric_of(file).parts.empty()) return plain_lines(file.data);
  switch (file.type) {
    case FileType::sequential:
      return oricdos ? oricdos_items(file.data) : sedoric_items(file.data);
    case FileType::direct:
      return direct_records(file);
    case FileType::array:
      return oricdos ? oricdos_array(file.data) : tape_array(file.data, oric_of(file).parts.front().array_flags);
    default:
      return plain_lines(file.data);
  }
}

}  // namespace

std::string oric_items_text(const File& file) {
  std::string text;
  for (const std::string& line : lines_of(file)) text += line + "\n";
  return text;
}

std::size_t sedoric_items_size(ByteView data) {
  ByteView rest = data;
  take_sedoric_items(rest);
  return data.size() - rest.size();
}

}  // namespace shoebox
