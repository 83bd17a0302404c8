// Making and inspecting images in tests. No test reads a file that it did not make.
#pragma once

#include <map>
#include <random>
#include <set>

#include "machine/commodore/files.hpp"
#include "machine/oric/files.hpp"
#include "ops/check.hpp"
#include "ops/convert.hpp"
#include "ops/diff.hpp"
#include "ops/edit.hpp"
#include "ops/inspect.hpp"
#include "ops/views.hpp"

namespace shoebox::test {

using Options = std::map<std::string, std::string>;
using Strings = std::vector<std::string>;
using Addresses = std::vector<Address>;
using Random = std::mt19937;

Settings settings(const Options& options);
Bytes bytes(std::string_view text);
/// Bytes that differ from block to block, and from seed to seed.
Bytes noise(std::size_t size, unsigned seed = 1);
/// From 0 to `count` - 1, the same on every standard library.
std::size_t pick(Random& random, std::size_t count);

Medium open(Bytes file, const std::string& name = "");
Medium make(const std::string& format, const Options& options = {});
/// Refuses any loss.
Findings put(const Medium& medium, const std::string& host_name, Bytes data, const Options& options = {},
             StorePolicy policy = {});
/// Stores a file exactly, as a copy does.
void add(const Medium& medium, File file);
void remove(const Medium& medium, const std::string& pattern);
void set(const Medium& medium, const std::string& name, const Options& fields);
void poke(const Medium& medium, Address at, std::size_t offset, const Bytes& values);
/// The image after a change under the guard. Refuses any loss.
Medium guarded(const Medium& medium, const Change& change, Findings* findings = nullptr);
Medium repaired(const Medium& medium, bool free_orphans = false);
/// Marks a sector of a 1541 disk as used.
void mark_used(const Medium& disk, Address at);
/// A G64 with one slot's track replaced.
Bytes with_track(Bytes g64, int slot, const Bytes& track);
Bytes track_of(const Bytes& g64, int slot);
/// Where a sector's data begins in an Oric MFM file.
std::size_t data_offset(const Medium& mfm, Address at);
Creation converted(const Medium& medium, const std::string& format, const Options& options = {});

Entry entry(const Medium& medium, const std::string& name);
File file(const Medium& medium, const std::string& name);
/// What `cat` shows.
std::string view(const Medium& medium, const std::string& name, const Options& options);
Strings names(const Medium& medium);
int blocks_free(const Medium& medium);
/// The blocks that a Commodore entry's chain has.
Addresses chain(const Medium& medium, const std::string& name);
/// The codes of the findings that are more than notes.
std::set<std::string> faults(const Findings& findings);
std::set<std::string> faults(const Medium& medium);
/// A field of `info`, by its keys from the top.
Value fact(const Medium& medium, const Strings& keys);

/// The message of the Error that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()>& action);

File relative_file(const std::string& name, int record_length, std::size_t records);
File geos_file(const std::string& name, bool vlir, unsigned seed = 1);
/// A VLIR file of this class, with these records first.
File geos_document(const std::string& kind, const std::vector<Bytes>& records);
Bytes oric_tape(const std::string& name, int load, const Bytes& data, bool auto_run = false);
Bytes tune();

/// An image with the programs "one" and "two".
Medium with_files(const std::string& format, const Options& options = {});
/// A disk with ordinary files and every other kind that its file system has.
Medium well_used(const std::string& format, const Options& options = {});

}  // namespace shoebox::test
