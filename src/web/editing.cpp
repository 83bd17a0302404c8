// The requests that give a new image.
#include "ops/create.hpp"
#include "ops/edit.hpp"
#include "ops/undelete.hpp"
#include "report/text.hpp"
#include "report/values.hpp"
#include "web/call.hpp"

namespace shoebox::web {
namespace {

StorePolicy policy_of(const Call& call) {
  return {.replace = call.settings.flag("replace").value_or(false)};
}

/// An image that came as the files of a set goes back as those.
void give_edited(Call& call, const Medium& medium, const Bytes& bytes) {
  call.give_image(set_key(call.image.name()).empty() ? nullptr : &medium.format(), call.image.name(), bytes);
}

/// The reply has the directory as it will look, for a preview.
void give_edit(Call& call, const Medium& medium, const Creation& result) {
  give_edited(call, medium, result.bytes);
  call.tell(result.outcome);
  const Medium after = medium.reopened(result.bytes);
  if (after.has_volume())
    call.reply.value.set("upper", screen_value(after.volume()->screen(after.volume()->list(), {})));
}

void apply(Call& call, const Change& change) {
  const Medium medium = call.open();
  give_edit(call, medium, edit(medium, change));
}

void create(Call& call) {
  const std::string& name = call.field("name").text();
  const Creation result = create_image({name, call.services}, call.settings, {}, {});
  call.give_image(result.format, name, result.bytes);
}

void put(Call& call) {
  apply(call, [&](const Medium& medium) {
    return put_files(*medium.at_home().volume(), {{call.other.name(), call.other.first().bytes()}}, call.settings,
                     policy_of(call));
  });
}

void copy(Call& call) {
  apply(call, [&](const Medium& medium) {
    return copy_between(call.other.open(call.field("other_folders")), call.entry(), medium, policy_of(call));
  });
}

void rename(Call& call) {
  apply(call, [&](const Medium& medium) {
    const bool is_art = call.entry().first(*medium.volume()).decoration;
    return rename_entry(*medium.volume(), call.entry(), call.settings.text("name").value_or(""), is_art);
  });
}

void remove(Call& call) {
  apply(call, [&](const Medium& medium) {
    return remove_entries(*medium.volume(), call.entry(), call.settings.flag("force").value_or(false));
  });
}

/// A new entry takes the first free slot, which may lie anywhere.
int index_of_arrival(const Listing& before, const Listing& after) {
  const auto same_slot = [](const Entry& a, const Entry& b) { return a.page == b.page && a.slot == b.slot; };
  return std::mismatch(before.entries.begin(), before.entries.end(), after.entries.begin(), same_slot).second->index;
}

/// A line of art below the chosen entry, or at the top.
void add_separator(Call& call) {
  const Medium medium = call.open();
  const Settings line = Settings("").add("type", "del").add("name", call.settings.text("name").value_or(""));
  const Creation added =
      edit(medium, [&](const Medium& copy) { return put_files(*copy.volume(), {{}}, line, {.duplicate = true}); });

  const Medium longer = medium.reopened(added.bytes);
  const Choice arrival{{}, index_of_arrival(medium.volume()->list(), longer.volume()->list())};
  const Settings place = Settings("").add("index", std::to_string(call.field("index").number() + 1));
  Creation moved = edit(longer, [&](const Medium& copy) { return change_settings(copy, arrival, place); });
  moved.outcome.findings.add(added.outcome.findings);
  add_all(moved.outcome.losses, added.outcome.losses);
  give_edit(call, medium, moved);
}

/// The chosen entry's fields; with none chosen, those of the label or header.
void set_fields(Call& call) {
  apply(call, [&](const Medium& medium) {
    return change_settings(medium, call.field("index").number() > 0 ? call.entry() : Choice(), call.settings);
  });
}

/// Facts under their own keys, as they would be typed. Those of a header, which lie deeper, come last and win.
void add_typed(const Value& facts, Value& typed) {
  for (const Value& fact : facts.items()) {
    if (fact.kind() == Value::Kind::flag) {
      typed.set(fact.key(), fact.number() != 0 ? "true" : "false");
    } else if (fact.kind() != Value::Kind::object && !is_table(fact)) {
      typed.set(fact.key(), cell_text(fact));
    }
  }
  for (const Value& fact : facts.items()) {
    if (fact.kind() == Value::Kind::object) add_typed(fact, typed);
  }
}

/// What `set` takes and what it is now. A copy is changed in nothing, so that its format asks its questions.
void list_fields(Call& call) {
  require_editable(call.open());
  const Medium medium = call.open().reopened();
  Value typed;
  if (call.field("index").number() > 0) {
    Listing listing = medium.volume()->list();
    listing.entries = {call.entry().first(*medium.volume())};
    add_typed(directory_fields(read_directory(medium, listing, nullptr)).find("entries")->items().front(), typed);
    medium.volume()->change_entry(listing.entries.front(), call.settings);
  } else {
    add_typed(describe(medium, false).facts, typed);
    if (medium.disk()) medium.disk()->change(call.settings);
    if (medium.has_volume()) medium.volume()->change(call.settings);
  }
  if (call.settings.questions().empty()) fail("nothing of this can be changed in a {}", medium.format().title);
  call.reply.value.set("values", typed);
}

void undelete(Call& call) {
  apply(call, [&](const Medium& medium) {
    std::vector<LostFile> files = find_lost(medium, call.entry(), true, {});
    return restore_in_place(medium, files);
  });
}

void repair(Call& call) {
  const Medium medium = call.open();
  const RepairPlan plan = plan_repair(medium, call.settings.flag("free-orphans").value_or(false));
  call.reply.value = repair_fields(plan);
  if (plan.changed_bytes > 0) give_edited(call, medium, plan.bytes);
  call.tell({plan.cautions});
}

constexpr std::array<Handler, 10> handlers{{
    {"new", create},
    {"put", put},
    {"cp", copy},
    {"mv", rename},
    {"rm", remove},
    {"separator", add_separator},
    {"fields", list_fields},
    {"set", set_fields},
    {"undelete", undelete},
    {"repair", repair},
}};

}  // namespace

std::span<const Handler> editing_handlers() {
  return handlers;
}

}  // namespace shoebox::web
