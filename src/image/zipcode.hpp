// Zipcode: a 1541 disk in four or five files of packed sectors (1!name), or in six of GCR (1!!name).
// In memory a set is its parts end to end, and that is an image too.
#pragma once

#include "base/blob.hpp"
#include "base/source.hpp"
#include "image/disk.hpp"

namespace shoebox {

namespace zipcode {
Match probe(ByteView file);
std::optional<std::string> set_of(std::string_view name);
std::unique_ptr<Disk> open(Blob file, const Source& source);
Bytes build(const DiskPlan& plan, const Source& source);
/// Each part under its name, given that of any. The fifth is empty if the disk has 35 tracks.
std::map<std::string, Bytes> parts(ByteView whole, std::string_view name);
}  // namespace zipcode

namespace sixpack {
Match probe(ByteView file);
std::optional<std::string> set_of(std::string_view name);
std::unique_ptr<Disk> open(Blob file, const Source& source);
}  // namespace sixpack

/// The files of a set by their numbers, with the one that was opened.
std::map<int, Bytes> numbered_parts(Bytes own, int own_number, const Source& source,
                                    std::optional<std::string> (*set_of)(std::string_view));

}  // namespace shoebox
