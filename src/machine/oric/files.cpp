#include "machine/oric/files.hpp"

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

}  // namespace

const OricAttributes& oric_of(const File& file) {
  static const OricAttributes none;
  const auto* const own = std::get_if<OricAttributes>(&file.attributes);
  return own != nullptr ? *own : none;
}

void lose_hidden(Losses& losses, File& file) {
  if (!oric_of(file).hidden) return;
  lose(losses, file, "that it is invisible", Loss::Kind::flag);
  oric_in(file).hidden = false;
}

Losses OricRules::fit_name(Name& name, bool directory, bool complete) const {
  Name typed = name.in(charset);
  if (charset == Charset::ascii_upper && !complete) std::erase(typed.bytes, ' ');
  const Halves given = halves(typed.bytes);
  const ByteView extension = given.has_dot || complete || directory ? given.extension : as_bytes(default_extension);
  Bytes stem = letters_and_digits(given.stem, stem_size);
  if (stem.empty()) stem = as_bytes("NONAME").bytes();

  Losses losses;
  name = dotted(given.stem, extension, charset);
  lose_name(losses, name, dotted(stem, letters_and_digits(extension, directory ? 0 : extension_size), charset),
            str("{} names have up to {} letters and digits, and 3 more after a dot", system, stem_size));
  return losses;
}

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
  Part& part = oric_in(file).parts.at(0);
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
  if (oric_of(file).parts.size() != 1 || file.type != FileType::basic || oric_of(file).parts[0].end == 0xFFFF) return;

  ByteView rest = file.data;
  while (rest.size() > line_header_size && rest[1] != 0)
    rest = rest.clip(line_header_size + rest.clip(line_header_size).before(0).size() + 1);
  if (rest.size() != 2 || rest[1] != 0) return;

  file.data.push_back(0);
  ++oric_in(file).parts[0].size;
  ++oric_in(file).parts[0].end;
}

Losses OricRules::fit(File& file) const {
  Losses losses;
  translate(file, oric_machine, losses);
  for (const Part& part : oric_of(file).parts) {
    const bool known = part.type == FileType::sequential || part.type == data_file;
    const bool own = oric_of(file).coding == coding || (oric_of(file).coding == ItemCoding::unstated && known);
    if (is_memory(part.type) || own) continue;
    lose(losses, file, str("{} cannot read this {} file", system, type_name(part.type)), Loss::Kind::file);
    break;
  }
  if (loses_file(losses)) return losses;

  // A name from a disk of this system stays as it is, even one that the DOS would not let a user type.
  const OricAttributes& own = oric_of(file);
  if (own.coding != coding) add_spare_byte(file);
  if (own.coding != coding || !own.name_is_complete) add_all(losses, fit_name(file.name, false, own.name_is_complete));
  return losses;
}

}  // namespace shoebox
