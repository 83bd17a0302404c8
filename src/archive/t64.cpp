#include "archive/t64.hpp"

#include "archive/t64_records.hpp"
#include "machine/commodore/screen.hpp"

namespace shoebox::t64 {
namespace {

constexpr VolumeKind volume_kind{"t64", "a T64 tape", &commodore_machine, Charset::petscii};

Bytes content_of(const Record& record) {
  if (!record.is_file()) return record.data;
  Bytes content(2);
  put_le16(content, 0, record.start);
  append(content, record.body());
  return content;
}

Record record_for(const File& file) {
  if (file.type == FileType::snapshot)
    return {.kind = Record::snapshot_kind, .name = file.name.bytes, .data = file.data};
  return {.type_byte = static_cast<Byte>(0x80 | static_cast<int>(file.type)),
          .start = ByteView(file.data).le16(0),
          .name = file.name.bytes,
          .data = ByteView(file.data).clip(2).bytes()};
}

bool change_label(Tape& tape, const Settings& settings) {
  const auto label = typed_field(settings, "label", Charset::petscii, label_size);
  if (label) tape.label = *label;
  return label.has_value();
}

class T64Archive final : public Archive {
 public:
  explicit T64Archive(Bytes file) : file_(std::move(file)), tape_(Tape::parse(file_)) {}

  const VolumeKind& kind() const override { return volume_kind; }
  Bytes save() const override { return edited_ ? tape_.canonical() : file_; }
  void describe(Value& facts) const override { facts.set("slots", tape_.slots); }
  Findings findings() const override { return edited_ ? Findings() : tape_.findings; }

  Losses extras() const override {
    std::size_t count = tape_.unowned.size();
    for (const Record& record : tape_.records) count += record.slack.size();
    Losses losses;
    if (count > 0) losses.push_back({counted(count, "byte") + " outside any file"});
    for (const Record& record : tape_.records) {
      if (!record.tape_header().empty()) losses.push_back({str("\"{}\": its tape header", Name{record.name}.text())});
    }
    return losses;
  }

  std::vector<Piece> pieces_to_keep() const override {
    constexpr std::string_view what = "the bytes outside any file";
    std::vector<Piece> kept{{std::string(what), tape_.unowned}};
    for (const Record& record : tape_.records) {
      if (!record.slack.empty()) kept.push_back({std::string(what), record.slack});
    }
    return kept;
  }

  Listing list() const override {
    Listing listing{{tape_.label}, std::nullopt, {}, {}};
    for (const Record& record : tape_.records) {
      Entry& entry = listing.add({.name = {record.name},
                                  .type = record.type(),
                                  .blocks = commodore_blocks(record.data.size() + 2),
                                  .slot = listing.entries.size()});
      if (record.kind != Record::file_kind)
        entry.details.set("entry_type", record.kind).set("entry_kind", record.kind_name());
      if (!record.tape_header().empty()) entry.details.set("tape_header", hex(record.tape_header()));
      if (!record.is_file()) continue;
      entry.load = record.start;
      entry.end = record.start + static_cast<int>(record.body().size());
    }
    return listing;
  }

  Content read(const Entry& entry) const override {
    const Record& record = tape_.records.at(entry.slot);
    Content content{{.name = entry.name, .type = entry.type, .data = content_of(record)}, {}};
    if (record.cut_off) {
      content.findings.add(code::short_file, entry.where(), "the tape ends {} before this file does",
                           counted(record.missing, "byte"));
    }
    if (!record.slack.empty()) {
      Finding& finding = content.findings.add(code::stray_bytes, entry.where(),
                                              "{} follow it that no file owns, so its end address may be too low",
                                              counted(record.slack.size(), "byte"));
      // Transfer programs padded files to whole blocks; more than that is data.
      if (record.slack.size() >= std::min(record.data.size(), sector_size)) finding.severity = Severity::warning;
    }
    return content;
  }

  Screen screen(const Listing& listing, LetterCase letters) const override {
    return commodore_screen(listing, letters);
  }

  std::optional<Header> header() const override { return Header{{tape_.label}}; }

  void take_header(const Header& wanted) override {
    tape_.label = ByteView(wanted.label.in(Charset::petscii).bytes).clip(0, label_size).bytes();
    edited_ = true;
  }

  Losses fit_name(Name& name, bool /*directory*/) const override {
    Losses losses = fit_commodore_name(name);
    lose_name(losses, name, {unpadded(name.bytes).bytes(), name.charset}, "a name in a T64 cannot end in a space");
    return losses;
  }

  Losses fit(File& file) const override {
    Losses losses;
    translate(file, commodore_machine, losses);
    lose_disk_attributes(losses, file);
    if (loses_file(losses)) return losses;
    const auto skip = [&](const std::string& why) { lose(losses, file, why, Loss::Kind::file); };
    if (file.type != FileType::snapshot && (file.type < FileType::seq || file.type > FileType::usr)) {
      skip(str("a {} file, which a T64 cannot hold", upper_case(type_name(file.type))));
    } else if (file.type == FileType::snapshot ? file.data.empty()
                                               : file.data.size() < 2 || file.data.size() > longest_file) {
      skip(str("it has {}, and a file in a T64 has from 2 to {}", counted(file.data.size(), "byte"), longest_file));
    }
    add_all(losses, fit_name(file.name, false));
    return losses;
  }

  Findings add(const File& file, const Placement& placement) override {
    if (tape_.records.size() == most_records) fail("the tape is full: it holds {} files", most_records);
    (placement.replaces ? vacate(*placement.replaces) : tape_.records.emplace_back()) = record_for(file);
    edited_ = true;
    return {};
  }

  void remove(const std::vector<Entry>& entries) override {
    for (const Entry& entry : entries) vacate(entry).kind = 0;
    std::erase_if(tape_.records, [](const Record& record) { return record.kind == 0; });
  }

  void rename(const Entry& entry, const Name& name) override { edit(entry).name = name.bytes; }
  void change(const Settings& settings) override { edited_ = change_label(tape_, settings) || edited_; }

  void change_entry(const Entry& entry, const Settings& settings) override {
    if (tape_.records.at(entry.slot).kind != Record::file_kind) return;
    if (const auto type = settings.choice("type", {"seq", "prg", "usr"}))
      edit(entry).type_byte = static_cast<Byte>(0x81 + *type);
    const int size = static_cast<int>(tape_.records.at(entry.slot).data.size());
    if (const auto load = settings.number("load", 0, 0x10000 - std::max(size, 1))) edit(entry).start = *load;
  }

  void repair(bool /*free_orphans*/) override {
    edited_ = edited_ || tape_.findings.count(Severity::warning) > 0;
    for (Record& record : tape_.records) {
      record.missing = 0;
      record.cut_off = false;
    }
  }

 private:
  Record& edit(const Entry& entry) {
    edited_ = true;
    return tape_.records.at(entry.slot);
  }

  /// What followed the file is not the file's to take along.
  Record& vacate(const Entry& entry) {
    append(tape_.unowned, std::exchange(edit(entry).slack, {}));
    return edit(entry);
  }

  Bytes file_;
  Tape tape_;
  bool edited_ = false;
};

}  // namespace

Match probe(ByteView file) {
  return recognise(file);
}

std::shared_ptr<Archive> open(Bytes file, const Source& /*source*/) {
  return std::make_shared<T64Archive>(std::move(file));
}

Bytes blank(const Settings& settings) {
  Tape tape;
  change_label(tape, settings);
  return tape.canonical();
}

}  // namespace shoebox::t64
