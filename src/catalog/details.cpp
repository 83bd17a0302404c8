#include "catalog/details.hpp"

#include <array>

#include "base/format.hpp"

namespace shoebox::catalog {
namespace {

constexpr char label_code = 1;
constexpr char author_code = 2;
constexpr char first_phrase_code = 3;

/// Part of the schema: a change needs a new version.
constexpr std::array<std::string_view, 18> phrases{
    R"({"tune":{"magic":"PSID","version":2,"name":")",
    R"(","author":")",
    R"(","released":")",
    R"(","data_offset":124,"load":)",
    R"(,"play":)",
    R"(,"songs":)",
    R"(,"start_song":1,"speed":)",
    R"(,"flags":)",
    R"(,"mus":false,"playsid":false,"basic":false,"clock":")",
    R"(","sid_models":[")",
    R"("],"sid_addresses":[54272],"start_page":)",
    R"(,"page_length":0,"relocation":"anywhere outside the data)",
    R"(,"environment":{"pal_flag":1,"timer":16421)",
    R"(,"raster_irq":"below line $100, enabled for vbi songs","init_bank":)",
    R"(,"play_bank":)",
    R"(,"speeds":[{"first_song":1,"last_song":)",
    R"(,"driven_by":"vbi","hertz":50}]}}})",
    R"(,"driven_by":"cia","hertz":60}]}}})",
};

void abbreviate(std::string& text, std::string_view phrase, char code) {
  if (const std::size_t at = text.find(phrase); at != std::string::npos && phrase.size() > 1)
    text.replace(at, phrase.size(), 1, code);
}

}  // namespace

std::string shorten_details(std::string json, std::string_view label, std::string_view author) {
  char code = first_phrase_code;
  for (const std::string_view phrase : phrases) abbreviate(json, phrase, code++);
  abbreviate(json, label, label_code);
  abbreviate(json, author, author_code);
  return json;
}

std::string spelled_out_details() {
  std::string sql = str("replace(replace(details, char({}), author), char({}), label)", +author_code, +label_code);
  for (std::size_t i = phrases.size(); i-- > 0;)
    sql = str("replace({}, char({}), '{}')", sql, first_phrase_code + i, phrases.at(i));
  return sql;
}

}  // namespace shoebox::catalog
