// Shell completions, made from the command table.
#include "cli/actions.hpp"

namespace shoebox::cli {
namespace {

/// The words that an option takes, between spaces; empty if it takes any.
std::string choices(const Option& option) {
  std::vector<std::string> words = split(option.value, '|');
  if (option.value != "FORMAT") return words.size() > 1 ? join(words, " ") : "";
  words.clear();
  for (const Format& format : formats()) words.emplace_back(format.name);
  return join(words, " ");
}

/// Help text without what any of the shells would interpret.
std::string plain(std::string_view help) {
  std::string text(help.substr(0, help.find_first_of(":;")));
  std::erase_if(text, [](char c) { return std::string_view("'`$[]\\").find(c) != std::string_view::npos; });
  return text;
}

std::string bash_completions() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += str("{} ", command.name);
    std::string options;
    for (const Option& option : command.options) {
      options += str("--{} ", option.name);
      if (!choices(option).empty())
        cases += str("    {}:--{}:*) words='{}' ;;\n", command.name, option.name, choices(option));
    }
    cases += str("    {}:*:-*) words='{}--help' ;;\n", command.name, options);
  }
  return str(R"(_shoebox() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$current" in
{}  esac
  if ((COMP_CWORD == 1)); then words='{}--help --version'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _shoebox shoebox
)",
             cases, names);
}

std::string zsh_completions() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += str("    '{}:{}'\n", command.name, plain(command.summary));
    cases += str("  {}) _arguments", command.name);
    for (const Option& option : command.options) {
      const std::string action = choices(option).empty() ? ":value:_files" : str(":value:({})", choices(option));
      cases += str(" '--{}[{}]{}'", option.name, plain(option.help), option.value.empty() ? "" : action);
    }
    cases += " '--help[explain this command]' '*:file:_files' ;;\n";
  }
  return str(
      "#compdef shoebox\nif (( CURRENT == 2 )); then\n  local -a names=(\n{}  )\n  _describe command names\n  "
      "return\nfi\n"
      "shift words\n(( CURRENT-- ))\ncase $words[1] in\n{}esac\n",
      names, cases);
}

std::string fish_completions() {
  std::string text;
  for (const Command& command : commands()) {
    text +=
        str("complete -c shoebox -f -n __fish_use_subcommand -a {} -d '{}'\n", command.name, plain(command.summary));
    for (const Option& option : command.options) {
      const std::string value = option.value.empty()      ? ""
                                : choices(option).empty() ? " -r"
                                                          : str(" -x -a '{}'", choices(option));
      text += str("complete -c shoebox -n '__fish_seen_subcommand_from {}' -l {}{} -d '{}'\n", command.name,
                  option.name, value, plain(option.help));
    }
  }
  return text;
}

/// A completer that offers nothing leaves PowerShell to complete file names.
std::string powershell_completions() {
  std::string names;
  std::string table;
  for (const Command& command : commands()) {
    names += str("{} ", command.name);
    std::string options;
    for (const Option& option : command.options) {
      options += str("--{} ", option.name);
      if (!choices(option).empty()) table += str("    '{} --{}' = '{}'\n", command.name, option.name, choices(option));
    }
    table += str("    '{} -' = '{}--help'\n", command.name, options);
  }
  return str(R"(Register-ArgumentCompleter -Native -CommandName shoebox, shoebox.exe -ScriptBlock {{
  param($current, $line, $position)
  $table = @{{
{}  }}
  $before = @($line.CommandElements | Where-Object {{ $_.Extent.EndOffset -lt $position }} | ForEach-Object {{ $_.Extent.Text }})
  if ($before.Count -le 1) {{
    $words = '{}--help --version'
  }} elseif ($current.StartsWith('-')) {{
    $words = $table[$before[1] + ' -']
  }} else {{
    $words = $table[$before[1] + ' ' + $before[-1]]
  }}
  "$words".Split(' ') | Where-Object {{ $_ -and $_.StartsWith($current) }} | ForEach-Object {{
    [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
  }}
}}
)",
             table, names);
}

}  // namespace

Exit run_completions(const Arguments& arguments, Console& console) {
  constexpr std::array makers{bash_completions, zsh_completions, fish_completions, powershell_completions};
  console.print(makers.at(Settings("")
                              .add("the shell", arguments.operands[0])
                              .choice("the shell", {"bash", "zsh", "fish", "powershell"})
                              .value_or(0))());
  return Exit::done;
}

}  // namespace shoebox::cli
