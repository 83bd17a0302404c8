#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/address.hpp"
#include "base/codes.hpp"
#include "base/format.hpp"

namespace shoebox {

/// What a finding touches.
struct Where {
  int entry = 0;  ///< 0 for none.
  std::string file;
  std::optional<Address> address;

  Where at(Address place) const { return {entry, file, place}; }
};

class Findings {
 public:
  template <typename... Args>
  Finding& add(const Code& code, const Where& where, fmt::format_string<Args...> pattern, Args&&... args) {
    return record(code, where, format_arguments(pattern, fmt::make_format_args(args...)));
  }
  void add(Finding finding) { items_.push_back(std::move(finding)); }
  void add(const Findings& more) { items_.insert(items_.end(), more.begin(), more.end()); }
  /// Takes over the findings of a sub-directory, whose entry is `folder`.
  void add_inside(const Where& folder, const Findings& more);

  std::vector<Finding>::const_iterator begin() const { return items_.begin(); }
  std::vector<Finding>::const_iterator end() const { return items_.end(); }
  bool empty() const { return items_.empty(); }
  std::size_t size() const { return items_.size(); }

  int count(Severity severity) const;
  bool has(const Code& code) const;
  /// Whether what was read may be incomplete or wrong.
  bool damage() const;

 private:
  Finding& record(const Code& code, const Where& where, std::string message);

  std::vector<Finding> items_;
};

std::string_view severity_name(Severity severity);

}  // namespace shoebox
