// Where the program's words go: results to standard output, everything else to standard error.
#pragma once

#include "cli/command.hpp"
#include "report/text.hpp"

namespace shoebox::cli {

class Console {
 public:
  Console();

  Style style() const { return out_style_; }
  void print(std::string_view text);
  void print_json(const Value& object);
  void flush();
  /// Whether the reader of standard output has gone, so that a long listing can stop.
  bool closed() const { return closed_; }

  /// Names the file that messages are about from now on.
  const std::string& about(const std::string& path) { return subject_ = path; }
  void say(std::string_view message);
  void say_error(std::string_view message, bool printable_already = false);
  /// Tells of findings, leaving out the notes that only `check` and `info` show. Returns how they end the command.
  Exit warn(const Findings& findings);

 private:
  void write_message(const std::string& text);

  Style out_style_;
  std::string buffer_;
  std::string subject_;
  bool closed_ = false;
};

inline Exit exit_for(const Findings& findings) {
  return findings.damage() ? Exit::touched : Exit::done;
}

}  // namespace shoebox::cli
