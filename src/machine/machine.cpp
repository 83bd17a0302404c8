#include "machine/machine.hpp"

#include <map>

namespace shoebox {

std::size_t Substance::size() const {
  std::size_t total = 0;
  for (const ByteView stream : streams) total += stream.size();
  return total;
}

const Machine& machine_for(Family family) {
  return family == oric_machine.family ? oric_machine : commodore_machine;
}

const Machine& machine_of(const File& file) {
  return std::holds_alternative<OricAttributes>(file.attributes) ? oric_machine : commodore_machine;
}

void translate(File& file, const Machine& machine, Losses& losses) {
  const bool plain = std::holds_alternative<PlainAttributes>(file.attributes);
  if (!plain && &machine_of(file) != &machine) machine_of(file).make_plain(file, losses);
  if (!loses_file(losses)) machine.make_own(file, losses);
}

std::optional<int> load_of(const File& file) {
  const auto* const plain = std::get_if<PlainAttributes>(&file.attributes);
  return plain != nullptr ? plain->load : machine_of(file).load(file);
}

bool is_decoration(const File& file) {
  const auto* const own = std::get_if<CommodoreAttributes>(&file.attributes);
  return file.type == FileType::del && own != nullptr && own->body != Body::blocks;
}

std::vector<Trait> traits_of(const File& file) {
  std::vector<Trait> traits = machine_of(file).traits(file);
  traits.push_back({"the type", std::string(type_name(file.type))});
  if (file.locked) traits.push_back({"the lock", ""});
  return traits;
}

std::string content_difference(const File& a, const File& b) {
  const Substance first = machine_of(a).substance(a);
  const Substance second = machine_of(b).substance(b);
  const bool by_records = first.streams.size() > 1 && !second.more.empty();
  if (!by_records && a.data != b.data) {
    return str("{} against {}, first different at byte {}", counted(a.data.size(), "byte"), b.data.size(),
               std::mismatch(a.data.begin(), a.data.end(), b.data.begin(), b.data.end()).first - a.data.begin());
  }
  const bool equal = first.more == second.more && std::equal(first.streams.begin(), first.streams.end(),
                                                             second.streams.begin(), second.streams.end(), same);
  return equal ? "" : "the records or info blocks differ";
}

std::vector<std::string> attribute_differences(const File& a, const File& b) {
  std::map<std::string_view, std::array<std::optional<std::string>, 2>> values;
  for (const Trait& trait : traits_of(a)) values[trait.what][0] = trait.value;
  for (const Trait& trait : traits_of(b)) values[trait.what][1] = trait.value;

  std::vector<std::string> found;
  for (const auto& [what, pair] : values) {
    if (pair[0] != pair[1])
      found.push_back(pair[0] && pair[1] ? str("{} ({} against {})", what, *pair[0], *pair[1]) : std::string(what));
  }
  return found;
}

void lose(Losses& losses, const File& file, std::string_view what, Loss::Kind kind) {
  losses.push_back({str("\"{}\": {}", file.name.text(), what), kind});
}

void lose_name(Losses& losses, Name& name, const Name& fitted, std::string_view rule) {
  if (fitted.bytes != name.bytes)
    losses.push_back({str("\"{}\": {}; \"{}\" would do", name.text(), rule, fitted.text()), Loss::Kind::name});
  name = fitted;
}

void lose_lock(Losses& losses, File& file) {
  if (std::exchange(file.locked, false)) lose(losses, file, "that it is locked", Loss::Kind::flag);
}

bool loses_file(const Losses& losses) {
  return std::any_of(losses.begin(), losses.end(), [](const Loss& loss) { return loss.kind == Loss::Kind::file; });
}

Bytes fixed_record(const File& file, std::size_t length, int first, int number) {
  if (length == 0) fail("--record is for files of records, and \"{}\" is none", file.name.text());
  const int last = first + static_cast<int>(pieces(file.data.size(), length)) - 1;
  if (number < first || number > last)
    fail("there is no record {}: \"{}\" has records {} to {}", number, file.name.text(), first, last);
  return ByteView(file.data).clip((number - first) * length, length).bytes();
}

}  // namespace shoebox
