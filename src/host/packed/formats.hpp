// The archive formats, for their table.
//
// libarchive 3.6 stops for good at a bad or encrypted member, checks no gzip trailer, and takes names through the
// locale. So where members stand alone (zip, RAR, LHA) their headers are read here, and it only decodes each one.
#pragma once

#include <functional>

#include "host/packed/unpacker.hpp"

namespace shoebox::host {

std::unique_ptr<Unpacker> open_zip(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_rar4(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_rar5(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_lha(const Input& input, Budget& budget);
bool is_lha_header(ByteView start);

// compressed.cpp
std::unique_ptr<Unpacker> open_gzip(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_bzip2(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_xz(const Input& input, Budget& budget);
/// A bare deflate stream of a known size.
Bytes inflate_exactly(ByteView packed, std::size_t size);

// library.cpp
inline constexpr std::size_t tar_block = 512;
bool is_tar_header(ByteView start);
std::unique_ptr<Unpacker> open_tar(const Input& input, Budget& budget);
std::unique_ptr<Unpacker> open_7z(const Input& input, Budget& budget);

/// Fills as much of the buffer as there is, and returns how much that was.
using Pull = std::function<std::size_t(std::span<Byte>)>;
std::unique_ptr<Unpacker> open_tar_stream(Pull pull, Budget& budget);

/// Formats that libarchive reads from the start, by their members' own headers.
enum class Streamed : std::uint8_t { zip, rar4, rar5, lha };
std::unique_ptr<Unpacker> open_streamed(Streamed format, const Input& input, Budget& budget);
/// The bytes of an archive's only member.
Bytes unpack_only_member(Streamed format, Bytes archive, Budget& budget);

/// Where a signature next stands, from an offset on; the input's size if nowhere.
std::uint64_t find_signature(const Input& input, std::uint64_t from, std::string_view signature);

}  // namespace shoebox::host
