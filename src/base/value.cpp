#include "base/value.hpp"

namespace shoebox {

Value Value::address(std::int64_t number) {
  Value value(number);
  value.kind_ = Kind::address;
  return value;
}

Value Value::list() {
  Value value;
  value.kind_ = Kind::list;
  return value;
}

Value Value::list(const std::vector<std::string>& texts) {
  Value value = list();
  for (const std::string& text : texts) value.push(text);
  return value;
}

Value& Value::set(std::string_view key, Value value) {
  value.key_ = key;
  for (Value& field : items_) {
    if (field.key_ != key) continue;
    field = std::move(value);
    return *this;
  }
  return push(std::move(value));
}

Value& Value::push(Value item) {
  constexpr std::size_t usual_count = 8;
  if (items_.size() == items_.capacity())
    items_.reserve(items_.empty() ? usual_count : items_.size() + std::max(items_.size(), 3 * usual_count));
  items_.push_back(std::move(item));
  return *this;
}

bool Value::operator==(const Value& other) const {
  return kind_ == other.kind_ && number_ == other.number_ && text_ == other.text_ && key_ == other.key_ &&
         items_ == other.items_;
}

const Value* Value::find(std::string_view key) const {
  for (const Value& field : items_) {
    if (field.key_ == key) return &field;
  }
  return nullptr;
}

}  // namespace shoebox
