// What the page asks of the library. The page holds each image's bytes, and so its undo history.
#pragma once

#include "web/call.hpp"

namespace shoebox::web {

class Session {
 public:
  explicit Session(Services services) : services_(std::move(services)) {}

  /// The request's lists `image` and `other` give the names and sizes of the files that those bytes are, end to end.
  /// Without `image` it is about the last one again, so that a flux dump is decoded once.
  Reply answer(const Value& request, Bytes image, Bytes other);

 private:
  Services services_;
  Upload image_;
};

}  // namespace shoebox::web
