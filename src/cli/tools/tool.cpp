#include "cli/tools/tool.hpp"

#include "cli/actions.hpp"
#include "host/edit_session.hpp"
#include "host/path.hpp"
#include "text/unicode.hpp"

namespace shoebox::cli {

namespace {

constexpr std::array<Tool, 7> tools{{
    {"c1541", run_c1541, 1},
    {"cc1541", run_cc1541, 255},
    {"cartconv", run_cartconv, 1},
    {"petcat", run_petcat, 255},
    {"tap2dsk", run_tap2dsk, 1},
    {"old2mfm", run_old2mfm, 1},
    {"bas2tap", run_bas2tap, 1},
}};

/// Scripts look for the ASCII characters that they gave.
std::string as_ascii(std::string_view shown) {
  constexpr std::u32string_view looks = U"\u00A0←▁£↑";
  constexpr std::string_view typed = " __\\^";
  std::string text;
  for (const char32_t c : decode_utf8(shown)) {
    const std::size_t at = looks.find(c);
    text += at != std::u32string_view::npos ? typed[at] : c < 0x7F ? static_cast<char>(c) : '.';
  }
  return text;
}

}  // namespace

const Tool* tool_named(std::string_view name) {
  const std::string wanted = lower_case(name);
  for (const Tool& tool : tools) {
    if (wanted.starts_with(tool.name) &&
        (wanted.size() == tool.name.size() || wanted.substr(tool.name.size()) == ".exe"))
      return &tool;
  }
  return nullptr;
}

Exit run_link_tools(const Arguments& arguments, Console& console) {
  const std::string& folder = console.about(arguments.operands[0]);
  const std::string program = host::sys::own_program();
  if (program.empty()) fail("cannot find out where this program is; link or copy it under each tool's name");

  // A real tool that lies there must not be replaced unasked, nor half of the links be made.
  for (const Tool& tool : tools) {
    const std::string path = host::joined(folder, str("{}{}", tool.name, host::sys::program_suffix()));
    const auto there = host::file_info(path);
    if (there && !arguments.has("force") &&
        there->identity != host::file_info(program).value_or(host::FileInfo{}).identity)
      fail("{} is there already; --force replaces it", tool.name);
  }

  host::make_folders(folder);
  for (const Tool& tool : tools) {
    const std::string path = host::joined(folder, str("{}{}", tool.name, host::sys::program_suffix()));
    const auto there = host::file_info(path);
    if (there && there->identity == host::file_info(program).value_or(host::FileInfo{}).identity) continue;
    host::require(host::sys::link_program(program, path), str("make the link {}", tool.name));
    host::note_change();
  }
  return Exit::done;
}

const std::string& value_after(const Words& words, std::size_t& at) {
  if (at + 1 == words.size()) fail("{} needs a value after it", words[at]);
  return words[++at];
}

Name tool_name(std::string_view text) {
  Name name{as_bytes(text).bytes()};
  for (Byte& code : name.bytes) code += code >= 'a' && code <= 'z' ? -0x20 : code >= 'A' && code <= 'Z' ? 0x80 : 0;
  return name;
}

std::string spelled(ByteView name) {
  std::string text;
  for (const Byte code : name) text += str("%{:02X}", code);
  return text;
}

std::string tool_text(ByteView name) {
  std::string text;
  for (const Byte code : name) {
    const int plain = code >= 'A' && code <= 'Z'     ? code + 0x20
                      : code >= 0xC1 && code <= 0xDA ? code - 0x80
                      : code == shifted_space        ? ' '
                                                     : code;
    text += plain >= ' ' && plain < 0x7F ? static_cast<char>(plain) : '.';
  }
  return text;
}

void print_directory(const Volume& volume, const Listing& listing, Console& console, std::size_t gap) {
  const Screen screen = volume.screen(listing, LetterCase::lower_and_upper);
  for (const ScreenLine& line : screen) {
    std::string text;
    for (const ScreenLine::Span& span : line.spans) text += as_ascii(span.text);
    if (const std::size_t end = text.find(' '); line.entry > 0 && text.find('"') < end + gap) text.insert(end, 1, ' ');
    console.print(text + (line.entry > 0 && !text.ends_with('<') ? " \n" : "\n"));
    if (listing.entries.empty() && &line == screen.data()) console.print("Empty image\n");
  }
}

void settle(Outcome& outcome, Console& console) {
  std::string list;
  for (const Loss& loss : outcome.losses) list += "\n  " + printable(loss.what);
  if (!list.empty()) throw ListError("this would lose:" + list + "\nNothing was written.");
  if (console.warn(outcome.findings) != Exit::done)
    fail("the result would be damaged, so nothing was written; Shoebox's own commands go on");
}

void edit_for_tool(const std::string& path, Console& console, const Change& change) {
  const host::EditSession session(console.about(path));
  Creation result = edit(session.medium(), change);
  settle(result.outcome, console);
  console.warn(session.commit(result.bytes));
}

void write_for_tool(const std::string& path, ByteView bytes, const Words& read, Console& console) {
  host::Overwriting allowed(true);
  for (const std::string& source : read) allowed.spare(source);
  console.flush();
  if (host::file_info(console.about(path)).value_or(host::FileInfo{}).kind == host::FileInfo::Kind::block_device)
    fail("this is a block device; only `shoebox convert --force` writes to one");
  console.warn(host::write_new_file(path, bytes, allowed));
}

}  // namespace shoebox::cli
