// A tree of reported facts. Formats describe themselves with it, and `report` draws both text and JSON from it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace shoebox {

class Value {
 public:
  enum class Kind : std::uint8_t { object, list, text, number, address, flag };

  Value() = default;
  Value(std::string text) : kind_(Kind::text), text_(std::move(text)) {}
  Value(std::string_view text) : Value(std::string(text)) {}
  Value(const char* text) : Value(std::string(text)) {}
  Value(bool flag) : kind_(Kind::flag), number_(flag ? 1 : 0) {}
  template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
  Value(T number) : kind_(Kind::number), number_(static_cast<std::int64_t>(number)) {}

  /// A number that people read in hexadecimal.
  static Value address(std::int64_t number);
  static Value list();
  static Value list(const std::vector<std::string>& texts);

  /// Adds a field to an object, or replaces it. Fields keep their order.
  Value& set(std::string_view key, Value value);
  /// Adds an item to a list.
  Value& push(Value item);
  /// Null if the object has no such field.
  const Value* find(std::string_view key) const;

  bool operator==(const Value& other) const;

  Kind kind() const { return kind_; }
  const std::string& text() const { return text_; }
  std::int64_t number() const { return number_; }
  /// The name of a field in its object.
  const std::string& key() const { return key_; }
  /// A list's items or an object's fields.
  const std::vector<Value>& items() const { return items_; }

 private:
  Kind kind_ = Kind::object;
  std::int64_t number_ = 0;
  std::string text_;
  std::string key_;
  std::vector<Value> items_;
};

}  // namespace shoebox
