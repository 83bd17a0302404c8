// Everything that can be done to an image, for the fuzzers and the tests that damage images at random.
#pragma once

#include "support/images.hpp"

namespace shoebox::test {

/// Reads, draws, converts and edits. An Error is a fair answer to bad input; anything else that is thrown is a bug.
void exercise(const Bytes& file, const std::string& name);

/// Repairs, and returns the first broken promise of a repair; empty if there is none.
std::string broken_repair_promise(const Medium& medium);

/// Applies a script of four-byte edits, each to one byte of a sector that is in use.
void damage(const Medium& medium, ByteView script);

struct Sample {
  std::string target;  ///< The fuzzer that it is a seed for.
  std::string name;
  Bytes bytes;
};

/// Small images of every format.
std::vector<Sample> samples();

}  // namespace shoebox::test
