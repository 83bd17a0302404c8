// The value types that every part of Shoebox's API shares.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace shoebox {

using Bytes = std::vector<std::uint8_t>;

/// Thrown when a job cannot go on. `what()` names the cause and the way out. Damage alone never throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Severity : std::uint8_t {
  note,     ///< Unusual but harmless.
  warning,  ///< Wrong, but no data is at risk.
  error,    ///< Data is unreadable, or a write could destroy some.
};

/// Something wrong or unusual in an image. The codes are listed in docs/findings.md.
struct Finding {
  std::string code;
  Severity severity = Severity::note;
  std::string message;
  std::optional<int> entry;   ///< The index of the file that it touches.
  std::string file;           ///< That file's name, after its directories; empty if there is none.
  std::optional<int> track;   ///< On Oric disks, 128 is added on the second side.
  std::optional<int> sector;  ///< Set together with `track`.
  std::string repair;         ///< What a repair would do; empty if it leaves this alone.
  bool damage = false;        ///< What is read here may be incomplete or wrong.
};

}  // namespace shoebox
