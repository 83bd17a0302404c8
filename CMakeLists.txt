cmake_minimum_required(VERSION 3.22)
project(shoebox VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Lists, extracts, writes, checks, repairs, converts and catalogues Commodore and Oric media")

option(SHOEBOX_STATIC "Link the program statically, which makes it start several times sooner" ${PROJECT_IS_TOP_LEVEL})
option(SHOEBOX_PROGRAM "Build the shoebox program" ${PROJECT_IS_TOP_LEVEL})
option(SHOEBOX_TESTS "Build the tests" OFF)
option(SHOEBOX_BENCHMARKS "Build the benchmarks" OFF)
option(SHOEBOX_FUZZ "Build the fuzzers (needs Clang)" OFF)
option(SHOEBOX_SANITIZE "Build with ASan and UBSan" OFF)
option(SHOEBOX_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
add_subdirectory(src)
