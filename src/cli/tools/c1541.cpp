// c1541's command line and scripts.
#include "cli/tools/c1541.hpp"

#include <charconv>

#include "host/collection.hpp"
#include "host/output_folder.hpp"
#include "host/path.hpp"
#include "host/services.hpp"
#include "ops/convert.hpp"
#include "text/host_text.hpp"
#include "text/unicode.hpp"

namespace shoebox::cli {

namespace c1541 {

namespace {

constexpr int last_unit = 11;

int unit_number(const std::string& text) {
  return static_cast<int>(parse_number(text, first_unit, last_unit, "the unit"));
}

Medium in_first_partition(const Medium& disk) {
  return disk.has_volume() ? disk.at_home() : disk;
}

/// IMAGE and the name of a Zipcode set, with or without its 1!.
void zipcode(Session& session, const Words& words, bool packs) {
  const std::string set = session.path(words[1]);
  const std::string first =
      set_key(set).empty() ? host::joined(host::parent_of(set), str("1!{}", base_name(set))) : set;
  const std::string from = packs ? session.path(words[0]) : first;
  const std::string to = packs ? first : session.path(words[0]);

  Creation made = convert(host::open_medium(session.console.about(from)), {to, host::services()},
                          Settings().add("format", packs ? "zipcode" : "d64"));
  settle(made.outcome, session.console);
  session.console.warn(host::write_image(to, made, host::Overwriting(true).spare(from)));
  if (!packs) session.images[session.current] = to;
}

void attach(Session& session, const Words& words) {
  const std::string path = session.path(words[0]);
  host::open_medium(session.console.about(path)).sectors();
  session.images[session.unit_at(words, 1)] = path;
}

void change_folder(Session& session, const Words& words) {
  if (!host::is_folder(session.path(words[0]))) fail("there is no folder {}", words[0]);
  session.folder = session.path(words[0]);
}

void help(Session& session, const Words& words);

// clang-format off
constexpr std::array<Verb, 13> session_verbs{{
  {"attach", "IMAGE [UNIT]", 1, 2, attach},
  {"cd", "FOLDER", 1, 1, change_folder},
  {"pwd", "", 0, 0, [](Session& s, const Words&) { s.console.print(printable(host::real_path(s.path("."))) + "\n"); }},
  {"unit", "UNIT", 1, 1, [](Session& s, const Words& w) { s.current = unit_number(w[0]); }},
  {"p00save", "0|1", 1, 2, [](Session& s, const Words& w) { s.saves_p00 = number(w[0], 1) == 1; }},
  {"silent", "[off]", 0, 1, [](Session& s, const Words& w) { s.silent = w.empty() || w[0] != "off"; }},
  {"verbose", "[off]", 0, 1, [](Session&, const Words&) {}},
  {"disable-libdebug-output", "", 0, 0, [](Session&, const Words&) {}},
  {"version", "", 0, 0, [](Session& s, const Words&) { s.console.print("c1541 (Shoebox " SHOEBOX_VERSION ")\n"); }},
  {"help ?", "[COMMAND]", 0, 1, help},
  {"quit exit x", "", 0, 0, [](Session& s, const Words&) { s.ended = true; }},
  {"unzip", "IMAGE ZIPCODE", 2, 2, [](Session& s, const Words& w) { zipcode(s, w, false); }},
  {"zcreate", "IMAGE ZIPCODE", 2, 2, [](Session& s, const Words& w) { zipcode(s, w, true); }},
}};
// clang-format on

std::vector<const Verb*> verbs() {
  std::vector<const Verb*> all;
  for (const std::span<const Verb> group : {file_verbs(), block_verbs(), std::span<const Verb>(session_verbs)}) {
    for (const Verb& verb : group) all.push_back(&verb);
  }
  return all;
}

/// The one with this name, else all that begin so.
std::set<const Verb*> verbs_named(std::string_view word) {
  std::set<const Verb*> found;
  for (const Verb* verb : verbs()) {
    for (const std::string& name : split(verb->names, ' ')) {
      if (name == word) return {verb};
      if (!word.empty() && name.starts_with(word)) found.insert(verb);
    }
  }
  return found;
}

const Verb& verb_named(std::string_view word) {
  const std::set<const Verb*> found = verbs_named(word);
  if (found.size() != 1)
    fail("c1541 has {} \"{}\"; try -help", found.empty() ? "no command" : "several commands that begin with", word);
  return **found.begin();
}

void help(Session& session, const Words& words) {
  for (const Verb* verb : words.empty() ? verbs() : std::vector{&verb_named(words[0])})
    session.console.print(str("{} {}\n", join(split(verb->names, ' '), ", "), verb->operands));
}

void run(Session& session, const Verb& verb, const Words& words) {
  session.console.about("");
  if (words.size() < verb.fewest || words.size() > verb.most)
    fail("the usage is: {} {}", split(verb.names, ' ')[0], verb.operands);
  verb.run(session, words);
}

/// A command takes the words that it needs whatever they look like, and then more until one is a command.
void run_chain(Session& session, const Words& words, std::size_t at) {
  const auto is_command = [](const std::string& word) {
    return word.starts_with('-') && !verbs_named(word.substr(1)).empty();
  };
  while (at < words.size() && !session.ended) {
    const Verb& verb = verb_named(words[at].substr(words[at].starts_with("--") ? 2 : 1));
    const std::size_t first = ++at;
    while (at < words.size() && (at - first < verb.fewest || !is_command(words[at]))) ++at;
    run(session, verb,
        {words.begin() + static_cast<std::ptrdiff_t>(first), words.begin() + static_cast<std::ptrdiff_t>(at)});
  }
}

Words split_line(std::u32string_view line) {
  Words words;
  bool quoted = false;
  bool in_word = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const bool separates = !quoted && (line[at] == ' ' || line[at] == '\t');
    if (!separates && !in_word) words.emplace_back();
    in_word = !separates;

    if (line[at] == '"') {
      quoted = !quoted;
    } else if (!separates) {
      append_utf8(words.back(), line[at] == '\\' && at + 1 < line.size() ? line[++at] : line[at]);
    }
  }
  if (quoted) fail("a quote is never closed");
  return words;
}

void run_line(Session& session, std::u32string_view line) {
  if (line.starts_with('!')) fail("a script may not run a shell");
  const Words words = split_line(line);
  if (!words.empty()) run(session, verb_named(words[0]), {words.begin() + 1, words.end()});
}

/// A script goes on after a failure, as it does in c1541, but does not end as a success.
int run_script(Session& session) {
  if (host::sys::is_terminal(host::sys::Stream::in))
    session.console.say("reading commands, to be run at the end of the input; `help` lists them");
  int status = 0;
  const Lines lines = HostText::decode(host::read_file("-")).lines;
  for (std::size_t i = 0; i < lines.size() && !session.ended; ++i) {
    try {
      run_line(session, lines[i]);
    } catch (const Error& error) {
      session.console.say_error(str("line {}: {}", i + 1, error.what()));
      status = 1;
    }
  }
  return status;
}

}  // namespace

int number(const std::string& text, int highest) {
  int value = 0;
  const char* const end = text.data() + text.size();
  const bool binary = text.starts_with('%') && std::from_chars(text.data() + 1, end, value, 2).ptr == end;
  return static_cast<int>(parse_number(binary ? std::to_string(value) : text, 0, highest, "the number"));
}

std::string Session::path(const std::string& typed) const {
  const std::string own = host::sys::with_slashes(typed);
  return folder.empty() || own == "-" || host::is_absolute(own) ? own : host::joined(folder, own);
}

int Session::unit_at(const Words& words, std::size_t at) const {
  return at < words.size() ? unit_number(words[at]) : current;
}

FileSpec Session::file(std::string_view text) const {
  FileSpec spec{.unit = current};
  if (const std::size_t colon = text.find(':'); text.starts_with('@') && colon != std::string_view::npos) {
    spec.unit = unit_number(std::string(text.substr(1, colon - 1)));
    text.remove_prefix(colon + 1);
  }

  if (text.starts_with("0:")) text.remove_prefix(2);  // the drive in the unit

  const std::size_t comma = std::min(text.find(','), text.size());
  spec.name = tool_name(text.substr(0, std::min<std::size_t>(comma, 16)));
  const Words suffixes = split(text.substr(comma), ',');
  for (const std::string& suffix : suffixes) {
    const std::size_t type = std::string_view("spul").find(lower_case(suffix)[0]);
    if (spec.type == FileType::rel && !spec.record_length) {
      spec.record_length = suffix;
    } else if (type != std::string_view::npos) {
      spec.type = static_cast<FileType>(type + 1);
    } else if (suffix[0] != 'w' && suffix[0] != 'r') {
      fail("what follows the comma in \"{}\" is no file type", text);
    }
  }
  return spec;
}

const std::string& Session::image(int unit) const {
  if (!images.contains(unit)) fail("no image is attached to unit {}", unit);
  return images.at(unit);
}

Medium Session::open(int unit) const {
  return in_first_partition(host::open_medium(console.about(image(unit))));
}

void Session::edit(int unit, const Change& change) const {
  edit_for_tool(image(unit), console, [&](const Medium& disk) { return change(in_first_partition(disk)); });
}

void Session::write(const std::string& typed, ByteView bytes) const {
  Words attached;
  for (const auto& [unit, file] : images) attached.push_back(file);
  write_for_tool(path(typed), bytes, attached, console);
}

void Session::log(std::string_view line) const {
  if (!silent) console.print(printable(line) + "\n");
}

}  // namespace c1541

int run_c1541(const Words& words, Console& console) {
  c1541::Session session(console);
  std::size_t at = 0;
  for (; at < words.size() && !words[at].starts_with('-'); ++at)
    c1541::attach(session, {words[at], std::to_string(c1541::first_unit + at)});
  if (at == words.size()) return c1541::run_script(session);

  c1541::run_chain(session, words, at);
  return 0;
}

}  // namespace shoebox::cli
