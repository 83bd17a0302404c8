#include "report/text.hpp"

namespace shoebox {
namespace {

using Kind = Value::Kind;

std::string indented(const std::string& text) {
  std::string result;
  for (const std::string& line : split(text, '\n')) result += "  " + line + "\n";
  return result;
}

std::string trimmed_line(std::string line) {
  line.resize(as_bytes(line).without_trailing(' ').size());
  return line + "\n";
}

}  // namespace

std::string key_title(std::string key) {
  std::replace(key.begin(), key.end(), '_', ' ');
  return key;
}

std::string cell_text(const Value& value) {
  switch (value.kind()) {
    case Kind::text:
      return printable(value.text());
    case Kind::number:
      return std::to_string(value.number());
    case Kind::address:
      return str("${:0{}X}", value.number(), value.number() > 0xFF || value.number() == 0 ? 4 : 2);
    case Kind::flag:
      return value.number() != 0 ? "yes" : "no";
    default:
      std::vector<std::string> items;
      for (const Value& item : value.items()) items.push_back(cell_text(item));
      return join(items, ", ");
  }
}

bool is_table(const Value& value) {
  return value.kind() == Kind::list && !value.items().empty() && value.items().front().kind() == Kind::object;
}

std::string Style::paint(std::string_view code, std::string_view text) const {
  return colour ? str("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

std::string screen_text(const Screen& screen, Style style) {
  std::string text;
  for (const ScreenLine& line : screen) {
    std::string shown;
    for (const ScreenLine::Span& span : line.spans) shown += span.reverse ? style.paint("7", span.text) : span.text;
    text += trimmed_line(shown);
  }
  return text;
}

std::string facts_text(const Value& facts, Style style) {
  std::size_t width = 0;
  for (const Value& field : facts.items()) width = std::max(width, field.key().size());
  std::string lines;
  std::string sections;
  for (const Value& field : facts.items()) {
    if (field.kind() == Kind::object || is_table(field)) {
      sections += style.paint("1", key_title(field.key())) + "\n" +
                  indented(is_table(field) ? table_text(field, style) : facts_text(field, style));
    } else {
      lines += trimmed_line(style.paint("2", pad_right(key_title(field.key()), width)) + "  " + cell_text(field));
    }
  }
  return lines + sections;
}

std::string table_text(const Value& rows, Style style, std::vector<std::string> columns) {
  if (rows.items().empty()) return "";
  if (columns.empty()) {
    for (const Value& field : rows.items().front().items()) columns.push_back(field.key());
  }
  TableStream table(style, columns, SIZE_MAX);
  for (const Value& row : rows.items()) table.add(row);
  return table.finish();
}

TableStream::TableStream(Style style, const std::vector<std::string>& columns, std::size_t rows_held)
    : style_(style), rows_held_(rows_held) {
  for (const std::string& key : columns) columns_.push_back({key, key.size()});
}

std::string TableStream::add(const Value& row) {
  Cells& cells = held_.emplace_back();
  cells.reserve(columns_.size());
  for (Column& column : columns_) {
    const Value* const value = row.find(column.key);
    column.width = std::max(column.width, text_width(cells.emplace_back(value != nullptr ? cell_text(*value) : "")));
    column.has_numbers = column.has_numbers || (value != nullptr && value->kind() == Kind::number);
  }
  return headed_ || held_.size() == rows_held_ ? finish() : "";
}

std::string TableStream::finish() {
  std::string text;
  if (!held_.empty() && !std::exchange(headed_, true)) {
    Cells titles;
    for (const Column& column : columns_) titles.push_back(key_title(column.key));
    text = style_.paint("2", line_of(titles)) + "\n";
  }

  for (const Cells& cells : held_) text += line_of(cells) + "\n";
  held_.clear();
  return text;
}

std::string TableStream::line_of(const Cells& cells) const {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t padding = columns_[i].width - text_width(cells[i]);
    const std::size_t in_front = columns_[i].has_numbers ? padding : 0;
    line.append(in_front, ' ').append(cells[i]).append(padding - in_front + 2, ' ');
  }
  line.resize(as_bytes(line).without_trailing(' ').size());
  return line;
}

std::string csv_line(const std::vector<Value>& cells) {
  std::vector<std::string> fields;
  for (const Value& cell : cells) {
    const bool number = cell.kind() == Kind::number || cell.kind() == Kind::address;
    std::string text = number ? std::to_string(cell.number()) : cell_text(cell);
    const std::size_t first = text.find_first_not_of(' ');
    if (!number && first != std::string::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos)
      text.insert(0, "'");
    if (text.find_first_of("\",;") != std::string::npos) {  // where commas are decimal points, semicolons part cells
      for (std::size_t at = 0; (at = text.find('"', at)) != std::string::npos; at += 2) text.insert(at, "\"");
      text = str("\"{}\"", text);
    }
    fields.push_back(std::move(text));
  }
  return join(fields, ",") + "\r\n";
}

std::string finding_text(const Finding& finding, Style style) {
  constexpr std::array<std::string_view, 3> colours{"36", "33", "1;31"};
  const std::string quoted = str("\"{}\"", finding.file);
  const bool names_it = finding.file.empty() || finding.message.starts_with(quoted);
  const bool about_the_command =
      finding.code == code::remark.name || finding.code == code::caution.name || finding.code == code::lost.name;
  return str("{}: {}{}",
             style.paint(colours.at(static_cast<std::size_t>(finding.severity)), severity_name(finding.severity)),
             printable(names_it ? finding.message : quoted + ": " + finding.message),
             about_the_command ? "" : style.paint("2", " [" + finding.code + "]"));
}

}  // namespace shoebox
