#include "report/json.hpp"

#include <nlohmann/json.hpp>

#include "base/format.hpp"
#include "text/unicode.hpp"

namespace shoebox {
namespace {

using Json = nlohmann::ordered_json;

Value converted(const Json& json) {
  if (json.is_string()) return json.get<std::string>();
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number()) return json.get<std::int64_t>();
  Value value = json.is_array() ? Value::list() : Value();
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (item->is_null()) continue;
    json.is_array() ? value.push(converted(*item)) : value.set(item.key(), converted(*item));
  }
  return value;
}

/// JSON allows DEL and the C1 control codes unescaped, but a terminal may act on them.
void write_character(char32_t c, std::string& json) {
  constexpr std::u32string_view special = U"\"\\\b\f\n\r\t";
  if (const std::size_t at = special.find(c); at != std::u32string_view::npos) {
    json += {'\\', "\"\\bfnrt"[at]};
  } else if (c < ' ' || (c >= 0x7F && c < 0xA0)) {
    json += str("\\u{:04x}", std::uint32_t{c});
  } else {
    append_utf8(json, c);
  }
}

void write_text(std::string_view text, std::string& json) {
  json += '"';
  if (std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    json += text;
  } else {
    for (const char32_t c : decode_utf8(text)) write_character(c, json);
  }
  json += '"';
}

void write_value(const Value& value, std::string& json);

/// Goes on after an opening bracket, or after an item.
void write_items(const Value& value, std::string& json) {
  for (const Value& item : value.items()) {
    if (json.back() != '{' && json.back() != '[') json += ',';
    if (value.kind() == Value::Kind::object) {
      write_text(item.key(), json);
      json += ':';
    }
    write_value(item, json);
  }
  json += value.kind() == Value::Kind::object ? '}' : ']';
}

/// Straight from the value: building the library's tree first would be a third of a tune's scan.
void write_value(const Value& value, std::string& json) {
  if (value.kind() == Value::Kind::text) {
    write_text(value.text(), json);
  } else if (value.kind() == Value::Kind::flag) {
    json += value.number() != 0 ? "true" : "false";
  } else if (value.kind() == Value::Kind::number || value.kind() == Value::Kind::address) {
    json += std::to_string(value.number());
  } else {
    json += value.kind() == Value::Kind::object ? '{' : '[';
    write_items(value, json);
  }
}

constexpr std::size_t usual_size = 1000;

}  // namespace

std::string to_json(const Value& value) {
  std::string json;
  json.reserve(usual_size);
  write_value(value, json);
  return json;
}

std::string json_line(const Value& object) {
  std::string json = str("{{\"schema\":{}", json_schema);
  json.reserve(usual_size);
  write_items(object, json);
  return json += '\n';
}

Value from_json(std::string_view text) {
  const Json json = Json::parse(text, nullptr, false);
  if (json.is_discarded()) fail("this is not JSON");
  return converted(json);
}

}  // namespace shoebox
