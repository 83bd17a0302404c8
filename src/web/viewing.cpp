// The requests that only read.
#include "ops/convert.hpp"
#include "ops/ruin.hpp"
#include "ops/undelete.hpp"
#include "ops/views.hpp"
#include "report/map_drawing.hpp"
#include "report/text.hpp"
#include "report/values.hpp"
#include "web/call.hpp"

namespace shoebox::web {
namespace {

Value format_value(const Format& format) {
  return Value()
      .set("name", format.name)
      .set("title", format.title)
      .set("extension", std::string_view(format.extensions).substr(0, format.extensions.find(' ')));
}

void list_formats(Call& call) {
  Value list = Value::list();
  for (const Format& format : formats()) {
    if (format.holds_many() && format.is(Format::edited)) list.push(format_value(format));
  }
  call.reply.value.set("formats", list);
}

/// The graphics that a Commodore name can hold, and how each is typed.
void list_characters(Call& call) {
  Value list = Value::list();
  for (int code = 0x5C; code < 0xE0; code = code == 0x5F ? shifted_space : code + 1) {
    const auto byte = static_cast<Byte>(code);
    const char32_t glyph = petscii_glyph(byte, LetterCase::upper_and_graphics).character;
    const std::string typed = petscii_graphic(glyph) == byte ? to_utf8(glyph) : Name{{byte}}.text();
    list.push(Value().set("glyph", to_utf8(glyph)).set("typed", typed).set("code", code));
  }
  call.reply.value.set("characters", list);
}

/// Plain bytes that are named as such can still be converted; any others are refused by their listing.
bool is_named_plain(const Format& format, const std::string& name) {
  return format.is_plain_bytes() && format_for_name(name) == &format;
}

/// Says what a file is without decoding it, so that a thousand disks open quickly.
void identify(Call& call) {
  const std::string& name = call.image.name();
  const Format& format = detect_format(call.image.first(), name);
  const Format* const named = format_for_name(name);
  call.reply.value.set("set", is_part(call.image.first(), name) ? set_key(name) : "")
      .set("is_image", format.is_image() || &format == named)
      .set("should_be_image", named != nullptr && named->is(Format::own_extension))
      .set("is_surely_disk", is_surely_disk(call.image.first()));
}

Value table_rows(const Value& table) {
  Value rows = Value::list();
  Value heading = Value::list();
  for (const Value& column : table.items().front().items()) heading.push(key_title(column.key()));
  rows.push(heading);

  for (const Value& row : table.items()) {
    Value cells = Value::list();
    for (const Value& column : table.items().front().items())
      cells.push(row.find(column.key()) != nullptr ? cell_text(*row.find(column.key())) : "");
    rows.push(cells);
  }
  return rows;
}

/// Lists of facts, and tables.
void add_sections(const std::string& title, const Value& facts, Value& sections) {
  Value rows = Value::list();
  for (const Value& fact : facts.items()) {
    if (fact.kind() != Value::Kind::object && !is_table(fact))
      rows.push(Value::list({key_title(fact.key()), cell_text(fact)}));
  }
  if (!rows.items().empty()) sections.push(Value().set("title", title).set("rows", rows));

  for (const Value& fact : facts.items()) {
    if (fact.kind() == Value::Kind::object) add_sections(key_title(fact.key()), fact, sections);
    if (is_table(fact))
      sections.push(Value().set("title", key_title(fact.key())).set("rows", table_rows(fact)).set("is_table", true));
  }
}

int picture_count(const File& file) {
  const FileKind kind = machine_of(file).kind(file);
  return kind.has_picture ? std::max(kind.album_size, 1) : 0;
}

void add_directory(const Medium& medium, Value& view) {
  const Volume& volume = *medium.volume();
  Directory directory = read_directory(medium, volume.list(), nullptr);
  for (ListedFile& file : directory.files) {
    if (file.entry.details.find("kind") != nullptr)
      file.entry.details.set("pictures", picture_count(volume.read(file.entry).file));
  }

  view.set("entries", *directory_fields(directory).find("entries"));
  view.set("upper", screen_value(volume.screen(directory.listing, LetterCase::upper_and_graphics)));
  view.set("lower", screen_value(volume.screen(directory.listing, LetterCase::lower_and_upper)));
  view.set("machine", medium.machine().name).set("has_graphics", volume.kind().charset == Charset::petscii);
}

void add_map(const Medium& medium, Value& view) {
  const DiskMap map = map_disk(medium);
  Value legend = Value::list();
  for (const LegendItem& item : map_legend(map, false))
    legend.push(Value().set("name", item.name).set("colour", item.colour).set("sectors", item.sectors));
  view.set("map", map_svg(map, false)).set("legend", legend);
}

void view_image(Call& call) {
  const Medium medium = call.open();
  Value& view = call.reply.value;
  const bool listable = medium.has_volume() && !is_named_plain(medium.format(), medium.source().name);
  if (listable) add_directory(medium, view);
  if (listable || (medium.disk() && examine_ruin(medium)))
    view.set("deleted", *directory_fields(list_lost(medium, find_lost(medium, {}, true, {}), nullptr)).find("entries"));
  if (medium.disk()) add_map(medium, view);

  Value targets = Value::list();
  for (const Format* format : conversion_targets(medium)) targets.push(format_value(*format));
  Value sections = Value::list();
  add_sections(std::string(medium.format().title), describe(medium, false).facts, sections);
  view.set("format", format_value(medium.format())).set("targets", targets).set("facts", sections);
  view.set("editable", listable && medium.format().is(Format::edited));
  view.set("findings", findings_value(listable || medium.disk() ? check(medium) : Findings()));
}

void view_entry(Call& call) {
  const Medium medium = call.open();
  Content content = read_one(medium, call.entry());
  const View& view = chosen_view(call.settings, machine_of(content.file).likely_view(content.file));
  const std::string shown = view_file(content.file, view, call.settings, content.findings, header_fields(medium));
  if (!view.is_text) call.give(view.name, as_bytes(shown));
  call.reply.value.set("as", view.name).set("text", view.is_text ? shown : "");
  call.reply.value.set("findings", findings_value(content.findings));
}

void view_sector(Call& call) {
  const Medium medium = call.open();
  const Disk& disk = medium.sectors();
  const Address at{static_cast<int>(call.field("track").number()), static_cast<int>(call.field("sector").number())};
  call.reply.value.set("status", status_text(disk.status(at))).set("text", hex_dump(disk.read(at), medium.machine()));
}

void extract_entry(Call& call) {
  const Medium medium = call.open();
  const Entry entry = call.entry().first(*medium.volume());
  if (entry.directory || entry.decoration)
    fail("\"{}\" is {}, not a file", entry.name.text(), entry.directory ? "a directory" : "directory art");

  const Extraction extraction =
      extract(medium, call.entry(), static_cast<HostForm>(call.settings.choice("as", host_form_names()).value_or(0)));
  if (extraction.files.empty()) fail("{}", std::prev(extraction.findings.end())->message);
  for (const HostFile& file : extraction.files) call.give(file.path, file.data);
  call.tell({extraction.findings, {}});
}

void convert_image(Call& call) {
  const std::string& name = call.field("name").text();
  const Creation result = convert(call.open(), {name, call.services}, call.settings);
  call.give_image(result.format, name, result.bytes);
  call.tell(result.outcome);
}

constexpr std::array<Handler, 8> handlers{{
    {"formats", list_formats},
    {"characters", list_characters},
    {"identify", identify},
    {"view", view_image},
    {"file", view_entry},
    {"sector", view_sector},
    {"get", extract_entry},
    {"convert", convert_image},
}};

}  // namespace

std::span<const Handler> viewing_handlers() {
  return handlers;
}

}  // namespace shoebox::web
