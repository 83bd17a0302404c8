#include "base/storage.hpp"

namespace shoebox {

void note_trailing_bytes(ByteView trailing, Findings& findings) {
  if (trailing.empty()) return;
  findings.add(code::trailing_bytes, {}, "the file goes on for {} after its content", counted(trailing.size(), "byte"));
}

void lose_trailing_bytes(ByteView trailing, Losses& losses) {
  if (!trailing.uniform()) losses.push_back({counted(trailing.size(), "byte") + " after the end of the image"});
}

}  // namespace shoebox
