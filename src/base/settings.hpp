// What the user typed for a format to interpret. The program and the page pass these on without knowing them;
// whatever no format asks for is refused, so that a misplaced option is never silently ignored.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/address.hpp"

namespace shoebox {

/// Reads 4096, 0x1000, $1000 or #1000. `what` names the number in the error.
std::int64_t parse_number(std::string_view text, std::int64_t lowest, std::int64_t highest, std::string_view what);

class Settings {
 public:
  Settings() = default;
  /// `prefix` is how keys are shown in messages: "--" for options, nothing for the keys of `set`.
  explicit Settings(std::string prefix) : prefix_(std::move(prefix)) {}

  Settings& add(std::string key, std::string value);
  bool empty() const { return items_.empty(); }

  /// Whether a key was given. This alone does not mark it as understood.
  bool has(std::string_view key) const;
  /// Marks a key as understood, for one that has done its work by being there.
  void accept(std::string_view key) const;

  // Asking for a key marks it as understood, whether or not it was given.
  std::optional<std::string> text(std::string_view key) const;
  std::optional<int> number(std::string_view key, int lowest, int highest) const;
  std::optional<int> word(std::string_view key) const { return number(key, 0, 0xFFFF); }
  std::optional<bool> flag(std::string_view key) const;
  /// The position of the value among `choices`, in any letter case.
  std::optional<int> choice(std::string_view key, const std::vector<std::string>& choices) const;
  /// TRACK/SECTOR.
  std::optional<Address> address(std::string_view key) const;

  struct Question {
    std::string key;
    std::vector<std::string> choices;  ///< Empty if it takes any text.
  };
  /// What has been asked for so far, from which the page builds its forms.
  const std::vector<Question>& questions() const { return asked_; }

  /// Refuses the first key that nothing asked for. `subject` completes "does not apply to".
  void refuse_unused(std::string_view subject) const;

 private:
  struct Item {
    std::string key;
    std::string value;
  };

  std::string shown(std::string_view key) const { return prefix_ + std::string(key); }

  std::string prefix_ = "--";
  std::vector<Item> items_;
  mutable std::vector<Question> asked_;
};

}  // namespace shoebox
