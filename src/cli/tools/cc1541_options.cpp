#include "cli/tools/cc1541_options.hpp"

#include "host/file.hpp"

namespace shoebox::cli {

namespace {

constexpr std::size_t name_size = 16;
constexpr int closed_flag = 0x80;
constexpr int locked_flag = 0x40;
constexpr int program_type = 2;
constexpr std::string_view takes_value = "niHwWKfTlBMduFSsrbRgU";

/// Its letters for the options of `put`. Those without a value here take the user's.
struct PlacementOption {
  char letter;
  std::string_view key;
  std::string_view value;
};

constexpr std::array<PlacementOption, 7> placement_options{{
    {'s', "interleave", ""},
    {'F', "track-start", ""},
    {'r', "from-track", ""},
    {'b', "start-sector", ""},
    {'e', "start-on", "empty-track"},
    {'E', "start-on", "one-track"},
    {'c', "both-sides", "true"},
}};

int type_byte(const std::string& word) {
  const Words names{"DEL", "SEQ", "PRG", "USR", "REL"};
  const auto named = std::find(names.begin(), names.end(), word);
  if (named != names.end()) return closed_flag | static_cast<int>(named - names.begin());
  return static_cast<int>(parse_number(word, 0, 0xFF, "-T, unless it is PRG, SEQ, USR, REL or DEL,"));
}

class Parser {
 public:
  explicit Parser(Console& console) : console_(console) {}

  Cc1541Options parse(const Words& words) {
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::string& word = words[at];
      if (word.size() == 2 && word[0] == '-') {
        take(word[1], takes_value.find(word[1]) != std::string_view::npos ? value_after(words, at) : "");
      } else if (word.starts_with('-') || !options_.image.empty()) {
        fail("cc1541 has no option {}", word);
      } else {
        options_.image = host::sys::with_slashes(word);
      }
    }
    finish();
    return std::move(options_);
  }

 private:
  /// What the next -w, -l or -L spends.
  struct Next {
    std::optional<Name> name;
    std::optional<std::string> blocks;
    std::map<std::string_view, std::string> placement;
    int type = closed_flag | program_type;
    bool replaces = true;
  };

  void take(char letter, const std::string& value) {
    if (std::string_view("SsFb").find(letter) != std::string_view::npos) not_for_d81_ = letter;
    for (const PlacementOption& option : placement_options) {
      if (option.letter != letter) continue;
      const bool is_skew = letter == 'F' && value.starts_with('-');
      next_.placement[is_skew ? "track-skew" : option.key] =
          option.value.empty() ? value.substr(is_skew ? 1 : 0) : option.value;
      return;
    }
    if (!take_for_file(letter, value) && !take_for_disk(letter, value)) fail("cc1541 has no option -{}", letter);
  }

  // clang-format off
  bool take_for_file(char letter, const std::string& value) {
    switch (letter) {
      case 'f': next_.name = cc1541_name(value, name_size); break;
      case 'T': next_.type = value[0] > '9' ? (next_.type & 0xF0) | (type_byte(value) & 0x0F) : type_byte(value); break;
      case 'P': next_.type |= locked_flag; break;
      case 'O': next_.type &= ~closed_flag; break;
      case 'N': next_.replaces = false; break;
      case 'B': next_.blocks = value; break;
      case 'S': interleave_ = value; break;
      case 'w': add_file(value); break;
      case 'l': add_entry(letter).loop_of = cc1541_name(value, name_size); break;
      case 'L': add_entry(letter); break;
      case 'W': case 'K': fail("-{} is for Transwarp files, which Shoebox does not make", letter);
      default: return false;
    }
    return true;
  }

  bool take_for_disk(char letter, const std::string& value) {
    switch (letter) {
      case 'n': options_.label = cc1541_name(value, name_size); break;
      case 'i': options_.id = value; break;
      case 'H': options_.message = cc1541_name(value, sector_size); break;
      case '4': options_.bam = "speeddos"; break;
      case '5': options_.bam = "dolphin"; break;
      case 'd': options_.shadow_track = value; break;
      case 'g': options_.g64 = host::sys::with_slashes(value); break;
      case 't': options_.uses_directory_track = true; break;
      case 'u': directory_keeps_ = value; break;
      case 'x': unbroken_ = true; break;
      case 'R': options_.restore_level = parse_number(value, 0, 5, "-R"); break;
      case 'M': options_.hash_length = parse_number(value, 1, name_size, "-M"); break;
      case 'm': options_.ignores_collisions = true; break;
      case 'o': options_.never_replaces = true; break;
      case 'V': options_.only_if_sound = true; break;
      case 'a': options_.prints_art = true; break;
      case 'U': choose_characters(parse_number(value, 0, 2, "-U")); break;
      case 'q': options_.quiet = true; break;
      case 'v': break;
      case 'h': options_.help = true; break;
      default: return false;
    }
    return true;
  }
  // clang-format on

  void choose_characters(std::int64_t mapping) {
    options_.unicode = mapping == 0 ? std::nullopt : std::optional(static_cast<LetterCase>(mapping - 1));
  }

  void add_file(const std::string& typed) {
    const std::string path = host::sys::with_slashes(typed);
    if (!next_.name) next_.name = cc1541_name(base_name(path), name_size, false);
    Bytes data = host::read_file(console_.about(path));
    add_entry('w').data = std::move(data);
    options_.inputs.push_back(path);
    console_.about("");
  }

  BatchFile& add_entry(char letter) {
    Next next = std::exchange(next_, {});
    if (!next.name) fail("-{} needs a name from -f", letter);
    if (interleave_) next.placement.emplace("interleave", *interleave_);

    BatchFile& file = options_.files.emplace_back();
    file.name = {ByteView(next.name->bytes).without_trailing(shifted_space).bytes()};
    file.replaces = next.replaces;
    file.placement.add("layout", "rising").add("keep-empty", "true");
    for (const auto& [key, value] : next.placement) file.placement.add(std::string(key), value);
    file.entry.add("type_byte", std::to_string(next.type));
    if (next.blocks) file.entry.add("blocks", *next.blocks);
    return file;
  }

  /// Some options count for every file, wherever they stand.
  void finish() {
    if (options_.image.empty() && !options_.help) fail("name an image; the usage is: cc1541 [OPTIONS] IMAGE");
    for (const char* format : {"d71", "d81"}) {
      if (lower_case(HostName::parse(options_.image).extension) == format) options_.format = format;
    }
    if (options_.format == "d81" && not_for_d81_ != 0) fail("-{} does not apply to a D81", not_for_d81_);

    for (BatchFile& file : options_.files) {
      if (options_.uses_directory_track) file.placement.add("directory-keeps", directory_keeps_);
      if (unbroken_) file.placement.add("unbroken", "true");
    }
  }

  Console& console_;
  Cc1541Options options_;
  Next next_;
  std::optional<std::string> interleave_;
  std::string directory_keeps_ = "2";
  bool unbroken_ = false;
  char not_for_d81_ = 0;
};

}  // namespace

Name cc1541_name(std::string_view text, std::size_t most, bool escapes) {
  constexpr std::array<Byte, 5> specials{0xA4, 0xFF, 0x5C, 0x5B, 0x5D};
  Name name;
  for (std::size_t at = 0; at < text.size() && name.bytes.size() < most; ++at) {
    if (escapes && text[at] == '#') {
      if (at + 2 >= text.size()) fail("two hexadecimal digits must follow the # in \"{}\"", text);
      name.bytes.push_back(parse_number(text.substr(at, 3), 0, 0xFF, "what follows # in a name"));
      at += 2;
    } else {
      const std::size_t special = std::string_view("_~|{}").find(text[at]);
      name.bytes.push_back(special < specials.size() ? specials.at(special) : tool_name(text.substr(at, 1)).bytes[0]);
    }
  }
  return name;
}

Cc1541Options Cc1541Options::parse(const Words& words, Console& console) {
  return Parser(console).parse(words);
}

}  // namespace shoebox::cli
