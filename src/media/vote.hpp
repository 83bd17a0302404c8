// One field from several damaged copies of it.
#pragma once

#include "media/recorded.hpp"

namespace shoebox {

struct Verdict {
  Bytes field;
  /// Some copy was sound at every byte. If not, a right checksum is as likely to be chance.
  bool believable = true;
};

/// Each copy begins at the field's mark, and may end early. They are kept in step where one has gained or lost cells.
Verdict vote(const Coding& coding, const std::vector<Cells>& copies, std::size_t field_size);

}  // namespace shoebox
