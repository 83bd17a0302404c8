// Message formatting. Only format.cpp compiles the body of {fmt}, which keeps every other file quick to build.
#pragma once

#define FMT_ASSERT(condition, message) static_cast<void>(0)  // its handler would have to be linked
#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "shoebox/types.hpp"

namespace shoebox {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

template <typename... Args>
std::string str(fmt::format_string<Args...> pattern, Args&&... args) {
  return format_arguments(pattern, fmt::make_format_args(args...));
}

template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> pattern, Args&&... args) {
  throw Error(format_arguments(pattern, fmt::make_format_args(args...)));
}

/// An error of several lines. Whatever it quotes from a file has been made printable already.
class ListError : public Error {
 public:
  using Error::Error;
};

/// "1 block", "2 blocks".
std::string counted(std::size_t count, std::string_view noun);

std::string join(const std::vector<std::string>& words, std::string_view separator);

/// The non-empty pieces between separators.
std::vector<std::string> split(std::string_view text, char separator);

/// These change ASCII letters only.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

}  // namespace shoebox
