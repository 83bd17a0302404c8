#include "base/findings.hpp"

namespace shoebox {

Finding& Findings::record(const Code& code, const Where& where, std::string message) {
  Finding& finding = items_.emplace_back();
  finding.code = code.name;
  finding.severity = code.severity;
  finding.repair = code.repair;
  finding.damage = code.damage;
  finding.message = std::move(message);
  finding.file = where.file;
  if (where.entry > 0) finding.entry = where.entry;
  if (where.address) {
    finding.track = where.address->track;
    finding.sector = where.address->sector;
  }
  return finding;
}

void Findings::add_inside(const Where& folder, const Findings& more) {
  for (Finding finding : more) {
    finding.entry = folder.entry;
    finding.file = finding.file.empty() ? folder.file : folder.file + "/" + finding.file;
    items_.push_back(std::move(finding));
  }
}

int Findings::count(Severity severity) const {
  return static_cast<int>(std::count_if(begin(), end(), [&](const Finding& f) { return f.severity == severity; }));
}

bool Findings::has(const Code& code) const {
  return std::any_of(begin(), end(), [&](const Finding& f) { return f.code == code.name; });
}

bool Findings::damage() const {
  return std::any_of(begin(), end(), [](const Finding& f) { return f.damage; });
}

std::string_view severity_name(Severity severity) {
  constexpr std::array<std::string_view, 3> names{"note", "warning", "error"};
  return names.at(static_cast<std::size_t>(severity));
}

}  // namespace shoebox
