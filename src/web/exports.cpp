// The functions that JavaScript calls. It fills the input buffers, calls `shoebox_answer`, and reads the outputs.
#include "report/json.hpp"
#include "web/requests.hpp"

namespace {

enum Buffer : std::uint8_t { request, image, other, reply, reply_bytes, count };
std::array<shoebox::Bytes, Buffer::count> buffers;

}  // namespace

extern "C" {

/// In web/imports.js.
void shoebox_progress(std::size_t done, std::size_t total);

std::uint8_t* shoebox_resize(int buffer, std::size_t size) {
  buffers.at(buffer).resize(size);
  return buffers.at(buffer).data();
}

std::size_t shoebox_size(int buffer) {
  return buffers.at(buffer).size();
}

void shoebox_answer() {
  using namespace shoebox;
  static web::Session session(
      {.progress = [](std::string_view, std::size_t done, std::size_t total) { shoebox_progress(done, total); }});

  web::Reply answer = session.answer(from_json(ByteView(buffers[request]).chars()), std::exchange(buffers[image], {}),
                                     std::exchange(buffers[other], {}));
  buffers[reply] = as_bytes(to_json(answer.value)).bytes();
  buffers[reply_bytes] = std::move(answer.bytes);
}
}
