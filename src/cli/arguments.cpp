#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/command.hpp"
#include "host/system.hpp"
#include "host/wildcards.hpp"
#include "text/suggest.hpp"

namespace shoebox::cli {
namespace {

bool takes_value(const Command& command, const std::string& word) {
  return std::any_of(command.options.begin(), command.options.end(), [&](const Option& option) {
    return !option.value.empty() && (word == str("--{}", option.name) || word == std::string{'-', option.letter});
  });
}

/// CLI11 would take the next word for the value of `--label=`.
std::vector<std::string> with_empty_values(const Command& command, const std::vector<std::string>& words) {
  std::vector<std::string> all;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::string option = word->substr(0, word->size() - 1);
    if (takes_value(command, *word) && word + 1 != words.end()) {
      all.insert(all.end(), {*word, *(word + 1)});
      ++word;
    } else if (word->ends_with('=') && takes_value(command, option)) {
      all.insert(all.end(), {option, ""});
    } else {
      all.push_back(*word);
    }
  }
  return all;
}

/// A line of dashes is directory art, not an option.
bool looks_like_option(const std::string& word) {
  const std::size_t first = word.find_first_not_of('-');
  return (first == 1 || first == 2) && (word[first] | 0x20) >= 'a' && (word[first] | 0x20) <= 'z';
}

[[noreturn]] void refuse_option(const Command& command, const std::string& word) {
  std::vector<std::string> known;
  known.reserve(command.options.size());
  for (const Option& option : command.options) known.push_back(str("--{}", option.name));
  const std::string hint = did_you_mean(word.substr(0, word.find('=')), known);
  fail("{} has no option {}{}", command.name, word,
       hint.empty() ? str("; see: shoebox {} --help", command.name) : hint);
}

/// Only the one command's options are set up, since that is a good part of a short run.
Arguments parse_options(const Command& command, std::vector<std::string> words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<const CLI::Option*> parsed;
  for (const Option& option : command.options) {
    const std::string names =
        option.letter != 0 ? str("-{},--{}", option.letter, option.name) : str("--{}", option.name);
    parsed.push_back(option.value.empty() ? app.add_flag(names) : app.add_option(names)->take_last());
  }
  const CLI::Option* const help = app.add_flag("-h,--help");
  std::reverse(words.begin(), words.end());
  try {
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    fail("{}; see: shoebox {} --help", error.what(), command.name);
  }
  Arguments arguments{app.remaining(), {}, Settings()};
  if (help->count() > 0) arguments.options["help"];
  for (std::size_t i = 0; i < parsed.size(); ++i) {
    const Option& option = command.options[i];
    if (parsed[i]->count() == 0 || (option.value.empty() && !parsed[i]->as<bool>())) continue;
    const std::string value = option.value.empty() ? "true" : parsed[i]->results().back();
    arguments.options.emplace(option.name, value);
    if (option.for_format) arguments.settings.add(std::string(option.name), value);
  }
  return arguments;
}

/// The words of a usage line that stand for a host path. No wildcard is expanded in one that is to be made.
constexpr std::array<std::string_view, 9> paths_read{"IMAGE", "FILE", "PATH", "SOURCE", "TARGET",
                                                     "IN",    "A",    "B",    "MASTER"};
constexpr std::array<std::string_view, 4> paths_made{"NEW-IMAGE", "OUT", "FOLDER", "DIR"};

bool is_among(std::span<const std::string_view> words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Only the usage tells a host path from the name of a file in an image, which must stay as it was typed.
void take_host_paths(const Command& command, Arguments& arguments) {
  const std::vector<std::string> usage = split(command.operands, ' ');
  std::vector<std::string> operands;
  for (std::size_t i = 0; i < arguments.operands.size(); ++i) {
    std::string word = usage.at(std::min(i, usage.size() - 1));
    const bool repeats = std::erase(word, '.') > 0;
    std::erase_if(word, [](char c) { return c == '[' || c == ']'; });

    const std::string& typed = arguments.operands[i];
    if (!is_among(paths_read, word)) {
      operands.push_back(is_among(paths_made, word) ? host::sys::with_slashes(typed) : typed);
    } else {
      for (std::string& path : repeats ? host::typed_paths(typed) : std::vector{host::typed_path(typed)})
        operands.push_back(std::move(path));
    }
  }
  arguments.operands = std::move(operands);

  for (auto& [name, value] : arguments.options) {
    const auto option = std::find_if(command.options.begin(), command.options.end(),
                                     [&key = name](const Option& o) { return o.name == key; });
    if (name == "output" || is_among(paths_made, option->value)) {
      value = host::sys::with_slashes(value);
    } else if (is_among(paths_read, option->value)) {
      value = host::typed_path(value);
    }
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  auto end = words.begin();
  while (end != words.end() && *end != "--") end += takes_value(command, *end) && end + 1 != words.end() ? 2 : 1;
  const std::vector<std::string> front(words.begin(), end);
  const auto dashed = [](const std::string& word) { return word.starts_with('-'); };
  Arguments arguments = std::any_of(front.begin(), front.end(), dashed)
                            ? parse_options(command, with_empty_values(command, front))
                            : Arguments{front, {}, Settings()};
  if (arguments.has("help")) return arguments;
  for (const std::string& word : arguments.operands) {
    if (looks_like_option(word)) refuse_option(command, word);
  }
  if (end != words.end()) arguments.operands.insert(arguments.operands.end(), end + 1, words.end());
  if (!host::sys::shell_expands_wildcards() && arguments.operands.size() <= command.most)
    take_host_paths(command, arguments);
  const std::size_t count = arguments.operands.size();
  if (count < command.fewest || count > command.most) {
    fail("too {} arguments; the usage is: shoebox {} {}", count < command.fewest ? "few" : "many", command.name,
         command.operands);
  }
  return arguments;
}

std::optional<std::string> Arguments::value(std::string_view option) const {
  const auto found = options.find(option);
  return found != options.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<int> Arguments::choice(std::string_view option, const std::vector<std::string>& choices) const {
  const auto text = value(option);
  return text ? Settings().add(std::string(option), *text).choice(option, choices) : std::nullopt;
}

std::vector<std::string> Arguments::operands_from(std::size_t first) const {
  return {operands.begin() + static_cast<std::ptrdiff_t>(std::min(first, operands.size())), operands.end()};
}

Settings Arguments::reading() const {
  Settings chosen;
  for (const char* key : {"side", "fs"}) {
    if (has(key) && !settings.has(key)) chosen.add(key, *value(key));
  }
  return chosen;
}

Choice Arguments::entries_from(std::size_t first) const {
  const auto index = value("index");
  return {operands_from(first), index ? std::optional(parse_number(*index, 0, INT32_MAX, "--index")) : std::nullopt};
}

}  // namespace shoebox::cli
