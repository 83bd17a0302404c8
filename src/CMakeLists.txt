# A layer is a folder, and every .cpp file in it is built.
function(shoebox_layers target)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/host/posix/[^/]*$")
  else()
    list(FILTER sources EXCLUDE REGEX "/host/windows/[^/]*$")
  endif()
  add_library(${target} OBJECT ${sources})
  target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/include")
  target_precompile_headers(${target} PRIVATE "${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp")
endfunction()

shoebox_layers(shoebox_core base text media image volume machine fs archive content ops report)

if(CMAKE_BUILD_TYPE STREQUAL "Release")
  file(GLOB hot_sources base/*.cpp media/*.cpp volume/chain.cpp volume/sector_map.cpp image/flat_disk.cpp text/name.cpp
       text/unicode.cpp fs/cbmdos/bam.cpp fs/cbmdos/footprint.cpp fs/cbmdos/read.cpp fs/cbmdos/survey.cpp image/dxx.cpp content/tune*.cpp
       machine/commodore/bitmaps.cpp report/json.cpp catalog/details.cpp catalog/name_blocks.cpp catalog/record.cpp)
  set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
  set_source_files_properties(media/clock.cpp media/recovery.cpp image/dump/scp.cpp PROPERTIES
                              COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
endif()

# Each folder as one unit. The codecs in media/ stay apart, since they name their steps alike.
if(SHOEBOX_UNITY)
  set_target_properties(shoebox_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources shoebox_core SOURCES)
  list(FILTER sources EXCLUDE REGEX "/media/[^/]*$")
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(REMOVE_FILENAME folder)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endif()

if(EMSCRIPTEN)
  add_subdirectory(web)
  return()
endif()

shoebox_layers(shoebox_host host api)
target_include_directories(shoebox_host SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS} ${Nettle_INCLUDE_DIRS})

# Ninja would take a target named `shoebox` for the program's file, and never build it.
add_library(shoebox_library STATIC $<TARGET_OBJECTS:shoebox_core> $<TARGET_OBJECTS:shoebox_host>)
set_target_properties(shoebox_library PROPERTIES OUTPUT_NAME shoebox EXPORT_NAME shoebox)
add_library(shoebox ALIAS shoebox_library)
add_library(shoebox::shoebox ALIAS shoebox_library)
target_include_directories(shoebox_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(shoebox_library PUBLIC cxx_std_20)
target_link_libraries(shoebox_library PRIVATE LibArchive::LibArchive PkgConfig::Nettle ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA Threads::Threads)

if(WIN32)
  target_link_libraries(shoebox_library PRIVATE zstd)
endif()

if(NOT SHOEBOX_PROGRAM)
  return()
endif()

shoebox_layers(shoebox_catalog catalog)
target_include_directories(shoebox_catalog SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
shoebox_layers(shoebox_cli cli)
target_compile_definitions(shoebox_cli PRIVATE SHOEBOX_VERSION="${PROJECT_VERSION}" SHOEBOX_DESCRIPTION="${PROJECT_DESCRIPTION}")

add_executable(shoebox_program)
set_target_properties(shoebox_program PROPERTIES OUTPUT_NAME shoebox RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_libraries(shoebox_program PRIVATE shoebox_cli shoebox_catalog shoebox_host shoebox_core Threads::Threads)
if(SHOEBOX_STATIC)
  target_link_options(shoebox_program PRIVATE -static -Wl,--gc-sections $<$<PLATFORM_ID:Linux>:-Wl,--wrap=nl_langinfo>)
  target_link_libraries(shoebox_program PRIVATE ${SHOEBOX_STATIC_LIBRARIES})
  if(CMAKE_BUILD_TYPE STREQUAL "Release")
    target_link_options(shoebox_program PRIVATE -s)
    shoebox_gather_hot_code(shoebox_program)
  endif()
else()
  target_link_libraries(shoebox_program PRIVATE LibArchive::LibArchive SQLite::SQLite3 PkgConfig::Nettle ZLIB::ZLIB BZip2::BZip2
                        LibLZMA::LibLZMA)
endif()
