#include "cli/console.hpp"

#include "host/process.hpp"
#include "report/json.hpp"

namespace shoebox::cli {
namespace {

constexpr std::size_t buffer_limit = 65536;

Style error_style() {
  return {host::wants_colour(host::Stream::error)};
}

}  // namespace

Console::Console() : out_style_{host::wants_colour(host::Stream::out)} {}

void Console::print(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() > buffer_limit || out_style_.colour) flush();
}

void Console::print_json(const Value& object) {
  print(json_line(object));
}

void Console::flush() {
  const std::string text = std::exchange(buffer_, {});
  closed_ = closed_ || !host::write_stream(host::Stream::out, text);
}

void Console::write_message(const std::string& text) {
  flush();
  host::write_stream(host::Stream::error,
                     str("shoebox: {}{}{}\n", printable(subject_), subject_.empty() ? "" : ": ", text));
}

void Console::say(std::string_view message) {
  write_message(printable(message));
}

void Console::say_error(std::string_view message, bool printable_already) {
  write_message(error_style().paint("1;31", "error") + ": " +
                (printable_already ? std::string(message) : printable(message)));
}

Exit Console::warn(const Findings& findings) {
  for (const Finding& finding : findings) {
    if (finding.severity != Severity::note || finding.code == code::remark.name)
      write_message(finding_text(finding, error_style()));
  }
  return exit_for(findings);
}

}  // namespace shoebox::cli
