#include "host/input.hpp"
#include "ops/formats.hpp"

namespace shoebox::host {

Input::Input(std::string name, Bytes bytes)
    : name_(std::move(name)), size_(bytes.size()), bytes_(std::make_shared<Bytes>(std::move(bytes))) {}

Input Input::open(const std::string& path) {
  sys::File file = open_for_reading(path);
  const FileInfo info = file_info(file);
  if (sys::names_open_stream(path) || info.kind != FileInfo::Kind::file) return {path, read_all(file)};

  Input input;
  input.name_ = path;
  input.size_ = info.size;
  input.file_ = std::make_shared<sys::File>(std::move(file));
  constexpr std::uint64_t cheaper_than_a_second_call = 16384;
  return input.size_ <= cheaper_than_a_second_call ? Input(path, input.read(0, input.size_)) : input;
}

std::size_t Input::read(std::uint64_t offset, std::span<Byte> buffer) const {
  buffer = buffer.first(std::min<std::uint64_t>(buffer.size(), size_ - std::min(offset, size_)));
  if (buffer.empty()) return 0;
  if (bytes_) {
    put_bytes(buffer, 0, ByteView(*bytes_).sub(offset, buffer.size()));
    return buffer.size();
  }

  std::size_t count = 0;
  require(file_->read_at(offset, buffer, count), "read it");
  if (count < buffer.size()) throw SystemError("the file shrank while it was read; try again");
  return count;
}

Bytes Input::read(std::uint64_t offset, std::size_t count) const {
  Bytes bytes(std::min<std::uint64_t>(count, size_ - std::min(offset, size_)));
  read(offset, bytes);
  return bytes;
}

Bytes Input::take_bytes() {
  if (size_ > max_image_size && size_ > size_limit(name_))
    fail("the file is larger than the limit of {} MiB", size_limit(name_) >> 20);
  return bytes_.use_count() == 1 ? std::move(*bytes_) : read(0, size_);
}

}  // namespace shoebox::host
