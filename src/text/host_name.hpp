// Names as host files. Whatever `get` does to make a name safe and unique, `put` can undo.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "text/name.hpp"

namespace shoebox {

/// Windows opens a device for these, whatever follows the first dot.
bool is_device_name(std::string_view text);

/// One path component that Linux, macOS and Windows all take. `extension` has its dot, or is empty.
std::string host_name(const Name& name, std::string_view extension);

/// The same for text from elsewhere, such as an archive member's name. Not reversible.
std::string safe_component(std::string_view text);

/// Marks a file that looks like a wrapper (PC64, CVT, tape) as one that `put` must store as it is.
std::string marked_raw(std::string_view file_name);

/// Numbers the names in one folder that would be equal on a case-blind file system.
class UniqueNames {
 public:
  std::string claim(const std::string& file_name);

 private:
  std::set<std::string> taken_;
  std::map<std::string, int> last_number_;
};

/// A host file's name with the marks of `get` taken off.
struct HostName {
  std::string stem;
  std::string extension;  ///< Without its dot.
  bool numbered = false;  ///< It ended in ~2 or the like, so it may be another file's twin.
  bool raw = false;

  static HostName parse(std::string_view path);
  std::string whole() const { return extension.empty() ? stem : stem + "." + extension; }
};

/// The last component of a path.
std::string_view base_name(std::string_view path);

}  // namespace shoebox
