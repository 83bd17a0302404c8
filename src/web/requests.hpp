// What the page asks of the library. It keeps no state: the page holds each image's bytes, and so its undo history.
#pragma once

#include "base/bytes.hpp"
#include "base/value.hpp"

namespace shoebox::web {

struct Reply {
  Value value;  ///< Has `error` if the request failed.
  Bytes bytes;
};

/// `image` is what the request is about; `other` is a file to add, or the image to copy from.
Reply answer(const Value& request, const Bytes& image, const Bytes& other);

}  // namespace shoebox::web
