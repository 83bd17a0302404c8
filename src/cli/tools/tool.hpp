// Other tools' command lines, a row each, and what their translations share.
#pragma once

#include "cli/console.hpp"
#include "ops/guard.hpp"

namespace shoebox::cli {

using Words = std::vector<std::string>;

struct Tool {
  std::string_view name;
  int (*run)(const Words& words, Console& console);
  int failure;  ///< The status that the real tool fails with.
};

/// In any letter case, and with or without .exe. Null for any other name.
const Tool* tool_named(std::string_view name);

int run_c1541(const Words& words, Console& console);
int run_cc1541(const Words& words, Console& console);
int run_cartconv(const Words& words, Console& console);
int run_petcat(const Words& words, Console& console);
int run_tap2dsk(const Words& words, Console& console);
int run_old2mfm(const Words& words, Console& console);
int run_bas2tap(const Words& words, Console& console);

/// The word after an option. Moves on to it.
const std::string& value_after(const Words& words, std::size_t& at);

/// These tools' names: a to z are unshifted and A to Z shifted, whatever else the name has.
Name tool_name(std::string_view text);
/// A name as Shoebox's own options take it, with no wildcard in it.
std::string spelled(ByteView name);
/// The reverse of `tool_name`, with a dot for what ASCII lacks.
std::string tool_text(ByteView name);

/// A directory as c1541 prints it, with at least `gap` blanks before each name.
void print_directory(const Volume& volume, const Listing& listing, Console& console, std::size_t gap = 1);

/// None of these tools has a way to allow a loss. Nor may damage pass as success.
void settle(Outcome& outcome, Console& console);
/// Changes an image under its lock and the guard.
void edit_for_tool(const std::string& path, Console& console, const Change& change);
/// Replaces a host file, as these tools do without asking, unless it is one that was read.
void write_for_tool(const std::string& path, ByteView bytes, const Words& read, Console& console);

}  // namespace shoebox::cli
