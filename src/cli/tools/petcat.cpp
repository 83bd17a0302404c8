// VICE's petcat: BASIC and text, to and from a Commodore's bytes.
#include "cli/tools/tool.hpp"
#include "host/file.hpp"
#include "host/wildcards.hpp"
#include "machine/basic/listing.hpp"
#include "machine/basic/tokenise.hpp"

namespace shoebox::cli {

namespace {

using basic::Dialect;

struct Options {
  Words inputs;
  std::string output = "-";
  std::optional<Dialect> dialect;
  std::optional<int> load;
  std::optional<bool> heading;
  std::optional<bool> codes;
  std::size_t skip = 0;
  bool writes = false;
  bool text = false;
};

Dialect dialect_named(const std::string& name) {
  const std::map<std::string, Dialect> names{{"2", Dialect::v2},  {"3", Dialect::v3_5}, {"4", Dialect::v4},
                                             {"40", Dialect::v4}, {"7", Dialect::v7},   {"70", Dialect::v7},
                                             {"65", Dialect::v65}};
  if (!names.contains(name))
    fail("Shoebox lacks petcat's option or dialect \"{}\"; its dialects are 2, 3, 40, 70 and 65", name);
  return names.at(name);
}

Options parse(const Words& words) {
  Options options;
  std::size_t at = 0;
  for (; at < words.size() && words[at].size() > 1 && words[at][0] == '-' && words[at] != "--"; ++at) {
    const std::string& word = words[at];
    if (word == "-o") {
      options.output = host::sys::with_slashes(value_after(words, at));
    } else if (word == "-l") {
      const std::string& digits = value_after(words, at);
      options.load =
          parse_number(digits.starts_with("0x") || digits.starts_with('$') ? digits : "$" + digits, 0, 0xFFFF, "-l");
    } else if (word == "-skip") {
      options.skip = parse_number(value_after(words, at), 0, max_image_size, "-skip");
    } else if (word == "-h" || word == "-nh") {
      options.heading = word == "-h";
    } else if (word == "-c" || word == "-nc") {
      options.codes = word == "-c";
    } else if (word == "-text") {
      options.text = true;
    } else if (word != "-f" && word != "-v" && word != "-ic") {  // names in braces may always be in either case
      options.writes = options.writes || word[1] == 'w';
      if (word != "-w") options.dialect = dialect_named(word.substr(word[1] == 'w' ? 2 : 1));
    }
  }

  if (at < words.size() && words[at] == "--") ++at;
  for (; at < words.size(); ++at) {
    for (std::string& path : host::typed_paths(words[at])) options.inputs.push_back(std::move(path));
  }
  if (options.inputs.empty()) options.inputs = {"-"};
  return options;
}

Bytes tokenised(const HostText& source, const Options& options, Findings& findings) {
  const Dialect dialect = options.dialect.value_or(Dialect::v2);
  if (options.text) return basic::encode_lines(source, dialect, options.codes.value_or(false), true);

  const int start = options.load.value_or(basic::row_of(dialect).start);
  Bytes program(2);
  put_le16(program, 0, start);
  append(program, basic::link_lines(
                      basic::read_petcat_source(source.lines, dialect, options.codes.value_or(true), findings), start));
  return program;
}

std::string listed(ByteView bytes, const std::string& path, const Options& options, Findings& findings) {
  const Dialect dialect = options.dialect.value_or(Dialect::v7);
  const bool is_program = !options.text && bytes.size() >= 2 && bytes[0] <= 1;
  if (!is_program) return basic::list_text(bytes, dialect, options.codes.value_or(!options.text));

  const basic::Program program = basic::list_program(
      bytes, dialect, {}, options.codes.value_or(true) ? basic::Spelling::exact : basic::Spelling::without_codes);
  for (const Finding& finding : program.findings) {
    if (finding.damage) findings.add(finding);
  }
  const bool heading = options.heading.value_or(options.output == "-");
  return heading ? str("\n\n;{} =={:04x}==\n{}\n", path == "-" ? "<stdin>" : path, bytes.le16(0), program.text)
                 : program.text;
}

}  // namespace

int run_petcat(const Words& words, Console& console) {
  if (words.size() == 1 &&
      (words[0] == "-?" || words[0] == "-help" || words[0] == "--help" || words[0] == "-version")) {
    console.print(
        "petcat (Shoebox " SHOEBOX_VERSION
        ")\nUsage: petcat [-[w]2|3|40|70|65] [-text] [-l HEX] [-c|-nc] [-h|-nh] [-skip N] [-o OUT] [--] [FILE...]\n");
    return 0;
  }
  const Options options = parse(words);
  if (options.writes && !options.text && options.inputs.size() > 1)
    fail("one program comes from one source; join the files first");

  Bytes result;
  Exit status = Exit::done;
  for (const std::string& path : options.inputs) {
    const Bytes file = host::read_file(console.about(path));
    const ByteView input = ByteView(file).clip(options.skip);
    Findings findings;
    append(result, options.writes ? tokenised(HostText::decode(input), options, findings)
                                  : as_bytes(listed(input, path, options, findings)).bytes());
    status = std::max(status, console.warn(findings));
  }
  write_for_tool(options.output, result, options.inputs, console);
  return static_cast<int>(status);
}

}  // namespace shoebox::cli
