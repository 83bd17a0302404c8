// One request of the page, and what its handlers share.
#pragma once

#include "ops/guard.hpp"
#include "ops/select.hpp"

namespace shoebox::web {

/// The files of one image, as the page has sent them. The first stands for all.
class Upload {
 public:
  Upload() = default;
  Upload(const Value& files, Bytes bytes, const Services& services);

  const std::string& name() const { return source_.name; }
  ByteView first() const { return first_; }
  /// The image, in the directory that these names lead to.
  Medium open(const Value& folders) const;

 private:
  std::shared_ptr<const Bytes> bytes_;
  ByteView first_;
  Source source_;
  mutable std::optional<Medium> opened_;
};

struct Reply {
  Value value;  ///< Has `error` if the request failed, and `files` if it gives any: their names and sizes.
  Bytes bytes;  ///< Those files, end to end.
};

struct Call {
  const Value& request;
  const Upload& image;
  Upload other;  ///< A file to add, or the image to copy from.
  const Services& services;
  Settings settings;
  Reply reply;

  /// An empty value if the request has no such field.
  const Value& field(std::string_view key) const;
  Choice entry() const { return {{}, field("index").number()}; }
  Medium open() const { return image.open(field("folders")); }

  void give(std::string_view name, ByteView bytes);
  /// As the files that it is on a host.
  void give_image(const Format* format, std::string_view name, ByteView bytes);
  void tell(const Outcome& outcome);
};

using Handler = std::pair<std::string_view, void (*)(Call&)>;
std::span<const Handler> viewing_handlers();
std::span<const Handler> editing_handlers();

}  // namespace shoebox::web
