#include "base/settings.hpp"

#include <charconv>

#include "base/format.hpp"

namespace shoebox {

namespace {

/// Options have hyphens where the keys of `set` have underscores.
bool same_key(std::string_view a, std::string_view b) {
  const auto plain = [](char c) { return c == '_' ? '-' : c; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [&](char x, char y) { return plain(x) == plain(y); });
}

bool has_key(const std::vector<Settings::Question>& asked, std::string_view key) {
  return std::any_of(asked.begin(), asked.end(),
                     [&](const Settings::Question& each) { return same_key(each.key, key); });
}

}  // namespace

std::int64_t parse_number(std::string_view text, std::int64_t lowest, std::int64_t highest, std::string_view what) {
  std::string_view digits = text;
  int base = 10;
  for (const std::string_view prefix : {"0x", "0X", "$", "#"}) {
    if (!text.starts_with(prefix)) continue;
    digits.remove_prefix(prefix.size());
    base = 16;
  }
  std::int64_t value = 0;
  const auto [stop, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (problem == std::errc::invalid_argument || stop != digits.data() + digits.size()) {
    fail("{} must be a number such as 4096, 0x1000, '$1000' or '#1000', not \"{}\"", what, text);
  }
  if (problem != std::errc{} || value < lowest || value > highest) {
    if (lowest == highest) fail("{} must be {} here, not {}", what, lowest, text);
    fail("{} must be from {} to {}, not {}", what, lowest, highest, text);
  }
  return value;
}

Settings& Settings::add(std::string key, std::string value) {
  std::erase_if(items_, [&](const Item& item) { return same_key(item.key, key); });
  items_.push_back({std::move(key), std::move(value)});
  return *this;
}

bool Settings::has(std::string_view key) const {
  return std::any_of(items_.begin(), items_.end(), [&](const Item& item) { return same_key(item.key, key); });
}

void Settings::accept(std::string_view key) const {
  if (!has_key(asked_, key)) asked_.push_back({std::string(key), {}});
}

std::optional<std::string> Settings::text(std::string_view key) const {
  accept(key);
  for (const Item& item : items_) {
    if (same_key(item.key, key)) return item.value;
  }
  return std::nullopt;
}

std::optional<int> Settings::number(std::string_view key, int lowest, int highest) const {
  const auto value = text(key);
  if (!value) return std::nullopt;
  return static_cast<int>(parse_number(*value, lowest, highest, shown(key)));
}

std::optional<bool> Settings::flag(std::string_view key) const {
  const auto position = choice(key, {"false", "true"});
  if (!position) return std::nullopt;
  return *position == 1;
}

std::optional<int> Settings::choice(std::string_view key, const std::vector<std::string>& choices) const {
  if (!has_key(asked_, key)) asked_.push_back({std::string(key), choices});
  const auto value = text(key);
  if (!value) return std::nullopt;
  const auto found = std::find(choices.begin(), choices.end(), lower_case(*value));
  if (found == choices.end()) fail("{} must be one of {}, not \"{}\"", shown(key), join(choices, ", "), *value);
  return static_cast<int>(found - choices.begin());
}

std::optional<Address> Settings::address(std::string_view key) const {
  const auto value = text(key);
  if (!value) return std::nullopt;
  const auto parts = split(*value, '/');
  if (parts.size() != 2) fail("{} must be TRACK/SECTOR, such as 17/0, not \"{}\"", shown(key), *value);
  return Address{static_cast<int>(parse_number(parts[0], 0, 255, "the track")),
                 static_cast<int>(parse_number(parts[1], 0, 255, "the sector"))};
}

void Settings::refuse_unused(std::string_view subject) const {
  for (const Item& item : items_) {
    if (has_key(asked_, item.key)) continue;
    std::vector<std::string> keys;
    keys.reserve(asked_.size());
    for (const Question& question : asked_) keys.push_back(question.key);
    const bool list_keys = prefix_.empty() && !keys.empty();
    fail("{} does not apply to {}{}", shown(item.key), subject, list_keys ? "; the keys are " + join(keys, ", ") : "");
  }
}

}  // namespace shoebox
