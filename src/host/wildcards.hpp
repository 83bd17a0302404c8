// Host paths as the user typed them. Where the shell leaves wildcards alone, each program must expand its own.
#pragma once

#include <string>
#include <vector>

namespace shoebox::host {

/// The files that a path with * and ? matches, sorted; the path itself if it matches none, or if the shell does this.
/// Whatever follows a file, as the way into an archive or a directory does, is left as it is.
std::vector<std::string> typed_paths(const std::string& typed);

/// The same where only one file can be meant. Refuses a path that matches several.
std::string typed_path(const std::string& typed);

}  // namespace shoebox::host
