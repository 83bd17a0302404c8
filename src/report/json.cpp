#include "report/json.hpp"

#include <nlohmann/json.hpp>

#include "base/format.hpp"

namespace shoebox {
namespace {

using Json = nlohmann::ordered_json;

Json converted(const Value& value) {
  if (value.kind() == Value::Kind::text) return value.text();
  if (value.kind() == Value::Kind::flag) return value.number() != 0;
  if (value.kind() == Value::Kind::number || value.kind() == Value::Kind::address) return value.number();
  const bool list = value.kind() == Value::Kind::list;
  Json json = list ? Json::array() : Json::object();
  for (const Value& item : value.items()) (list ? json.emplace_back() : json[item.key()]) = converted(item);
  return json;
}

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
std::string dumped(const Json& json) {
  std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  for (std::size_t at = 0; (at = text.find_first_of("\x7F\xC2", at)) != std::string::npos; ++at) {
    const bool two_bytes = text[at] == '\xC2';
    const int code = static_cast<unsigned char>(text[two_bytes ? at + 1 : at]);
    if (code < 0xA0) text.replace(at, two_bytes ? 2 : 1, str("\\u{:04x}", code));
  }
  return text;
}

}  // namespace

std::string to_json(const Value& value) {
  return dumped(converted(value));
}

std::string json_line(const Value& object) {
  Json json{{"schema", json_schema}};
  for (const Value& field : object.items()) json[field.key()] = converted(field);
  return dumped(json) + "\n";
}

Value from_json(std::string_view text) {
  const Json json = Json::parse(text, nullptr, false);
  if (json.is_discarded()) fail("this is not JSON");
  return converted(json);
}

}  // namespace shoebox
