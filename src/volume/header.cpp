#include "volume/header.hpp"

namespace shoebox {

std::map<std::string_view, std::string> Header::settings() const {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> flag_settings{
      {{"autoboot", "true"}, {"geos", "true"}, {"keyboard", "azerty"}, {"accents", "false"}, {"protected", "true"}}};

  std::map<std::string_view, std::string> all;
  if (id) all["id"] = id->text();
  if (message) all["header_text"] = message->text();
  if (start_up) all["init"] = start_up->text();
  for (const Flag flag : flags) all.emplace(flag_settings.at(static_cast<std::size_t>(flag)));
  return all;
}

}  // namespace shoebox
