#include "cli/actions.hpp"

namespace shoebox::cli {
namespace {

constexpr std::size_t line_width = 100;

std::string wrapped(std::string_view text, std::size_t indent) {
  std::string result;
  std::size_t column = indent;
  for (const std::string& word : split(text, ' ')) {
    const bool breaks = column + word.size() >= line_width;
    if (!result.empty()) result += breaks ? "\n" + std::string(indent, ' ') : " ";
    column = (breaks ? indent : column + 1) + word.size();
    result += word;
  }
  return result + "\n";
}

std::string two_columns(const std::string& left, std::string_view right, std::size_t width) {
  const std::string gap =
      left.size() + 2 > width ? "\n" + std::string(width + 2, ' ') : std::string(width - left.size(), ' ');
  return "  " + left + gap + wrapped(right, width + 2);
}

std::string program_help(Style style) {
  std::string text = wrapped(SHOEBOX_DESCRIPTION ".", 0) + "\n" + style.paint("1", "Usage:") +
                     " shoebox COMMAND [ARGUMENTS] [OPTIONS]\n\n";
  for (const Command& command : commands()) text += two_columns(std::string(command.name), command.summary, 13);
  text += "\n" + style.paint("1", "Examples:") +
          "\n  shoebox new game.d64 hello.prg --label 'my game'\n  shoebox ls game.d64\n  shoebox get "
          "games.zip/game.d64 -o files\n\n";
  return text + wrapped(
                    "Every command takes --help. The exit status is 0 if done, 1 if done but touched by damage, and 2 "
                    "if not done, with nothing changed.",
                    0);
}

Value format_rows() {
  Value rows = Value::list();
  for (const Format& format : formats())
    rows.push(Value().set("format", format.name).set("extensions", format.extensions).set("what", format.title));
  return rows;
}

}  // namespace

std::string option_usage(const Option& option) {
  return str("{}--{}{}{}", option.letter != 0 ? str("-{}, ", option.letter) : "", option.name,
             option.value.empty() ? "" : " ", option.value);
}

std::string sentences(const Command& command) {
  const std::string first = upper_case(command.summary.substr(0, 1)).append(command.summary.substr(1)) + ".";
  return command.details.empty() ? first : str("{} {}", first, command.details);
}

std::string command_help(const Command& command, Style style) {
  std::string text = str("{} shoebox {} {}\n\n", style.paint("1", "Usage:"), command.name, command.operands);
  text += wrapped(sentences(command), 0);
  if (!command.options.empty()) text += "\n" + style.paint("1", "Options:") + "\n";
  for (const Option& option : command.options) text += two_columns(option_usage(option), option.help, 26);
  text += "\n" + style.paint("1", "Examples:") + "\n";
  for (const Example& example : command.examples)
    text += str("  shoebox {}  {}\n", example.line, style.paint("2", str("# {}", example.what)));
  return text;
}

Exit run_help(const Arguments& arguments, Console& console) {
  if (arguments.operands.empty()) {
    console.print(program_help(console.style()));
  } else if (arguments.operands[0] == "formats") {
    console.print(table_text(format_rows(), console.style()));
  } else {
    console.print(command_help(command_named(arguments.operands[0]), console.style()));
  }
  return Exit::done;
}

}  // namespace shoebox::cli
