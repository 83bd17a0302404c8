// Turning a volume's files into host files.
#pragma once

#include "ops/medium.hpp"
#include "ops/select.hpp"

namespace shoebox {

struct HostFile {
  std::string path;  ///< Relative, with / between safe components.
  Bytes data;
};

struct Extraction {
  std::vector<std::string> folders;  ///< Each after its parent.
  std::vector<HostFile> files;
  Findings findings;
};

/// `natural` keeps what a plain file would lose: a REL file goes into an R00, and a GEOS file into a CVT.
enum class HostForm : std::uint8_t { natural, raw, p00, cvt, tap, readable };
/// In the order of the enumeration.
const std::vector<std::string>& host_form_names();

/// Gathers the files for one output folder, and gives them names that do not clash.
class Extractor {
 public:
  explicit Extractor(HostForm form) : form_(form) {}

  void add(File file, const Where& where, const std::string& folder = "");
  /// Returns the path of the new folder, with a slash at its end.
  std::string add_folder(const Name& name, const std::string& parent);

  Extraction result;

 private:
  bool add_readable(const File& file, const Where& where, const std::string& folder);
  void keep(const std::string& folder, const std::string& name, Bytes data);
  std::string pc64_name(const File& file, const std::string& folder);

  HostForm form_;
  std::map<std::string, UniqueNames> names_;
  std::map<std::string, int> pc64_counters_;
  std::size_t total_ = 0;
};

/// Takes each file or folder as soon as it is read, so that one file's memory serves for all.
using Deliver = std::function<void(const Extraction&)>;

/// What was delivered is left out of the result.
Extraction extract(const Medium& medium, const Choice& choice, HostForm form, const Deliver& deliver = {});

}  // namespace shoebox
