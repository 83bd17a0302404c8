// Everything that can be done to an image, for the fuzzers and the tests that damage images at random.
#pragma once

#include "support/images.hpp"

namespace shoebox::test {

/// Does one of the jobs: reading, drawing, converting or an edit. An Error is a fair answer to bad input; anything
/// else that is thrown is a bug.
void exercise(const Bytes& file, const std::string& name, std::size_t job);
std::size_t job_count();

/// Applies a script of four-byte patches to a file. They land where it is not mere fill, which is where it is parsed.
class Patcher {
 public:
  explicit Patcher(Bytes file);
  Bytes operator()(ByteView script) const;

 private:
  Bytes file_;
  std::vector<std::size_t> places_;
};

/// Repairs, and returns the first broken promise of a repair; empty if there is none.
std::string broken_repair_promise(const Medium& medium);

/// Applies a script of four-byte edits, each to one byte of a sector that is in use.
void damage(const Medium& medium, ByteView script);

struct Sample {
  std::string target;  ///< The fuzzer that it is a seed for.
  std::string name;
  Bytes bytes;

  /// A disk is fuzzed by patches to it: changes to the whole file would mostly land in free space.
  bool is_patched() const { return bytes.size() > 8192; }
};

/// Small images of every format.
std::vector<Sample> samples();

}  // namespace shoebox::test
