// The reference of all commands, as a manual page and as docs/commands.md.
#include "cli/actions.hpp"

namespace shoebox::cli {
namespace {

struct Section {
  std::string_view title;
  std::string_view text;
};

// clang-format off
constexpr std::array<Section, 6> sections{{
    {"Paths", "IMAGE may run on into archives and directories: `set.zip/games/a.d64`, `a.d64.gz`, `work.d81/tools`. For "
              "reading it may be `-`. Content decides what a file is; its extension only breaks ties. Images inside "
              "archives can be read but not edited."},
    {"Exit status", "0: done. 1: done, but the result is touched by damage (a file only partly read, errors found by "
                    "`check`, differences found by `diff`, nothing found by `find`). 2: not done, and nothing was changed."},
    {"Numbers", "A number may be typed `4096`, `0x1000`, `'$1000'` or `'#1000'`."},
    {"Names", "In a Commodore name, `a` to `z` are the unshifted letters and `A` to `Z` the shifted ones, but a name typed "
              "without any lower-case letter is unshifted, so `GAME` and `game` are the same. `%XX` is any byte, and "
              "graphics characters may be pasted from a listing. GEOS and Oric names are ASCII, and Sedoric's are "
              "upper-cased. Patterns take `*` and `?` as a shell does; `%2A` and `%3F` are those characters themselves. "
              "An entry's exact name wins over a pattern. Put `--` before a name that looks like an option."},
    {"Host names", "`get` escapes whatever Linux, macOS or Windows would not take, numbers names that differ only in case "
                   "`~2`, `~3`, calls a nameless file `~unnamed`, and marks `~raw` a plain file whose content looks like a "
                   "PC64, CVT or tape file. `put` undoes all of this."},
    {"Environment", "`NO_COLOR` turns colour off. The catalogue is `shoebox/catalog.db` under `XDG_DATA_HOME`, or else "
                    "under `~/.local/share`. `SHOEBOX_SEDORIC` is the master disk for `tap2dsk`."},
}};
// clang-format on

std::string replaced(std::string_view text, const std::map<char, std::string_view>& replacements) {
  std::string result;
  for (const char c : text) result += replacements.contains(c) ? replacements.at(c) : std::string_view(&c, 1);
  return result;
}

std::string roff(std::string_view text) {
  return "\\&" + replaced(text, {{'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'`', ""}, {'~', "\\(ti"}});
}

std::string manual_page() {
  std::string page =
      str(".TH SHOEBOX 1 \"\" \"Shoebox {}\"\n.SH NAME\nshoebox \\- {}\n", SHOEBOX_VERSION, SHOEBOX_DESCRIPTION);
  page += ".SH SYNOPSIS\n.B shoebox\n.I COMMAND\n[ARGUMENTS] [OPTIONS]\n.SH COMMANDS\n";
  for (const Command& command : commands()) {
    page += str(".SS {}\n{}\n", roff(str("{} {}", command.name, command.operands)), roff(sentences(command)));
    for (const Option& option : command.options)
      page += str(".TP\n.B {}\n{}\n", roff(option_usage(option)), roff(option.help));
    page += ".PP\n.nf\n";
    for (const Example& example : command.examples) page += roff(str("shoebox {}", example.line)) + "\n";
    page += ".fi\n";
  }
  for (const Section& section : sections) page += str(".SH {}\n{}\n", upper_case(section.title), roff(section.text));
  return page;
}

std::string markdown_page() {
  std::string page =
      "# Commands\n\n<!-- Made from src/cli/commands.cpp by `make docs`. -->\n\n| Command | Does |\n|---|---|\n";
  for (const Command& command : commands()) page += str("| [`{0}`](#{0}) | {1} |\n", command.name, command.summary);
  for (const Section& section : sections) page += str("\n## {}\n\n{}\n", section.title, section.text);
  for (const Command& command : commands()) {
    page += str("\n## {0}\n\n`shoebox {0}{1}{2}`\n\n{3}\n\n", command.name, command.operands.empty() ? "" : " ",
                command.operands, sentences(command));
    if (!command.options.empty()) page += "| Option | Meaning |\n|---|---|\n";
    for (const Option& option : command.options)
      page += str("| `{}` | {} |\n", replaced(option_usage(option), {{'|', "\\|"}}), option.help);
    page += command.options.empty() ? "```sh\n" : "\n```sh\n";
    for (const Example& example : command.examples) page += str("shoebox {}  # {}\n", example.line, example.what);
    page += "```\n";
  }
  return page;
}

}  // namespace

Exit run_manual(const Arguments& arguments, Console& console) {
  const bool markdown =
      Settings("").add("the form", arguments.operands[0]).choice("the form", {"man", "markdown"}) == 1;
  console.print(markdown ? markdown_page() : manual_page());
  return Exit::done;
}

}  // namespace shoebox::cli
