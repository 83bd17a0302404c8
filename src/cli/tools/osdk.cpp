// The Oric SDK's tap2dsk, old2mfm and bas2tap.
#include "cli/tools/tool.hpp"
#include "host/collection.hpp"
#include "host/edit_session.hpp"
#include "host/services.hpp"
#include "host/wildcards.hpp"
#include "machine/basic/listing.hpp"
#include "machine/basic/osdk_source.hpp"
#include "ops/convert.hpp"
#include "ops/create.hpp"

namespace shoebox::cli {

namespace {

constexpr int unknown_option = 2;
constexpr int bad_value = 3;
constexpr std::size_t label_size = 21;
constexpr std::size_t init_size = 60;
constexpr int fewest_tracks = 21;
constexpr int most_tracks = 80;
constexpr int track_sectors = 17;
constexpr const char* master_variable = "SHOEBOX_SEDORIC";

/// PAPER:INK as the escapes that set them; nothing if they are no colours.
std::optional<std::string> colour_codes(const std::string& text) {
  for (int paper = 16; paper < 24; ++paper) {
    for (int ink = 0; ink < 8; ++ink) {
      if (text == str("{}:{}", paper, ink)) return str("\x1B{:c}\x1B{:c}", '@' + paper, '@' + ink);
    }
  }
  return std::nullopt;
}

std::optional<Medium> sedoric_master(Console& console) {
  const std::string path = host::sys::with_slashes(host::sys::environment(master_variable));
  if (!path.empty()) return host::open_medium(console.about(path));
  console.say(str("warning: the disk will not boot, since Shoebox ships no Sedoric; set {} to your master disk",
                  master_variable));
  return std::nullopt;
}

/// The smallest one-sided disk that holds the tapes.
Creation smallest_disk(const Source& target, const Settings& settings, const std::vector<HostFile>& tapes,
                       const Medium* master) {
  std::size_t total = 0;
  for (const HostFile& tape : tapes) total += tape.data.size();

  for (int tracks = std::clamp<int>(total / sector_size / track_sectors, fewest_tracks, most_tracks);; ++tracks) {
    try {
      return create_image(target, Settings(settings).add("tracks", std::to_string(tracks)), tapes, {}, master);
    } catch (const NoRoom&) {
      if (tracks == most_tracks) throw;
    }
  }
}

void list_tape(const std::string& path, const std::string& output, Console& console) {
  const Medium tape = host::open_medium(console.about(path));
  Content content = tape.volume()->read(entry_at(tape.volume()->list(), 1));
  if (content.file.type != FileType::basic) fail("the tape does not begin with a BASIC program");

  const basic::Program program =
      basic::list_program(content.file.data, basic::Dialect::oric, {}, basic::Spelling::osdk);
  Outcome outcome{content.findings};
  outcome.findings.add(program.findings);
  std::string text;
  for (const std::string& line : split(program.text, '\n'))
    text += str(" {}\r\n", line.substr(line.find_first_not_of(' ')));
  settle(outcome, console);
  write_for_tool(output, as_bytes(text), {path}, console);
}

void make_tape(const std::string& path, const std::string& output, bool runs, basic::OsdkOptions options,
               Console& console) {
  options.import = [&](const std::string& symbols) { return HostText::decode(host::read_file(symbols)).lines; };
  const Lines source = HostText::decode(host::read_file(console.about(path))).lines;
  const Bytes program =
      basic::link_lines(basic::read_osdk_source(source, std::move(options)), basic::row_of(basic::Dialect::oric).start);

  Settings settings;
  settings.add("format", "oric-tap").add("type", "basic").add("auto", runs ? "true" : "false");
  settings.add("name", spelled(as_bytes(HostName::parse(path).stem).clip(0, 16)));
  Creation tape = create_image({output, {}}, settings, {{path, program}}, {.raw = true});
  settle(tape.outcome, console);
  write_for_tool(output, tape.bytes, {path}, console);
}

}  // namespace

int run_tap2dsk(const Words& words, Console& console) {
  std::map<char, std::string> values{{'n', "TAP2DSK SAMPLE DISC"}, {'i', ""}};
  Words paths;
  for (const std::string& word : words) {
    if (word.size() < 2 || word[0] != '-') {
      paths.push_back(host::sys::with_slashes(word));
    } else if (std::string_view("cni").find(word[1]) != std::string_view::npos) {
      values[word[1]] = word.substr(2);
    } else {
      console.say_error(str("tap2dsk has no option {}", word));
      return unknown_option;
    }
  }
  if (paths.size() < 2) fail("the usage is: tap2dsk [-cPAPER:INK] [-nLABEL] [-iINIT] TAPE... DISK");

  const auto colours = values.contains('c') ? colour_codes(values['c']) : "";
  const std::string label = colours.value_or("") + values['n'];
  const bool label_is_own =
      std::any_of(words.begin(), words.end(), [](const std::string& word) { return word.starts_with("-n"); });
  if (!colours || (label_is_own && label.size() > label_size) || values['i'].size() > init_size) {
    console.say_error(
        "paper is 16 to 23 and ink 0 to 7; the label has at most 21 characters, 17 with colours, and INIT 60");
    return bad_value;
  }

  const std::string output = paths.back();
  paths.pop_back();
  std::vector<HostFile> tapes;
  for (const std::string& typed : paths) {
    for (const std::string& path : host::typed_paths(typed)) {
      tapes.push_back({path, host::read_file(console.about(path))});
      if (detect_format(tapes.back().data, path).name != "oric-tap") fail("this is no Oric tape");
    }
  }

  Settings settings;
  settings.add("format", "oric-raw").add("fs", "sedoric").add("sides", "1").add("naming", "tap2dsk");
  settings.add("label", spelled(as_bytes(label).clip(0, label_size))).add("init", spelled(as_bytes(values['i'])));
  console.about(output);
  const std::optional<Medium> master = sedoric_master(console);
  Creation disk =
      smallest_disk({console.about(output), host::services()}, settings, tapes, master ? &*master : nullptr);
  settle(disk.outcome, console);
  if (master) paths.push_back(master->source().name);
  write_for_tool(output, disk.bytes, paths, console);
  return 0;
}

int run_old2mfm(const Words& words, Console& console) {
  if (words.size() != 1) fail("the usage is: old2mfm DISK");
  const host::EditSession session(console.about(host::sys::with_slashes(words[0])));
  if (session.medium().format().name != "oric-raw") fail("this is no disk of the old format, ORICDISK");

  Creation disk = convert(session.medium(), session.medium().source(), Settings().add("format", "oric-mfm"));
  settle(disk.outcome, console);
  console.warn(session.commit(disk.bytes));
  return 0;
}

int run_bas2tap(const Words& words, Console& console) {
  std::map<std::string, bool> switches{{"-t2b", false}, {"-b2t", true}, {"-color", false}, {"-optimize", false}};
  Words paths;
  for (const std::string& word : words) {
    const bool has_digit = word.ends_with('0') || word.ends_with('1');
    const std::string name = word.substr(0, word.size() - (has_digit ? 1 : 0));
    if (!word.starts_with('-')) {
      paths.push_back(host::sys::with_slashes(word));
    } else if (switches.contains(name)) {
      switches[name] = !word.ends_with('0');
    } else {
      fail("bas2tap has no option {}", word);
    }
  }
  if (paths.size() != 2) fail("the usage is: bas2tap [-b2t0|-b2t1|-t2b] [-color0|1] [-optimize0|1] IN OUT");

  if (switches["-t2b"]) {
    list_tape(paths[0], paths[1], console);
  } else {
    make_tape(paths[0], paths[1], switches["-b2t"], {switches["-color"], switches["-optimize"]}, console);
  }
  return 0;
}

}  // namespace shoebox::cli
