#include "web/requests.hpp"

#include "ops/convert.hpp"
#include "ops/edit.hpp"
#include "ops/ruin.hpp"
#include "ops/undelete.hpp"
#include "ops/views.hpp"
#include "report/map_drawing.hpp"
#include "report/values.hpp"

namespace shoebox::web {
namespace {

/// One request, and its reply as far as it has come.
struct Call {
  const Value& request;
  const Bytes& image;
  const Bytes& other;
  Settings settings;
  Reply reply;

  const Value& field(std::string_view key) const {
    static const Value missing;
    const Value* found = request.find(key);
    return found != nullptr ? *found : missing;
  }
  Choice entry() const { return {{}, field("index").number()}; }
  StorePolicy policy() const { return {.replace = settings.flag("replace").value_or(false)}; }

  Medium open(const Bytes& bytes, std::string_view key) const {
    const Value& place = field(key);
    Medium medium = Medium::open(bytes, {place.items().at(0).text(), {}});
    for (std::size_t i = 1; i < place.items().size(); ++i) medium.enter(place.items()[i].text());
    return medium;
  }
  /// `place` is the image's name, and then the directories to enter.
  Medium open() const { return open(image, "place"); }

  void edit(const Change& change) {
    Creation result = shoebox::edit(open(), change);
    give(std::move(result.bytes), result.outcome);
  }

  void give(Bytes bytes, const Outcome& outcome) {
    Value losses = Value::list();
    for (const Loss& loss : outcome.losses) losses.push(loss.what);
    reply.value.set("losses", losses).set("findings", findings_value(outcome.findings));
    reply.bytes = std::move(bytes);
  }
};

Value format_value(const Format& format) {
  return Value()
      .set("name", format.name)
      .set("title", format.title)
      .set("extension", split(format.extensions, ' ').front());
}

void list_formats(Call& call) {
  Value list = Value::list();
  for (const Format& format : formats()) {
    if (format.holds_many() && format.is(Format::edited) && format.parts == nullptr) list.push(format_value(format));
  }
  call.reply.value.set("formats", list);
}

void add_directory(const Medium& medium, Value& view) {
  const Directory directory = read_directory(medium, medium.volume()->list(), nullptr);
  view.set("entries", *directory_fields(directory).find("entries"));
  view.set("upper", screen_value(medium.volume()->screen(directory.listing, LetterCase::upper_and_graphics)));
  view.set("lower", screen_value(medium.volume()->screen(directory.listing, LetterCase::lower_and_upper)));
  view.set("machine", medium.machine().name);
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
  // Plain bytes that are named as such can still be converted; any others are refused by their listing.
  const bool named_plain =
      medium.format().is_plain_bytes() && format_for_name(medium.source().name) == &medium.format();
  const bool listable = medium.has_volume() && !named_plain;
  if (listable) add_directory(medium, view);
  if (listable || (medium.disk() && examine_ruin(medium)))
    view.set("deleted", *directory_fields(list_lost(medium, find_lost(medium, {}, true, {}), nullptr)).find("entries"));
  if (medium.disk()) add_map(medium, view);
  Value targets = Value::list();
  for (const Format* format : conversion_targets(medium)) targets.push(format_value(*format));
  view.set("format", format_value(medium.format()))
      .set("targets", targets)
      .set("facts", facts_text(describe(medium, false).facts, {}));
  view.set("findings", findings_value(listable || medium.disk() ? check(medium) : Findings()));
}

void view_entry(Call& call) {
  const Medium medium = call.open();
  Content content = read_one(medium, call.entry());
  const View& view = chosen_view(call.settings, machine_of(content.file).likely_view(content.file));
  const std::string shown = view_file(content.file, view, call.settings, content.findings, header_fields(medium));
  if (!view.is_text) call.reply.bytes = as_bytes(shown).bytes();
  call.reply.value.set("as", view.name).set("text", view.is_text ? shown : "");
  const FileKind kind = machine_of(content.file).kind(content.file);
  call.reply.value.set("pictures", kind.has_picture ? std::max(kind.album_size, 1) : 0);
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
  Extraction extraction =
      extract(medium, call.entry(), static_cast<HostForm>(call.settings.choice("as", host_form_names()).value_or(0)));
  if (extraction.files.empty()) fail("{}", std::prev(extraction.findings.end())->message);
  call.reply.value.set("name", extraction.files[0].path);
  call.give(std::move(extraction.files[0].data), {extraction.findings, {}});
}

void create(Call& call) {
  call.give(create_image({}, call.settings, {}, {}).bytes, {});
}

void convert_image(Call& call) {
  Creation result = convert(call.open(), {call.field("name").text(), {}}, call.settings);
  call.give(std::move(result.bytes), result.outcome);
}

void put(Call& call) {
  call.edit([&](const Medium& medium) {
    return put_files(*medium.at_home().volume(), {{call.field("name").text(), call.other}}, call.settings,
                     call.policy());
  });
}

void copy(Call& call) {
  call.edit([&](const Medium& medium) {
    return copy_between(call.open(call.other, "source"), call.entry(), medium, call.policy());
  });
}

void rename(Call& call) {
  call.edit([&](const Medium& medium) {
    return rename_entry(*medium.volume(), call.entry(), call.settings.text("name").value_or(""), false);
  });
}

void remove(Call& call) {
  call.edit([&](const Medium& medium) {
    return remove_entries(*medium.volume(), call.entry(), call.settings.flag("force").value_or(false));
  });
}

void undelete(Call& call) {
  call.edit([&](const Medium& medium) {
    std::vector<LostFile> files = find_lost(medium, call.entry(), true, {});
    return restore_in_place(medium, files);
  });
}

void repair(Call& call) {
  RepairPlan plan = plan_repair(call.open(), call.settings.flag("free-orphans").value_or(false));
  call.reply.value = repair_fields(plan);
  call.give(std::move(plan.bytes), {plan.cautions});
}

using Handler = std::pair<std::string_view, void (*)(Call&)>;
constexpr std::array<Handler, 13> handlers{{
    {"formats", list_formats},
    {"view", view_image},
    {"file", view_entry},
    {"sector", view_sector},
    {"get", extract_entry},
    {"new", create},
    {"convert", convert_image},
    {"put", put},
    {"cp", copy},
    {"mv", rename},
    {"rm", remove},
    {"undelete", undelete},
    {"repair", repair},
}};

}  // namespace

Reply answer(const Value& request, const Bytes& image, const Bytes& other) {
  Call call{request, image, other, Settings(""), {}};
  for (const Value& option : call.field("options").items()) call.settings.add(option.key(), option.text());
  try {
    const auto* const handler = std::find_if(handlers.begin(), handlers.end(),
                                             [&](const Handler& h) { return h.first == call.field("do").text(); });
    if (handler == handlers.end()) fail("there is no request \"{}\"", call.field("do").text());
    handler->second(call);
  } catch (const std::exception& error) {
    call.reply = {Value().set("error", error.what()), {}};
  }
  Value questions = Value::list();
  for (const Settings::Question& question : call.settings.questions())
    questions.push(Value().set("key", question.key).set("choices", Value::list(question.choices)));
  call.reply.value.set("questions", questions);
  return std::move(call.reply);
}

}  // namespace shoebox::web
