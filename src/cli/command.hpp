// A command as a table row. Parsing, help, the manual page and the completions are all made from these rows.
#pragma once

#include <map>
#include <span>

#include "base/settings.hpp"
#include "ops/select.hpp"

namespace shoebox::cli {

class Console;

enum class Exit : std::uint8_t { done = 0, touched = 1, refused = 2 };

struct Option {
  std::string_view name;   ///< Without its dashes.
  std::string_view value;  ///< What follows it: "N", "FILE", "a|b"; empty for a switch.
  std::string_view help;
  bool for_format = false;  ///< It is passed on for a format to interpret.
  char letter = 0;
};

struct Example {
  std::string_view line;  ///< After "shoebox ".
  std::string_view what;
};

struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::string, std::less<>> options;
  Settings settings;  ///< The options that are for a format.

  bool has(std::string_view option) const { return options.contains(option); }
  std::optional<std::string> value(std::string_view option) const;
  /// The position of an option's value among `choices`.
  std::optional<int> choice(std::string_view option, const std::vector<std::string>& choices) const;
  std::vector<std::string> operands_from(std::size_t first) const;
  /// The options that say what to read of an image.
  Settings reading() const;
  /// The patterns from an operand on, and --index.
  Choice entries_from(std::size_t first) const;
};

struct Command {
  static constexpr std::size_t any = SIZE_MAX;

  std::string_view name;
  std::string_view operands;
  std::size_t fewest;
  std::size_t most;
  Exit (*run)(const Arguments&, Console&);
  std::string_view summary;
  std::string_view details;
  std::vector<Option> options;
  std::vector<Example> examples;
};

const std::vector<Command>& commands();

/// Refuses an unknown command, and suggests one.
const Command& command_named(std::string_view name);

/// Refuses an unknown option and a wrong number of operands, unless --help is among the words.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace shoebox::cli
