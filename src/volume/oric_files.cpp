#include "volume/oric_files.hpp"

#include "text/oric.hpp"

namespace shoebox {
namespace {

struct Halves {
  ByteView stem;
  ByteView extension;
  bool has_dot;
};

Halves halves(ByteView name) {
  const std::size_t dot = std::min(name.chars().rfind('.'), name.size());
  return {name.clip(0, dot), name.clip(dot + 1), dot < name.size()};
}

Name dotted(ByteView stem, ByteView extension, Charset charset) {
  Name name{stem.bytes(), charset};
  if (!extension.empty()) name.bytes.push_back('.');
  append(name.bytes, extension);
  return name;
}

Bytes letters_and_digits(ByteView text, std::size_t most) {
  Bytes kept;
  for (const Byte c : text) {
    const bool letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    if ((letter || (c >= '0' && c <= '9')) && kept.size() < most) kept.push_back(c);
  }
  return kept;
}

void fit_name(const OricRules& rules, File& file, Losses& losses) {
  // A name from a disk of this system stays as it is, even one that the DOS would not let a user type.
  if (file.name_is_complete && file.coding == rules.coding) return;
  Name typed = file.name.in(rules.charset);
  if (rules.charset == Charset::ascii_upper && !file.name_is_complete) std::erase(typed.bytes, ' ');
  const Halves given = halves(typed.bytes);
  const bool complete = given.has_dot || file.name_is_complete || file.type == FileType::dir;
  const ByteView extension = complete ? given.extension : as_bytes(rules.default_extension);
  Bytes stem = letters_and_digits(given.stem, rules.stem_size);
  if (stem.empty()) stem = as_bytes("NONAME").bytes();
  const std::size_t extension_size = file.type == FileType::dir ? 0 : OricRules::extension_size;
  file.name = dotted(given.stem, extension, rules.charset);
  lose_name(losses, file, dotted(stem, letters_and_digits(extension, extension_size), rules.charset),
            str("{} names have up to {} letters and digits, and 3 more after a dot", rules.system, rules.stem_size));
}

}  // namespace

Name OricRules::unpack(ByteView field) const {
  return dotted(field.sub(0, stem_size).without_trailing(' '),
                field.sub(stem_size, extension_size).without_trailing(' '), charset);
}

Bytes OricRules::pack(const Name& name) const {
  Halves parts = halves(name.bytes);
  if (parts.extension.size() > extension_size) parts = {name.bytes, {}, false};
  Bytes field(field_size());
  put_padded(field, 0, stem_size, parts.stem.clip(0, stem_size), ' ');
  put_padded(field, stem_size, extension_size, parts.extension, ' ');
  return field;
}

ScreenLine oric_line(const OricRules& rules, ByteView field, const Entry& entry) {
  std::string line = str("{}.{} {:>4}", oric_screen_text(field.sub(0, rules.stem_size)),
                         oric_screen_text(field.sub(rules.stem_size, OricRules::extension_size)), entry.blocks);
  if (entry.locked) line += " P";
  if (entry.hidden) line += " I";
  return screen_line(line, entry.index);
}

bool readdress(File& file, const Settings& settings) {
  Part& part = file.parts.at(0);
  const Part before = part;
  part.load = settings.word("load").value_or(part.load);
  if (part.load != before.load) {
    part.end += part.load - before.load;
    if (part.auto_run && part.exec == before.load) part.exec = part.load;
    if (part.end > 0xFFFF) fail("{} from ${:04X} would run past $FFFF", counted(part.size, "byte"), part.load);
  }
  const auto exec = settings.word("exec");
  part.auto_run = settings.flag("auto").value_or(exec ? *exec != 0 : part.auto_run);
  if (exec || part.auto_run != before.auto_run) part.exec = runs_at_an_address(part) ? exec.value_or(part.load) : 0;
  return part != before;
}

void add_spare_byte(File& file) {
  constexpr std::size_t line_header_size = 4;
  if (file.parts.size() != 1 || file.type != FileType::basic || file.parts[0].end == 0xFFFF) return;

  ByteView rest = file.data;
  while (rest.size() > line_header_size && rest[1] != 0)
    rest = rest.clip(line_header_size + rest.clip(line_header_size).before(0).size() + 1);
  if (rest.size() != 2 || rest[1] != 0) return;

  file.data.push_back(0);
  ++file.parts[0].size;
  ++file.parts[0].end;
}

Losses OricRules::fit(File& file) const {
  Losses losses;
  if (file.type != FileType::dir) oric_machine.translate(file, losses);
  for (const Part& part : file.parts) {
    const bool known = part.type == FileType::sequential || part.type == data_file;
    const bool own = file.coding == coding || (file.coding == ItemCoding::unstated && known);
    if (is_memory(part.type) || own) continue;
    lose(losses, file, str("{} cannot read this {} file", system, type_name(part.type)), Loss::Kind::file);
    break;
  }
  if (loses_file(losses)) return losses;

  if (file.coding != coding) add_spare_byte(file);
  fit_name(*this, file, losses);
  return losses;
}

}  // namespace shoebox
