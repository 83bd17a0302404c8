// The functions that JavaScript calls. It fills the input buffers, calls `shoebox_answer`, and reads the outputs.
#include "report/json.hpp"
#include "web/requests.hpp"

namespace {

enum Buffer : std::uint8_t { request, image, other, reply, reply_bytes, count };
std::array<shoebox::Bytes, Buffer::count> buffers;

}  // namespace

extern "C" {

std::uint8_t* shoebox_resize(int buffer, std::size_t size) {
  buffers.at(buffer).resize(size);
  return buffers.at(buffer).data();
}

std::size_t shoebox_size(int buffer) {
  return buffers.at(buffer).size();
}

void shoebox_answer() {
  using namespace shoebox;
  web::Reply answer = web::answer(from_json(ByteView(buffers[request]).chars()), buffers[image], buffers[other]);
  buffers[reply] = as_bytes(to_json(answer.value)).bytes();
  buffers[reply_bytes] = std::move(answer.bytes);
}
}
