// The one guard between every edit and its save. It compares the image before and after, whatever its format.
#pragma once

#include "ops/medium.hpp"
#include "ops/outcome.hpp"

namespace shoebox {

/// A new or edited image, and what there is to say about it.
struct Creation {
  Bytes bytes;
  Outcome outcome;
  const Format* format = nullptr;  ///< Of a new disk or archive.
};

/// Changes the medium that it is given, and says what it was about.
using Change = std::function<Outcome(const Medium&)>;

void require_editable(const Medium& medium);

/// Makes a change to a copy, and refuses it if it changed or freed anything that it was not about.
Creation edit(const Medium& original, const Change& change);

/// The same judgement of bytes that were made in any other way. Adds its warnings and losses to the outcome.
void guard(const Medium& before, const Bytes& bytes, Outcome& outcome);

}  // namespace shoebox
