#include "report/values.hpp"

#include "ops/undelete.hpp"

namespace shoebox {
namespace {

void set_address(Value& object, Address at) {
  object.set("track", at.track).set("sector", at.sector);
}

Value entry_value(const ListedFile& file) {
  const Entry& entry = file.entry;
  Value value;
  value.set("index", entry.index).set("name", entry.name.text()).set("name_hex", hex(entry.name.bytes));
  value.set("type", type_name(entry.type))
      .set("blocks", entry.blocks)
      .set("size", file.size)
      .set("locked", entry.locked);
  if (entry.closed) value.set("closed", *entry.closed);
  if (entry.hidden) value.set("hidden", true);
  if (entry.decoration) value.set("decoration", true);
  if (entry.directory) value.set("directory", true);
  if (entry.record_length) value.set("record_length", *entry.record_length);
  if (entry.load) value.set("load", Value::address(*entry.load));
  if (entry.end) value.set("end", Value::address(*entry.end));
  if (entry.exec) value.set("exec", Value::address(*entry.exec));
  for (const Value& detail : entry.details.items()) value.set(detail.key(), detail);
  if (file.state) value.set("state", state_name(*file.state));
  if (!file.sha256.empty()) value.set("sha256", file.sha256);
  return value;
}

}  // namespace

Value findings_value(const Findings& findings) {
  Value list = Value::list();
  for (const Finding& finding : findings) {
    Value value;
    value.set("code", finding.code).set("severity", severity_name(finding.severity)).set("message", finding.message);
    if (finding.entry) value.set("entry", *finding.entry);
    if (!finding.file.empty()) value.set("file", finding.file);
    if (finding.track && finding.sector) set_address(value, {*finding.track, *finding.sector});
    if (!finding.repair.empty()) value.set("repair", finding.repair);
    list.push(std::move(value));
  }
  return list;
}

Value image_value(const std::string& path, const Medium& medium, const Value& fields, const Findings& findings) {
  Value value;
  value.set("path", path).set("format", medium.format().name).set("filesystem", medium.filesystem());
  for (const Value& field : fields.items()) value.set(field.key(), field);
  return value.set("findings", findings_value(findings));
}

Value directory_fields(const Directory& directory) {
  Value fields;
  fields.set("label", directory.listing.label.text()).set("label_hex", hex(directory.listing.label.bytes));
  if (directory.listing.blocks_free) fields.set("blocks_free", *directory.listing.blocks_free);
  Value entries = Value::list();
  for (const ListedFile& file : directory.files) entries.push(entry_value(file));
  return fields.set("entries", std::move(entries));
}

Value repair_fields(const RepairPlan& plan) {
  Value sectors = Value::list();
  for (const ChangedSector& changed : plan.sectors) {
    Value row;
    set_address(row, changed.address);
    sectors.push(row.set("owner", changed.owner));
  }
  return Value()
      .set("changed_bytes", plan.changed_bytes)
      .set("changed_sectors", sectors)
      .set("remaining", findings_value(plan.after));
}

Value difference_value(const Difference& difference) {
  Value value;
  value.set("kind", difference.kind);
  if (!difference.name.empty()) value.set("name", difference.name);
  if (difference.address) set_address(value, *difference.address);
  return value.set("message", difference.message);
}

Value map_fields(const DiskMap& map) {
  Value owners = Value::list();
  for (const Owner& owner : map.owners) {
    Value row = Value().set("name", owner.name);
    owners.push(owner.entry > 0 ? row.set("entry", owner.entry) : row);
  }
  Value sectors = Value::list();
  for (const Address at : map.geometry.addresses()) {
    Value row;
    set_address(row, at);
    row.set("use", use_name(map[at].use));
    if (map[at].owner != SectorMap::nobody) row.set("owner", map[at].owner);
    if (map[at].rival != SectorMap::nobody) row.set("rival", map[at].rival);
    sectors.push(std::move(row));
  }
  return Value().set("owners", std::move(owners)).set("sectors", std::move(sectors));
}

Value sector_fields(const Disk& disk, Address at) {
  Value fields;
  set_address(fields, at);
  const Status status = disk.status(at);
  fields.set("status", status_text(status));
  if (status < Status::unknown_fault) fields.set("error", static_cast<int>(status));
  return fields.set("hex", hex(disk.read(at)));
}

Value screen_value(const Screen& screen) {
  Value lines = Value::list();
  for (const ScreenLine& line : screen) {
    Value spans = Value::list();
    for (const ScreenLine::Span& span : line.spans)
      spans.push(Value().set("text", span.text).set("reverse", span.reverse));
    lines.push(Value().set("entry", line.entry).set("spans", std::move(spans)));
  }
  return lines;
}

}  // namespace shoebox
